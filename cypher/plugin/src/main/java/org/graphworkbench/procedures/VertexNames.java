package org.graphworkbench.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.projection.Store;
import org.neo4j.graphdb.Node;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.TextValue;

/**
 * Reads the names of vertices, as the caller's transaction sees them. A name is the text in the
 * first of the name properties that holds any. Names are never kept, so they take no memory and
 * cannot be stale.
 *
 * @param nodes Neo4j's numeric id of the node of each rank; empty if the vertices have no nodes
 */
record VertexNames(Store store, long[] nodes, List<String> properties, Job job) {

  /** Passes on the name and the rank of each vertex that has a name, in the order of the ranks. */
  void forEach(ObjIntConsumer<String> action) {
    KernelTransaction kernel = store.kernel();
    int[] keys =
        properties.stream()
            .mapToInt(kernel.tokenRead()::propertyKey)
            .filter(key -> key >= 0)
            .distinct()
            .toArray();
    if (keys.length == 0) {
      return;
    }
    PropertySelection wanted = PropertySelection.selection(Arrays.copyOf(keys, keys.length));
    try (NodeCursor node =
            kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
        PropertyCursor values =
            kernel
                .cursors()
                .allocatePropertyCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (int rank = 0; rank < nodes.length; rank++) {
        job.checkCancelled();
        kernel.dataRead().singleNode(nodes[rank], node);
        if (node.next()) {
          node.properties(values, wanted);
          String name = firstText(values, keys);
          if (name != null) {
            action.accept(name, rank);
          }
        }
      }
    }
  }

  /** Returns the name of any node, or null if it has none. */
  String of(Node node) {
    for (String property : properties) {
      if (node.getProperty(property, null) instanceof String text && !text.isEmpty()) {
        return text;
      }
    }
    return null;
  }

  Node node(int rank) {
    return store.kernel().internalTransaction().newNodeEntity(nodes[rank]);
  }

  /** Returns the text of the earliest key that has any. The cursor has an order of its own. */
  private static String firstText(PropertyCursor values, int[] keys) {
    String name = null;
    int earliest = keys.length;
    while (values.next()) {
      for (int i = 0; i < earliest; i++) {
        if (keys[i] == values.propertyKey()
            && values.propertyValue() instanceof TextValue text
            && !text.stringValue().isEmpty()) {
          name = text.stringValue();
          earliest = i;
        }
      }
    }
    return name;
  }
}
