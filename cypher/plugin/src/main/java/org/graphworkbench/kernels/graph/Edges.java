package org.graphworkbench.kernels.graph;

/**
 * An edge list: the first {@code count} entries of the arrays, in any order, with repeats and
 * self-loops allowed.
 *
 * <p>Ends are ranks, from 0 to {@code vertices - 1}, in the order of the vertices' ids. Weights are
 * null where the graph has none, else finite and not negative.
 */
public record Edges(int vertices, int count, int[] sources, int[] targets, double[] weights) {
  public Edges unweighted() {
    return new Edges(vertices, count, sources, targets, null);
  }

  /**
   * Returns whether the edges are distinct and sorted, each with its lesser end first unless they
   * are directed. Rows that are filled from such a list need no sorting.
   */
  boolean isCanonical(boolean directed) {
    long previous = -1;
    for (int e = 0; e < count; e++) {
      long pair = (long) sources[e] << 32 | targets[e];
      if (pair <= previous || !directed && sources[e] > targets[e]) {
        return false;
      }
      previous = pair;
    }
    return true;
  }
}
