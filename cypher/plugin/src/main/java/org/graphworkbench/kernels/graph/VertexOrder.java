package org.graphworkbench.kernels.graph;

import java.util.Arrays;
import org.graphworkbench.kernels.execution.WorkCounter;

/**
 * A breadth-first vertex order, the textbook way to improve cache locality. Weak components come
 * one after another, the largest first, and each is ordered from its vertex of highest degree. Ties
 * go to the least vertex.
 *
 * @param order the vertices, in their new order
 * @param starts where each component starts in that order, and where the last one ends
 */
record VertexOrder(int[] order, int[] starts) {
  static VertexOrder of(Adjacency out, Adjacency in, WorkCounter counter) {
    int n = out.vertices();
    int[] order = new int[n];
    boolean[] seen = new boolean[n];
    int[] roots = new int[n];
    // A component of most of the vertices is the largest, so it is in order after one search.
    Arrays.setAll(order, v -> v);
    int hub = n == 0 ? -1 : highestDegreeVertex(out, in, order, 0, n);
    int giant = n == 0 ? 0 : visitComponent(out, in, hub, order, 0, seen, counter);
    if (giant <= n / 2) {
      giant = 0;
      Arrays.fill(seen, false);
    }
    int ordered = giant > 0 ? 1 : 0;
    int components = ordered;
    int largest = 0;
    int largestSize = giant;
    for (int v = 0; v < n; v++) {
      if (!seen[v]) {
        int end = visitComponent(out, in, v, order, giant, seen, counter);
        if (end - giant > largestSize) {
          largest = components;
          largestSize = end - giant;
        }
        roots[components++] = highestDegreeVertex(out, in, order, giant, end);
      }
    }
    if (largest > 0) {
      int root = roots[largest];
      System.arraycopy(roots, 0, roots, 1, largest);
      roots[0] = root;
    }
    Arrays.fill(seen, false);
    int[] starts = new int[components + 1];
    starts[ordered] = giant;
    for (int c = ordered; c < components; c++) {
      starts[c + 1] = visitComponent(out, in, roots[c], order, starts[c], seen, counter);
    }
    return new VertexOrder(order, starts);
  }

  private static int highestDegreeVertex(
      Adjacency out, Adjacency in, int[] members, int from, int to) {
    int root = members[from];
    long maxDegree = -1;
    for (int i = from; i < to; i++) {
      int v = members[i];
      long degree = (long) out.degree(v) + in.degree(v);
      if (degree > maxDegree || degree == maxDegree && v < root) {
        root = v;
        maxDegree = degree;
      }
    }
    return root;
  }

  /** Writes the root's component into the queue from {@code start} on, and returns its end. */
  private static int visitComponent(
      Adjacency out,
      Adjacency in,
      int root,
      int[] queue,
      int start,
      boolean[] seen,
      WorkCounter counter) {
    int end = start;
    queue[end++] = root;
    seen[root] = true;
    for (int head = start; head < end; head++) {
      end = enqueue(out, queue[head], queue, end, seen);
      if (in != out) {
        end = enqueue(in, queue[head], queue, end, seen);
      }
      counter.add(1L + out.degree(queue[head]) + in.degree(queue[head]));
    }
    return end;
  }

  private static int enqueue(Adjacency rows, int v, int[] queue, int end, boolean[] seen) {
    for (int arc = rows.offsets()[v]; arc < rows.offsets()[v + 1]; arc++) {
      int w = rows.targets()[arc];
      if (!seen[w]) {
        seen[w] = true;
        queue[end++] = w;
      }
    }
    return end;
  }
}
