package org.graphworkbench.procedures;

import java.util.Objects;
import java.util.stream.Stream;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.projection.ExistingData;
import org.graphworkbench.projection.Projection;
import org.graphworkbench.projection.QueryGraph;

/** The notes which say that a selection is probably not the graph that was meant. */
final class SelectionNotes {
  private SelectionNotes() {}

  static Stream<String> of(ProjectionContext context) {
    return Stream.of(onEdges(context), onWeights(context)).filter(Objects::nonNull);
  }

  private static String onWeights(ProjectionContext context) {
    if (!context.options().takes(Options.WEIGHTED) || context.options().has(Options.WEIGHTED)) {
      return null;
    }
    String unused =
        context.graphSource() instanceof ExistingData data && data.namesWeights()
            ? "weightProperty"
            : context.projection().returnsWeight() ? "The query's weight" : null;
    return unused == null
        ? null
        : unused
            + " is ignored, and every edge counts as 1. To use it, pass {weighted: true} as the last argument.";
  }

  private static String onEdges(ProjectionContext context) {
    Projection projection = context.projection();
    Graph whole = projection.graph();
    if (context.graphSource() instanceof QueryGraph && whole.edgeCount() == 0) {
      return whole.vertexCount() == 0
          ? "The query returned no rows."
          : "The query returned no edge, since every target is null.";
    }
    if (!(context.graphSource() instanceof ExistingData data)) {
      return null;
    }
    if (whole.edgeCount() == 0) {
      return "No edge is selected, since a relationship counts only if both its ends are selected."
          + " Add the label of the other end, or join the nodes by a query.";
    }
    if (data.selection().labels().isEmpty() && projection.isolatedVertices() > 0) {
      return "Without a label every node is a vertex, and %,d of the %,d have no edge."
          .formatted(projection.isolatedVertices(), whole.vertexCount());
    }
    return null;
  }
}
