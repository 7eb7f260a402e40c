package org.graphworkbench.procedures;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import org.graphworkbench.projection.WorkbenchException;

/** The options map of a procedure call. An unknown key or a value of the wrong type is an error. */
final class Options {
  static final String SCOPE = "scope";
  static final String WEIGHTED = "weighted";
  static final String THREADS = "threads";
  static final String SAMPLES = "samples";
  static final String SEED = "seed";
  static final String TIMEOUT = "timeout";

  /** The options of every measure of distance. */
  static final List<String> DISTANCE_KEYS = List.of(SCOPE, WEIGHTED, THREADS);

  /** The options of a measure that weights do not affect. */
  static final List<String> UNWEIGHTED_KEYS = List.of(SCOPE, THREADS);

  /** The options of {@code workbench.stats}, which has no scope because it reports both. */
  static final List<String> STATS_KEYS = List.of(WEIGHTED, THREADS);

  /** The key that names the weights, and what GDS calls it. */
  private static final List<String> WEIGHT_KEYS =
      List.of("weightProperty", "relationshipWeightProperty");

  private final Map<String, Object> given;
  private final List<String> allowedKeys;

  Options(Map<String, Object> given, List<String> allowedKeys) {
    this.given = given == null ? Map.of() : given;
    this.allowedKeys = allowedKeys;
    for (String key : this.given.keySet()) {
      if (WEIGHT_KEYS.contains(key) && !allowedKeys.contains(key)) {
        throw WorkbenchException.usage(
            "There is no option \"" + key + "\" here.",
            "Put weightProperty in the first argument, and {weighted: true} in the last.");
      }
      if (!allowedKeys.contains(key)) {
        throw WorkbenchException.usage(
            "There is no option \"" + key + "\" here.",
            "Choose from: " + String.join(", ", new TreeSet<>(allowedKeys)) + ".");
      }
    }
  }

  boolean weighted() {
    return flag(WEIGHTED);
  }

  boolean largest() {
    Object scope = given.get(SCOPE);
    if (scope != null && !scope.equals("all") && !scope.equals("largest")) {
      throw invalid(SCOPE, "'all' or 'largest'");
    }
    return "largest".equals(scope);
  }

  int threads() {
    int cores = Runtime.getRuntime().availableProcessors();
    return (int) Math.min(cores, count(THREADS, cores));
  }

  /** Returns the timeout in seconds; infinity if none was given. */
  double timeout() {
    return number(TIMEOUT, Double.POSITIVE_INFINITY, value -> value > 0, "of seconds above 0");
  }

  long seed() {
    double seed = number(SEED, 0, s -> s == Math.rint(s), "with no fraction");
    return given.get(SEED) instanceof Long exact ? exact : (long) seed;
  }

  /**
   * Returns the options of a measure that accepts {@code weighted: false}, but has no use for
   * weights.
   */
  Options withoutWeights() {
    Map<String, Object> rest = new HashMap<>(given);
    rest.remove(WEIGHTED);
    return new Options(rest, allowedKeys.stream().filter(key -> !key.equals(WEIGHTED)).toList());
  }

  boolean takes(String key) {
    return allowedKeys.contains(key);
  }

  boolean has(String key) {
    return given.get(key) != null;
  }

  /** Rejects any of the keys that is given while the option that it depends on is absent. */
  void rejectUnless(String needed, boolean present, String... keys) {
    for (String key : keys) {
      if (has(key) && !present) {
        throw WorkbenchException.usage(
            "The option %s has no meaning without %s.".formatted(key, needed),
            "Add that, or leave out %s.".formatted(key));
      }
    }
  }

  /** Returns an option's value of any type, or null if it was not given. */
  Object get(String key) {
    return given.get(key);
  }

  boolean flag(String key) {
    Object value = given.get(key);
    if (value != null && !(value instanceof Boolean)) {
      throw invalid(key, "true or false");
    }
    return Boolean.TRUE.equals(value);
  }

  String text(String key, String defaultValue) {
    Object value = given.get(key);
    if (value != null && !(value instanceof String)) {
      throw invalid(key, "text");
    }
    return value == null ? defaultValue : (String) value;
  }

  /** Returns an option that may be one name, a list of names, or absent. */
  List<String> names(String key) {
    Object value = given.get(key);
    List<?> items =
        value == null ? List.of() : value instanceof List<?> list ? list : List.of(value);
    if (!items.stream().allMatch(String.class::isInstance)) {
      throw invalid(key, "a name, or a list of names");
    }
    return items.stream().map(String.class::cast).distinct().toList();
  }

  long count(String key, long defaultValue) {
    Object value = given.get(key);
    if (value == null) {
      return defaultValue;
    }
    if (value instanceof Number number
        && number.longValue() >= 1
        && number.doubleValue() == Math.rint(number.doubleValue())) {
      return number.longValue();
    }
    throw invalid(key, "a whole number from 1 up");
  }

  double number(String key, double defaultValue, DoublePredicate allowed, String range) {
    if (!has(key)) {
      return defaultValue;
    }
    if (given.get(key) instanceof Number number
        && Double.isFinite(number.doubleValue())
        && allowed.test(number.doubleValue())) {
      return number.doubleValue();
    }
    throw invalid(key, "a number " + range);
  }

  WorkbenchException invalid(String key, String expected) {
    return WorkbenchException.usage(
        "The option %s cannot be %s.".formatted(key, given.get(key)), "Make it " + expected + ".");
  }
}
