package org.graphworkbench.procedures;

import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.graphworkbench.projection.QueryGraph;
import org.graphworkbench.projection.StoredGraph;
import org.graphworkbench.projection.UploadedGraph;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Node;

/**
 * Stores a table's first column in a node property, for the {@code .write} procedures. It changes
 * nothing else.
 */
public final class PropertyWriter {
  public record WriteRow(String property, long written) {}

  private PropertyWriter() {}

  static Stream<WriteRow> write(VertexTable table, String property) {
    return write(table, property, vertex -> table.value(0, vertex));
  }

  static Stream<WriteRow> write(VertexTable table, String property, IntFunction<Object> values) {
    ProjectionContext context = table.context();
    if (!context.projection().hasNodes()) {
      throw context.graphSource() instanceof QueryGraph
          ? WorkbenchException.usage(
              "The query returns plain ids, so there are no nodes to write a property on.",
              "Return the nodes themselves as source and target.")
          : UploadedGraph.notStored(context.graphSource());
    }
    String idProperty =
        context.graphSource() instanceof QueryGraph query
            ? query.idProperty()
            : context.projection().selection().idProperty();
    if (property == null || property.isBlank()) {
      throw WorkbenchException.usage("The property has no name.", "Give one, in quotes.");
    }
    if (property.equals(StoredGraph.ID) || property.equals(idProperty)) {
      throw WorkbenchException.usage(
          "The property \"" + property + "\" identifies vertices, so it is never overwritten.",
          "Choose another name.");
    }
    Runnable release = table.retain();
    try {
      return Stream.of(new WriteRow(property, writeAll(table, property, values)));
    } finally {
      release.run();
    }
  }

  private static long writeAll(VertexTable table, String property, IntFunction<Object> values) {
    long written = 0;
    for (int vertex : table.vertices()) {
      Node node = table.context().node(vertex);
      if (node != null) {
        Object value = values.apply(vertex);
        // A number may replace an earlier result, but not a name or a date.
        if (value instanceof Number && !(node.getProperty(property, 0) instanceof Number)) {
          throw WorkbenchException.input(
              "The property \"" + property + "\" holds data that is not a number.",
              "Nothing was written. Choose another name, or remove that property first.");
        }
        node.setProperty(property, value);
        written++;
      }
    }
    return written;
  }
}
