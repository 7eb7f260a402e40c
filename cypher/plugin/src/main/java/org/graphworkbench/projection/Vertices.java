package org.graphworkbench.projection;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.LongToIntFunction;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/**
 * The selected nodes in the order of their ids.
 *
 * @param nodes Neo4j's numeric id of the node of each rank; empty for an uploaded graph
 */
public record Vertices(Ids ids, long[] nodes) {

  /** Sorts nodes by their ids, which must be unique. */
  static Vertices ranked(long[] nodes, long[] ids, String idProperty) {
    long[] sorted = ids.clone();
    Arrays.sort(sorted);
    return ranked(nodes, i -> ids[i], new Ids.Integers(sorted), idProperty);
  }

  static Vertices ranked(long[] nodes, String[] ids, String idProperty) {
    return ranked(nodes, i -> ids[i], new Ids.Texts(Ids.Texts.sort(ids.clone())), idProperty);
  }

  private static Vertices ranked(
      long[] nodes, IntFunction<Object> idOf, Ids ids, String idProperty) {
    long[] byRank = new long[nodes.length];
    Arrays.fill(byRank, -1);
    for (int i = 0; i < nodes.length; i++) {
      Object id = idOf.apply(i);
      int rank = ids.rank(id);
      if (byRank[rank] >= 0) {
        throw WorkbenchException.input(
            "More than one node has the %s \"%s\".".formatted(idProperty, id),
            "Name the vertices by a property that is unique.");
      }
      byRank[rank] = nodes[i];
    }
    return new Vertices(ids, byRank);
  }

  public int size() {
    return ids.size();
  }

  long bytes() {
    return ids.bytes() + 8L * nodes.length;
  }

  /**
   * Returns a function from a node's numeric id to its rank, or to -1 if the node is not selected.
   */
  LongToIntFunction ranksByNode() {
    long first = Arrays.stream(nodes).min().orElse(0);
    long span = Arrays.stream(nodes).max().orElse(-1) - first + 1;
    // A table is several times faster than a hash, and no larger unless the nodes are scattered.
    if (span <= Math.min(8L * nodes.length + (1 << 20), Integer.MAX_VALUE - 8)) {
      int[] table = new int[(int) span];
      Arrays.fill(table, -1);
      for (int rank = 0; rank < nodes.length; rank++) {
        table[(int) (nodes[rank] - first)] = rank;
      }
      return node -> node >= first && node - first < span ? table[(int) (node - first)] : -1;
    }
    LongIntHashMap hash = new LongIntHashMap(nodes.length);
    for (int rank = 0; rank < nodes.length; rank++) {
      hash.put(nodes[rank], rank);
    }
    return node -> hash.getIfAbsent(node, -1);
  }
}
