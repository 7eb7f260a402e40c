package org.graphworkbench.projection;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.graphworkbench.kernels.execution.Job;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;

/** Reads the selected nodes and their ids, as the caller's transaction sees them. */
// The numeric ids of nodes are deprecated, but the store's cursors use them.
@SuppressWarnings("removal")
public final class VertexScan {
  /** Scanning holds each id twice, a few arrays of numeric node ids, and a table of ranks. */
  static final int BYTES_PER_VERTEX = 160;

  /** The part of {@link #BYTES_PER_VERTEX} that is for the text of an id. */
  private static final int TEXT_BYTES_PER_VERTEX = 56;

  /** Ends a scan early, when the ids that it has read show that it needs more memory. */
  static final class LongIdsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What all the ids are expected to need beyond those of ordinary length, with a margin. */
    final long bytes;

    private LongIdsException(long bytes) {
      super(null, null, false, false);
      this.bytes = bytes;
    }
  }

  private VertexScan() {}

  /** Returns the peak heap use of {@link #read}. */
  public static long bytes(Store store, Selection selection) {
    return BYTES_PER_VERTEX * store.vertexCount(selection);
  }

  public static Vertices read(Store store, Selection selection, Job job) {
    return read(store, selection, Long.MAX_VALUE, job);
  }

  static Vertices read(Store store, Selection selection, long longIds, Job job) {
    long[] nodes = nodes(store.tx(), selection.labels(), job);
    return named(store, nodes, selection.idProperty(), longIds, job);
  }

  /** Ranks nodes by a property, or by their element ids if that is null. The array is reused. */
  static Vertices named(Store store, long[] nodes, String idProperty, long longIds, Job job) {
    if (idProperty != null) {
      return namedByProperty(store.kernel(), nodes, idProperty, longIds, job);
    }
    LongFunction<String> elementId =
        node -> store.kernel().internalTransaction().newNodeEntity(node).getElementId();
    ElementIds compact = ElementIds.of(nodes, elementId);
    if (compact != null) {
      return new Vertices(compact, compact.nodes());
    }
    String[] ids = Arrays.stream(nodes).mapToObj(elementId).toArray(String[]::new);
    return Vertices.ranked(nodes, ids, "element id");
  }

  private static long[] nodes(Transaction tx, List<String> labels, Job job) {
    LongStream.Builder found = LongStream.builder();
    if (labels.isEmpty()) {
      long[] metadata = nodes(tx, StoredGraph.METADATA_LABELS, job);
      collect(tx.getAllNodes().iterator(), found, job);
      return found.build().filter(node -> Arrays.binarySearch(metadata, node) < 0).toArray();
    }
    for (String label : labels) {
      collect(tx.findNodes(Label.label(label)), found, job);
    }
    return (labels.size() > 1 ? found.build().sorted().distinct() : found.build()).toArray();
  }

  private static void collect(ResourceIterator<Node> nodes, LongStream.Builder found, Job job) {
    try (nodes) {
      while (nodes.hasNext()) {
        job.checkCancelled();
        found.add(nodes.next().getId());
      }
    }
  }

  private static Vertices namedByProperty(
      KernelTransaction kernel, long[] nodes, String property, long longIds, Job job) {
    int key = kernel.tokenRead().propertyKey(property);
    PropertySelection wanted = PropertySelection.selection(key);
    long[] integers = new long[nodes.length];
    String[] texts = null;
    int count = 0;
    long textBytes = 0;
    try (NodeCursor node =
            kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
        PropertyCursor value =
            kernel
                .cursors()
                .allocatePropertyCursor(kernel.cursorContext(), kernel.memoryTracker())) {
      for (long nodeId : nodes) {
        job.checkCancelled();
        kernel.dataRead().singleNode(nodeId, node);
        if (!node.next()) {
          continue; // The node was deleted after it was listed.
        }
        node.properties(value, wanted);
        if (key < 0 || !value.next()) {
          throw missingProperty(kernel.internalTransaction().newNodeEntity(nodeId), property);
        }
        Value id = value.propertyValue();
        if (id instanceof IntegralValue integer) {
          integers[count] = integer.longValue();
        } else {
          texts = texts == null ? new String[nodes.length] : texts;
          texts[count] = text(id, property);
          textBytes += Ids.Texts.textBytes(texts[count]);
        }
        nodes[count++] = nodeId;
        if ((count & 0xfff) == 0) {
          job.progress(count, nodes.length);
          long expected = (textBytes / count - TEXT_BYTES_PER_VERTEX) * nodes.length;
          if (expected > longIds) {
            throw new LongIdsException(expected + expected / 4);
          }
        }
      }
    }
    long[] present = Arrays.copyOf(nodes, count);
    if (texts == null) {
      return Vertices.ranked(present, Arrays.copyOf(integers, count), property);
    }
    for (int i = 0; i < count; i++) {
      texts[i] = texts[i] == null ? Long.toString(integers[i]) : texts[i];
    }
    return Vertices.ranked(present, Arrays.copyOf(texts, count), property);
  }

  private static String text(Value id, String property) {
    if (id instanceof TextValue text) {
      return text.stringValue();
    }
    throw WorkbenchException.input(
        "A node's %s is %s, which is neither an integer nor text."
            .formatted(property, id.prettyPrint()),
        "Name the vertices by another property.");
  }

  private static WorkbenchException missingProperty(Node node, String property) {
    String keys = String.join(", ", node.getPropertyKeys());
    return WorkbenchException.input(
        "The node %s has no property \"%s\". It has: %s."
            .formatted(node.getElementId(), property, keys.isEmpty() ? "none" : keys),
        "Name the vertices by a property that every node has.");
  }
}
