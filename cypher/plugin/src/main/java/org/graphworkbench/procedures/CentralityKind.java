package org.graphworkbench.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.centrality.Betweenness;
import org.graphworkbench.kernels.centrality.Closeness;
import org.graphworkbench.kernels.centrality.Degree;
import org.graphworkbench.kernels.centrality.PageRank;
import org.graphworkbench.kernels.search.Sources;
import org.graphworkbench.projection.WorkbenchException;

/** The kinds of centrality, each with the options that are specific to it. */
enum CentralityKind {
  DEGREE {
    @Override
    void check(Options options) {
      if (options.weighted()) {
        throw WorkbenchException.usage(
            "Degree centrality counts edges, so it cannot be weighted.", "Leave out weighted.");
      }
    }

    @Override
    double[] scores(ProjectionContext context) {
      return Degree.centrality(context.graph());
    }
  },

  CLOSENESS {
    @Override
    double[] scores(ProjectionContext context) {
      return Closeness.from(context.graph(), Sources.all(context.graph()), context.job())
          .closeness();
    }
  },

  HARMONIC {
    @Override
    double[] scores(ProjectionContext context) {
      return Closeness.from(context.graph(), Sources.all(context.graph()), context.job())
          .harmonic();
    }
  },

  BETWEENNESS(Options.SAMPLES, Options.SEED) {
    @Override
    void check(Options options) {
      options.rejectUnless(Options.SAMPLES, options.has(Options.SAMPLES), Options.SEED);
    }

    @Override
    double[] scores(ProjectionContext context) {
      int[] sources = betweennessSources(context);
      return Betweenness.scores(
          Betweenness.dependencies(context.graph(), sources, context.job()), sources);
    }
  },

  PAGERANK("damping", "tolerance", "iterations") {
    @Override
    double[] scores(ProjectionContext context) {
      Options given = context.options();
      double damping = given.number("damping", 0.85, d -> d >= 0 && d <= 1, "from 0 to 1");
      long iterations = given.count("iterations", 100);
      boolean fixed = given.has("iterations") && !given.has("tolerance");
      double tolerance = fixed ? 0 : given.number("tolerance", 1e-6, t -> t > 0, "above 0");
      PageRank.Result result =
          PageRank.of(context.graph(), damping, tolerance, iterations, context.job());
      if (!fixed && !result.converged()) {
        throw WorkbenchException.input(
            "PageRank has not converged by iteration " + iterations + ".",
            "Allow more iterations, raise the tolerance, or lower the damping.");
      }
      return result.scores();
    }
  };

  // Enum constants are never serialized field by field.
  private final transient List<String> allowedKeys;

  CentralityKind(String... extraKeys) {
    allowedKeys = Stream.concat(Options.DISTANCE_KEYS.stream(), Stream.of(extraKeys)).toList();
  }

  static CentralityKind named(Object name) {
    for (CentralityKind kind : values()) {
      if (kind.displayName().equals(name)) {
        return kind;
      }
    }
    throw WorkbenchException.usage(
        "There is no centrality \"" + name + "\".",
        Stream.of(values())
            .map(CentralityKind::displayName)
            .collect(Collectors.joining(", ", "Choose from: ", ".")));
  }

  static int[] betweennessSources(ProjectionContext context) {
    context.requirePositiveWeights("betweenness");
    long samples = context.options().count(Options.SAMPLES, Long.MAX_VALUE);
    int[] sources = Sources.sample(context.graph(), samples, context.options().seed());
    Arrays.sort(sources);
    return sources;
  }

  /** Returns the scores, indexed by vertex. */
  abstract double[] scores(ProjectionContext context);

  /** Rejects options that conflict, before the graph is projected. */
  void check(Options options) {}

  final Options options(Map<String, Object> given) {
    Options options = new Options(given, allowedKeys);
    check(options);
    return this == DEGREE ? options.withoutWeights() : options;
  }

  final Workload workload() {
    return this == DEGREE || this == PAGERANK ? Workload.LINEAR : Workload.MANY_SEARCHES;
  }

  private String displayName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
