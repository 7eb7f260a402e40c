package org.graphworkbench.procedures;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.graphworkbench.projection.ExistingData;
import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.QueryGraph;
import org.graphworkbench.projection.Selection;
import org.graphworkbench.projection.StoredGraph;
import org.graphworkbench.projection.UploadedGraph;
import org.graphworkbench.projection.WorkbenchException;

/** Reads the first argument of a procedure: a stored graph's name, or a map that selects data. */
final class GraphArgument {
  private static final String QUERY = "query";
  private static final String PARAMETERS = "parameters";
  private static final String WEIGHT_PROPERTY = "weightProperty";
  private static final List<String> KEYS =
      List.of(
          "label",
          "type",
          QUERY,
          PARAMETERS,
          "directed",
          "idProperty",
          "nameProperty",
          WEIGHT_PROPERTY);

  private GraphArgument() {}

  static GraphSource parse(Object graph) {
    if (graph instanceof String name) {
      return new StoredGraph(name);
    }
    if (!(graph instanceof Map<?, ?> map)) {
      throw WorkbenchException.usage(
          "The first argument is " + graph + ", which names no graph.",
          "Pass a stored graph's name, or a map such as {label: 'Person', type: 'KNOWS'}.");
    }
    if (map.get("internalUpload") instanceof String token) {
      return new UploadedGraph(token, String.valueOf(map.get("name")));
    }
    Map<String, Object> byName = withTextKeys(map);
    String run = byName.remove("internalRun") instanceof String text ? text : null;
    if (byName.containsKey(Options.WEIGHTED)) {
      throw WorkbenchException.usage(
          "The option weighted is not part of the selection.",
          "Put it in the last argument, as in workbench.diameter({…}, {weighted: true}).");
    }
    Options given = new Options(byName, KEYS);
    given.rejectUnless(QUERY, given.has(QUERY), PARAMETERS);
    List<String> names =
        given.names("nameProperty").isEmpty()
            ? List.of("name", "title")
            : given.names("nameProperty");
    return given.has(QUERY) ? query(given, names, run) : existingData(given, names);
  }

  private static GraphSource query(Options given, List<String> names, String run) {
    for (String key : List.of("label", "type", WEIGHT_PROPERTY)) {
      if (given.has(key)) {
        throw WorkbenchException.usage(
            "The key %s does not go with a query.".formatted(key),
            "Leave it out. A query matches labels and types itself, and can return a weight.");
      }
    }
    if (given.has(PARAMETERS) && !(given.get(PARAMETERS) instanceof Map)) {
      throw given.invalid(PARAMETERS, "a map, such as {year: 2000}");
    }
    return new QueryGraph(
        given.text(QUERY, null),
        given.get(PARAMETERS) instanceof Map<?, ?> map ? withTextKeys(map) : Map.of(),
        given.flag("directed"),
        given.text("idProperty", null),
        names,
        run);
  }

  private static GraphSource existingData(Options given, List<String> names) {
    Selection selection =
        new Selection(
            given.names("label"),
            given.names("type"),
            given.flag("directed"),
            given.text("idProperty", null),
            given.text(WEIGHT_PROPERTY, StoredGraph.WEIGHT));
    if (selection.labels().isEmpty() && selection.types().isEmpty()) {
      throw WorkbenchException.usage(
          "Nothing is selected.", "Give a label, a type, or both; or a query.");
    }
    return new ExistingData(selection, names, given.has(WEIGHT_PROPERTY));
  }

  private static Map<String, Object> withTextKeys(Map<?, ?> map) {
    Map<String, Object> copy = new HashMap<>();
    map.forEach((key, value) -> copy.put(key.toString(), value));
    return copy;
  }
}
