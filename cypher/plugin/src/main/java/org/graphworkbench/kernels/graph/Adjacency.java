package org.graphworkbench.kernels.graph;

import java.util.Arrays;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.execution.WorkCounter;

/**
 * Adjacency lists as compressed sparse rows (CSR): the neighbours of v are {@code
 * targets[offsets[v] .. offsets[v + 1])}. The weights are parallel to the targets, or null. The
 * arrays may be longer than the rows need.
 *
 * <p>The rows are built by the textbook counting sort. No comparison sort is needed, because
 * reversing the arcs row by row leaves every new row in ascending order.
 */
public record Adjacency(int vertices, int[] offsets, int[] targets, double[] weights) {
  private static final int MAX_ARCS = Integer.MAX_VALUE - 8;

  public int arcs() {
    return offsets[vertices];
  }

  public int degree(int v) {
    return offsets[v + 1] - offsets[v];
  }

  public double weight(int arc) {
    return weights == null ? 1 : weights[arc];
  }

  long bytes() {
    return 4L * offsets.length + (weights == null ? 4L : 12L) * targets.length;
  }

  /** Returns each vertex's distinct successors, in ascending order and without self-loops. */
  static Adjacency of(Edges edges, boolean directed, Job job) {
    if ((directed ? 1L : 2L) * edges.count() > MAX_ARCS) {
      throw new IllegalArgumentException(edges.count() + " edges are more than an array can hold");
    }
    WorkCounter counter = new WorkCounter(job);
    Adjacency rows;
    if (edges.isCanonical(directed)) {
      rows = grouped(edges, edges.sources(), edges.targets(), false, counter);
    } else {
      rows = grouped(edges, edges.targets(), edges.sources(), !directed, counter);
      rows.removeDuplicates(counter);
      rows = Transpose.of(rows, job);
    }
    // An undirected edge is sorted and merged as one arc, and only then given its reverse.
    return directed ? rows : rows.withReverses(counter);
  }

  /**
   * Returns one arc for each edge but the self-loops, in its tail's row and in the order of the
   * edges.
   *
   * @param downwards whether the greater end is taken as the tail
   */
  private static Adjacency grouped(
      Edges edges, int[] tails, int[] heads, boolean downwards, WorkCounter counter) {
    int[] offsets = new int[edges.vertices() + 1];
    for (int e = 0; e < edges.count(); e++) {
      if (tails[e] != heads[e]) {
        offsets[downwards ? Math.max(tails[e], heads[e]) : tails[e]]++;
      }
      counter.add(1);
    }
    Adjacency rows = allocateRows(offsets, edges.weights() != null);
    for (int e = edges.count() - 1; e >= 0; e--) {
      if (tails[e] != heads[e]) {
        int tail = downwards ? Math.max(tails[e], heads[e]) : tails[e];
        int head = downwards ? Math.min(tails[e], heads[e]) : heads[e];
        rows.prepend(tail, head, edges.weights(), e);
      }
      counter.add(1);
    }
    return rows;
  }

  /** Adds the reverse of every arc. The arcs must lead to greater vertices, in ascending rows. */
  private Adjacency withReverses(WorkCounter counter) {
    int[] degrees = new int[vertices + 1];
    for (int v = 0; v < vertices; v++) {
      degrees[v] += degree(v);
      for (int arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        degrees[targets[arc]]++;
      }
      counter.add(1 + degree(v));
    }
    Adjacency both = allocateRows(degrees, weights != null);
    for (int v = vertices - 1; v >= 0; v--) {
      for (int arc = offsets[v + 1] - 1; arc >= offsets[v]; arc--) {
        both.prepend(v, targets[arc], weights, arc);
        both.prepend(targets[arc], v, weights, arc);
      }
      counter.add(1 + degree(v));
    }
    return both;
  }

  /**
   * Returns the rows from {@code from} up to {@code to}, renumbered from 0. No arc may leave that
   * range.
   */
  public Adjacency slice(int from, int to, WorkCounter counter) {
    if (from == 0) {
      return new Adjacency(to, offsets, targets, weights);
    }
    int first = offsets[from];
    int[] starts = new int[to - from + 1];
    Arrays.setAll(starts, v -> offsets[from + v] - first);
    int[] ends = new int[offsets[to] - first];
    for (int arc = 0; arc < ends.length; arc++) {
      ends[arc] = targets[first + arc] - from;
      counter.add(1);
    }
    double[] arcWeights = weights == null ? null : Arrays.copyOfRange(weights, first, offsets[to]);
    return new Adjacency(to - from, starts, ends, arcWeights);
  }

  /**
   * Allocates empty rows, with each offset at its row's end. Prepending all the arcs moves it to
   * the row's start.
   */
  private static Adjacency allocateRows(int[] degrees, boolean weighted) {
    int vertices = degrees.length - 1;
    for (int v = 1; v <= vertices; v++) {
      degrees[v] += degrees[v - 1];
    }
    int arcs = degrees[vertices];
    return new Adjacency(vertices, degrees, new int[arcs], weighted ? new double[arcs] : null);
  }

  private void prepend(int v, int target, double[] arcWeights, int index) {
    int arc = --offsets[v];
    targets[arc] = target;
    if (arcWeights != null) {
      weights[arc] = arcWeights[index];
    }
  }

  private void removeDuplicates(WorkCounter counter) {
    int[] lastArcTo = new int[vertices];
    Arrays.fill(lastArcTo, -1);
    int kept = 0;
    for (int v = 0; v < vertices; v++) {
      int from = offsets[v];
      int start = kept;
      for (int arc = from; arc < offsets[v + 1]; arc++) {
        int w = targets[arc];
        if (lastArcTo[w] >= start) {
          if (weights != null) {
            weights[lastArcTo[w]] = Math.min(weights[lastArcTo[w]], weights[arc]);
          }
        } else {
          if (weights != null) {
            weights[kept] = weights[arc];
          }
          lastArcTo[w] = kept;
          targets[kept++] = w;
        }
      }
      offsets[v] = start;
      counter.add(1 + offsets[v + 1] - from);
    }
    offsets[vertices] = kept;
  }
}
