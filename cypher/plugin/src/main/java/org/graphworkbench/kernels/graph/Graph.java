package org.graphworkbench.kernels.graph;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.execution.WorkCounter;

/**
 * An immutable graph in compressed sparse rows, safe to share between threads.
 *
 * <p>Repeated edges are merged, keeping the least weight, and self-loops are stored separately.
 * Vertices are renumbered by {@link VertexOrder}, so a weak component is a range of numbers and the
 * largest is a prefix. The result does not depend on the order of the edges. Kernels take and
 * return these vertex numbers. {@link #rank} and {@link #vertex} convert between a number and the
 * rank that the vertex had in the edge list.
 */
public final class Graph {
  /** An allowance for object headers, and for the buffers that do not grow with the graph. */
  public static final long OVERHEAD_BYTES = 1 << 16;

  /** A graph is called deep if a breadth-first search takes more levels than this. */
  public static final int DEEP = 48;

  /**
   * The successors and the predecessors, each row ascending. They are the same object in an
   * undirected graph.
   */
  public final Adjacency out;

  public final Adjacency in;

  /** The first vertex of each weak component, followed by the end of the last component. */
  public final int[] componentStarts;

  public final SelfLoops loops;
  private final int[] rankOfVertex;
  private final int[] vertexOfRank;

  private Graph(
      Adjacency out, Adjacency in, VertexOrder vertexOrder, int[] vertexOfRank, SelfLoops loops) {
    this.out = out;
    this.in = in;
    this.componentStarts = vertexOrder.starts();
    this.rankOfVertex = vertexOrder.order();
    this.vertexOfRank = vertexOfRank;
    this.loops = loops;
  }

  /**
   * Builds the graph, without changing the edge list.
   *
   * @throws IllegalArgumentException if the edges do not fit in an array, or the sum of their
   *     weights in a double
   */
  public static Graph of(Edges edges, boolean directed, Job job) {
    WorkCounter counter = new WorkCounter(job);
    Adjacency out = Adjacency.of(edges, directed, job);
    requireFiniteDistances(out, counter);
    Adjacency in = directed ? Transpose.of(out, job) : out;
    VertexOrder vertexOrder = VertexOrder.of(out, in, counter);
    int[] number = inverse(vertexOrder.order(), edges.vertices(), counter);
    out = Transpose.renumbered(in, vertexOrder.order(), number, job);
    in = directed ? Transpose.of(out, job) : out;
    return new Graph(out, in, vertexOrder, number, SelfLoops.of(edges, counter));
  }

  public int vertexCount() {
    return out.vertices();
  }

  /** Returns the number of distinct edges, self-loops included. */
  public long edgeCount() {
    return (long) (directed() ? out.arcs() : out.arcs() / 2) + selfLoopCount();
  }

  public int selfLoopCount() {
    return loops.ranks().length;
  }

  /** Returns the number of weakly connected components. */
  public int componentCount() {
    return componentStarts.length - 1;
  }

  public boolean directed() {
    return in != out;
  }

  public boolean weighted() {
    return out.weights() != null;
  }

  /**
   * Estimates whether the graph is deep, without a search. The vertex order is breadth-first, so
   * each step to the least neighbour goes up one level, from the largest component's last vertex
   * towards its first.
   */
  public boolean deep() {
    int v = componentCount() == 0 ? 0 : componentStarts[1] - 1;
    for (int level = 0; level < DEEP && v > 0; level++) {
      v = Math.min(leastNeighbour(out, v), leastNeighbour(in, v));
    }
    return v > 0;
  }

  private static int leastNeighbour(Adjacency rows, int v) {
    return rows.degree(v) == 0 ? v : rows.targets()[rows.offsets()[v]];
  }

  /** Returns the two ends of an edge of weight zero, or null if there is none. */
  public int[] zeroWeightEdge() {
    for (int v = 0; weighted() && v < vertexCount(); v++) {
      if (loops.weight(rank(v)) == 0) {
        return new int[] {v, v};
      }
      for (int arc = out.offsets()[v]; arc < out.offsets()[v + 1]; arc++) {
        if (out.weight(arc) == 0) {
          return new int[] {v, out.targets()[arc]};
        }
      }
    }
    return null;
  }

  /** Returns the rank that a vertex had in the edge list. */
  public int rank(int vertex) {
    return rankOfVertex[vertex];
  }

  /** Returns the vertex of a rank, or -1 if it is not in this graph. */
  public int vertex(int rank) {
    boolean known = rank >= 0 && rank < vertexOfRank.length;
    return known && vertexOfRank[rank] < vertexCount() ? vertexOfRank[rank] : -1;
  }

  /**
   * Returns the subgraph on the largest component, which is strongly connected in a directed graph.
   * Between equal sizes, the component with the least rank is chosen. Ranks are retained. The
   * subgraph of an undirected graph shares that graph's arrays.
   */
  public Graph largest(Job job) {
    WorkCounter counter = new WorkCounter(job);
    if (directed() && vertexCount() > 0) {
      return largestStrong(job, counter);
    }
    if (componentCount() <= 1) {
      return this;
    }
    int size = componentStarts[1];
    Adjacency rows = out.slice(0, size, counter);
    VertexOrder vertexOrder = new VertexOrder(rankOfVertex, new int[] {0, size});
    return new Graph(
        rows, rows, vertexOrder, vertexOfRank, loops.among(r -> vertexOfRank[r] < size));
  }

  /** Returns the memory that this graph retains, including arrays that it shares with another. */
  public long bytes() {
    long numbering = 4L * rankOfVertex.length + 4L * vertexOfRank.length;
    long rows = out.bytes() + (directed() ? in.bytes() : 0);
    return rows + numbering + 4L * componentStarts.length + loops.bytes();
  }

  /** Returns the peak memory of {@link #of}, including its result but not the edge list. */
  public static long bytesToBuild(long vertices, long edges, boolean directed, boolean weighted) {
    long arcsAtOnce = (directed ? 3 : 4) * edges;
    long counts = (directed ? 1 : 2) * edges / Transpose.ARCS_PER_COUNT;
    return arcsAtOnce * (weighted ? 12 : 4) + 4 * counts + 40 * vertices + OVERHEAD_BYTES;
  }

  private Graph largestStrong(Job job, WorkCounter counter) {
    StrongComponents strong = StrongComponents.of(out, counter);
    if (strong.count() == 1) {
      return this;
    }
    int largest = strong.largest(this::rank);
    int[] kept =
        IntStream.range(0, vertexCount()).filter(v -> strong.component()[v] == largest).toArray();
    Adjacency rows = Transpose.renumbered(in, kept, inverse(kept, vertexCount(), counter), job);
    int[] ranks = Arrays.stream(kept).map(this::rank).toArray();
    int[] number = inverse(ranks, vertexOfRank.length, counter);
    VertexOrder vertexOrder = new VertexOrder(ranks, new int[] {0, kept.length});
    return new Graph(
        rows, Transpose.of(rows, job), vertexOrder, number, loops.among(r -> number[r] >= 0));
  }

  private static int[] inverse(int[] values, int range, WorkCounter counter) {
    int[] positions = new int[range];
    Arrays.fill(positions, -1);
    for (int i = 0; i < values.length; i++) {
      positions[values[i]] = i;
      counter.add(1);
    }
    return positions;
  }

  /** Rejects weights whose sum overflows, since an infinite distance means "unreachable". */
  private static void requireFiniteDistances(Adjacency rows, WorkCounter counter) {
    double total = 0;
    for (int arc = 0; rows.weights() != null && arc < rows.arcs(); arc++) {
      total += rows.weights()[arc];
      counter.add(1);
    }
    if (!Double.isFinite(total)) {
      throw new IllegalArgumentException("the weights add up to more than a 64-bit float holds");
    }
  }
}
