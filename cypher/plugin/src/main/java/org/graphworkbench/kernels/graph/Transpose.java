package org.graphworkbench.kernels.graph;

import java.util.function.IntUnaryOperator;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.execution.WorkCounter;
import org.graphworkbench.kernels.execution.Workers;

/**
 * Reverses every arc, by a parallel counting sort. Each thread takes a slice of consecutive rows,
 * counts the arcs that it will put in each new row, and then fills its own part of each. The slices
 * follow one another, so every new row ascends, whatever the number of threads.
 */
final class Transpose {
  /** A slice needs a count for each vertex. Beyond two slices, each has this many arcs for one. */
  static final int ARCS_PER_COUNT = 4;

  private static final int MIN_SLICE_ARCS = 1 << 16;

  private final Adjacency rows;
  private final int count;
  private final IntUnaryOperator oldVertex;
  private final int[] newNumber;

  private Transpose(Adjacency rows, int count, IntUnaryOperator oldVertex, int[] newNumber) {
    this.rows = rows;
    this.count = count;
    this.oldVertex = oldVertex;
    this.newNumber = newNumber;
  }

  static Adjacency of(Adjacency rows, Job job) {
    return new Transpose(rows, rows.vertices(), v -> v, null).build(job);
  }

  /**
   * Returns the transpose of the subgraph on the vertices {@code kept}, numbered by their positions
   * there. {@code newNumber} gives each old vertex that position, or -1.
   */
  static Adjacency renumbered(Adjacency rows, int[] kept, int[] newNumber, Job job) {
    return new Transpose(rows, kept.length, v -> kept[v], newNumber).build(job);
  }

  private Adjacency build(Job job) {
    long affordable = Math.max(2, rows.arcs() / (ARCS_PER_COUNT * (count + 1L)));
    long worthwhile = Math.min(job.threads(), rows.arcs() / MIN_SLICE_ARCS);
    Workers workers = new Workers(job, (int) Math.min(affordable, worthwhile));
    int slices = workers.threads();
    int[] starts = sliceStarts(slices);
    int[][] next = new int[slices][count + 1];
    workers.run(slices, s -> countArcs(starts[s], starts[s + 1], next[s], workers));
    // Each count becomes the end of that slice's part of the row, which is filled backwards.
    int arcs = 0;
    for (int w = 0; w <= count; w++) {
      for (int[] ends : next) {
        arcs += ends[w];
        ends[w] = arcs;
      }
    }
    int[] targets = new int[arcs];
    double[] weights = rows.weights() == null ? null : new double[arcs];
    workers.run(slices, s -> fill(starts[s], starts[s + 1], next[s], targets, weights, workers));
    return new Adjacency(count, next[0], targets, weights);
  }

  /** Returns where each slice of about equally many arcs starts, and where the last one ends. */
  private int[] sliceStarts(int slices) {
    int[] starts = new int[slices + 1];
    long arcs = 0;
    int v = 0;
    for (int s = 1; s < slices; s++) {
      while (v < count && arcs < (long) rows.arcs() * s / slices) {
        arcs += rows.degree(oldVertex.applyAsInt(v++));
      }
      starts[s] = v;
    }
    starts[slices] = count;
    return starts;
  }

  private void countArcs(int from, int to, int[] counts, Job job) {
    WorkCounter counter = new WorkCounter(job);
    int[] offsets = rows.offsets();
    for (int v = from; v < to; v++) {
      int old = oldVertex.applyAsInt(v);
      for (int arc = offsets[old], end = offsets[old + 1]; arc < end; arc++) {
        int w = head(arc);
        if (w >= 0) {
          counts[w]++;
        }
      }
      counter.add(1 + rows.degree(old));
    }
  }

  private void fill(int from, int to, int[] next, int[] targets, double[] weights, Job job) {
    WorkCounter counter = new WorkCounter(job);
    int[] offsets = rows.offsets();
    for (int v = to - 1; v >= from; v--) {
      int old = oldVertex.applyAsInt(v);
      for (int arc = offsets[old], end = offsets[old + 1]; arc < end; arc++) {
        int w = head(arc);
        if (w >= 0) {
          int position = --next[w];
          targets[position] = v;
          if (weights != null) {
            weights[position] = rows.weights()[arc];
          }
        }
      }
      counter.add(1 + rows.degree(old));
    }
  }

  private int head(int arc) {
    return newNumber == null ? rows.targets()[arc] : newNumber[rows.targets()[arc]];
  }
}
