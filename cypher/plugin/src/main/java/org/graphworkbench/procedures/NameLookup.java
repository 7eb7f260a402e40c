package org.graphworkbench.procedures;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.Ids;
import org.graphworkbench.projection.QueryGraph;
import org.graphworkbench.projection.StoredGraph;
import org.graphworkbench.projection.UploadedGraph;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterable;

/**
 * Finds the vertex that has a name, and words the errors when several have it or none does.
 * vertex_lookup.py is the client's counterpart, and gives the same messages.
 */
record NameLookup(GraphSource graphSource, Ids ids, VertexNames names) {
  private static final Pattern ELEMENT_ID = Pattern.compile("\\d+:[0-9a-f-]{36}:\\d+");
  static final String ONLY_ROWS =
      "A node is a vertex only if a row has it, as OPTIONAL MATCH can ensure.";
  private static final int MAX_NAMESAKES = 10;
  private static final int MAX_PROPERTIES = 2;
  private static final int MAX_VALUE_LENGTH = 40;

  /** Returns the rank of the only vertex with this name, and fails if there is no such vertex. */
  int rank(String given) {
    IntStream.Builder found = IntStream.builder();
    names.forEach(
        (name, rank) -> {
          if (name.equals(given)) {
            found.add(rank);
          }
        });
    int[] ranks = found.build().toArray();
    if (ranks.length == 1) {
      return ranks[0];
    }
    throw ranks.length == 0 ? missing(given) : shared(given, ranks);
  }

  private WorkbenchException missing(String given) {
    // The client holds the names of an uploaded graph, and looks there unless these words say
    // that names were searched.
    String searched = graphSource instanceof UploadedGraph ? "" : ", by id or by name";
    return WorkbenchException.notFound(
        "There is no vertex \"%s\" in %s%s.".formatted(given, graphSource.displayName(), searched),
        remedy(given));
  }

  private String remedy(String given) {
    if (ids.size() == 0) {
      return graphSource instanceof QueryGraph
          ? "The query returned no rows."
          : "The graph is empty: import one that has vertices.";
    }
    if (given.matches("\\d+:…:\\d+")) {
      return "Write the element id in full. A table's note says what … stands for.";
    }
    boolean ownData = !(graphSource instanceof StoredGraph || graphSource instanceof UploadedGraph);
    String first = ids.get(0).toString();
    boolean byElement = ownData && ELEMENT_ID.matcher(first).matches();
    NearMatches matches = new NearMatches(given);
    AtomicReference<String> example = new AtomicReference<>();
    names.forEach(
        (name, rank) -> {
          example.compareAndSet(null, name);
          matches.offer(name);
        });
    for (int rank = 0; ids instanceof Ids.Texts && !byElement && rank < ids.size(); rank++) {
      names.job().checkCancelled();
      matches.offer(ids.get(rank).toString());
    }
    List<String> near = matches.nearest().stream().map(NameLookup::inQuotes).toList();
    if (!near.isEmpty()) {
      String others = String.join(", ", near.subList(0, near.size() - 1));
      return "Did you mean %s%s?"
          .formatted(others.isEmpty() ? "" : others + " or ", near.get(near.size() - 1));
    }
    String remedy =
        example.get() != null
            ? "Give an id or a name as it is stored, such as " + inQuotes(example.get())
            : byElement
                ? "Vertices go by their element ids, such as " + inQuotes(first)
                : "Give its id exactly as it is stored, such as " + inQuotes(first);
    remedy += graphSource instanceof QueryGraph ? ". " + ONLY_ROWS : ".";
    return ownData
        ? remedy
            + " To find vertices by another property, pass --name-property or --id-property"
            + " (in Cypher, nameProperty or idProperty)."
        : remedy;
  }

  private WorkbenchException shared(String name, int[] ranks) {
    int[] listed = IntStream.of(ranks).limit(MAX_NAMESAKES).toArray();
    StringBuilder cause =
        new StringBuilder(
            "%s vertices in %s have the name %s:"
                .formatted(count(ranks.length), graphSource.displayName(), inQuotes(name)));
    List<List<String>> differences = differences(listed, name);
    for (int i = 0; i < listed.length; i++) {
      Object id = ids.get(listed[i]);
      cause.append("\n  ").append(id instanceof String text ? inQuotes(text) : id);
      if (!differences.get(i).isEmpty()) {
        cause.append(" (").append(String.join(", ", differences.get(i))).append(')');
      }
    }
    if (ranks.length > listed.length) {
      cause.append("\n  and ").append(count(ranks.length - listed.length)).append(" more");
    }
    return WorkbenchException.notFound(cause.toString(), "Give the id of the one that you mean.");
  }

  /** Returns each vertex's labels and properties that differ; and a neighbour, if too few do. */
  private List<List<String>> differences(int[] ranks, String name) {
    List<Map<String, String>> values = IntStream.of(ranks).mapToObj(this::values).toList();
    Map<String, Long> variety = new HashMap<>();
    for (Map<String, String> each : values) {
      for (String key : each.keySet()) {
        variety.put(key, values.stream().map(other -> other.get(key)).distinct().count());
      }
    }
    List<String> keys =
        variety.keySet().stream()
            .filter(key -> variety.get(key) > 1)
            .sorted(
                Comparator.<String>comparingLong(key -> -variety.get(key))
                    .thenComparing(NearMatches.BY_CODE_POINTS))
            .limit(MAX_PROPERTIES)
            .toList();
    List<String> labels = IntStream.of(ranks).mapToObj(this::labels).toList();
    List<List<String>> parts = new ArrayList<>();
    for (int i = 0; i < ranks.length; i++) {
      List<String> each = new ArrayList<>();
      if (!labels.get(i).isEmpty() && labels.stream().distinct().count() > 1) {
        each.add(labels.get(i));
      }
      for (String key : keys) {
        if (values.get(i).containsKey(key)) {
          each.add(key + ": " + values.get(i).get(key));
        }
      }
      parts.add(each);
    }
    if (parts.contains(List.of()) || parts.stream().distinct().count() < parts.size()) {
      for (int i = 0; i < ranks.length; i++) {
        String neighbour = neighbour(names.node(ranks[i]), name);
        if (neighbour != null) {
          parts.get(i).add("next to " + inQuotes(neighbour));
        }
      }
    }
    return parts;
  }

  /** Returns a vertex's properties as text, except those that only repeat its id. */
  private Map<String, String> values(int rank) {
    Map<String, String> values = new HashMap<>();
    for (Map.Entry<String, Object> property : names.node(rank).getAllProperties().entrySet()) {
      String text = valueText(property.getValue());
      if (text != null && !property.getValue().toString().equals(ids.get(rank).toString())) {
        values.put(property.getKey(), text);
      }
    }
    return values;
  }

  private String labels(int rank) {
    return StreamSupport.stream(names.node(rank).getLabels().spliterator(), false)
        .map(label -> ":" + label.name())
        .sorted(NearMatches.BY_CODE_POINTS)
        .collect(Collectors.joining());
  }

  /** Returns the least of the other names among the node's neighbours in the whole database. */
  private String neighbour(Node node, String name) {
    String least = null;
    try (ResourceIterable<Relationship> relationships = node.getRelationships()) {
      for (Relationship relationship : relationships) {
        names.job().checkCancelled();
        String other = names.of(relationship.getOtherNode(node));
        if (other != null
            && !other.equals(name)
            && (least == null || NearMatches.BY_CODE_POINTS.compare(other, least) < 0)) {
          least = other;
        }
      }
    }
    return least;
  }

  /** Returns a property's value as text, if Java and Python write its type in the same way. */
  private static String valueText(Object value) {
    if (value instanceof String text) {
      boolean cut = text.codePointCount(0, text.length()) > MAX_VALUE_LENGTH;
      return inQuotes(
          cut ? text.substring(0, text.offsetByCodePoints(0, MAX_VALUE_LENGTH)) + "…" : text);
    }
    boolean whole = value instanceof Number && !(value instanceof Double || value instanceof Float);
    boolean date = value instanceof LocalDate day && day.getYear() >= 1 && day.getYear() <= 9999;
    return whole || date || value instanceof Boolean ? value.toString() : null;
  }

  /** Returns the text on one line in double quotes, with Cypher's escapes. */
  private static String inQuotes(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  private static String count(int number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
