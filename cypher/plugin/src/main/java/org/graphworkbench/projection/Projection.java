package org.graphworkbench.projection;

import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.graph.Edges;
import org.graphworkbench.kernels.graph.Graph;

/**
 * A selection, a query's rows or an upload, copied into the arrays on which the kernels compute. It
 * holds no measure's result.
 */
public final class Projection {
  private final Selection selection;
  private final QueryScan.Rows rows;
  private final Vertices vertices;
  private final Graph graph;
  private final long bytes;
  private String digest;
  private long isolatedVertices = -1;

  private Projection(Selection selection, QueryScan.Rows rows, Vertices vertices, Graph graph) {
    this.selection = selection;
    this.rows = rows;
    this.vertices = vertices;
    this.graph = graph;
    bytes = vertices.bytes() + graph.bytes() + (rows == null ? 0 : rows.edgeBytes());
  }

  /**
   * Scans the selection.
   *
   * @param longIds the bytes that are reserved for ids beyond those of ordinary length
   * @throws VertexScan.LongIdsException if the ids need more
   */
  static Projection of(Store store, Selection selection, long longIds, Job job) {
    job.beginPhase("projecting the vertices");
    Vertices vertices = VertexScan.read(store, selection, longIds, job);
    job.beginPhase("projecting the edges");
    Edges edges = EdgeScan.read(store, selection, vertices, job);
    Supplier<String> ifMissing = () -> WeightCheck.alternatives(store, selection, vertices);
    Graph graph =
        graphOf(
            vertices.ids(),
            edges,
            selection.directed(),
            selection.weightProperty(),
            ifMissing,
            job);
    return new Projection(selection, null, vertices, graph);
  }

  static Projection of(QueryGraph query, QueryScan.Rows rows, boolean weighted, Job job) {
    Edges edges = weighted ? rows.edges() : rows.edges().unweighted();
    Supplier<String> ifMissing = () -> " In the query, coalesce() can supply a missing one.";
    Graph graph =
        graphOf(rows.vertices().ids(), edges, query.directed(), StoredGraph.WEIGHT, ifMissing, job);
    return new Projection(null, rows, rows.vertices(), graph);
  }

  static Projection of(Ids ids, Edges edges, boolean directed, Job job) {
    Graph graph = graphOf(ids, edges, directed, StoredGraph.WEIGHT, () -> "", job);
    return new Projection(null, null, new Vertices(ids, new long[0]), graph);
  }

  /** Returns the peak heap use of projecting a selection. */
  static long bytesToBuild(Store.Size size, Selection selection) {
    boolean weighted = selection.weightProperty() != null;
    return VertexScan.BYTES_PER_VERTEX * size.vertices()
        + (weighted ? 16 : 8) * size.edges()
        + Graph.bytesToBuild(size.vertices(), size.edges(), selection.directed(), weighted);
  }

  /** Returns whether the vertices are nodes in the store, rather than plain ids. */
  public boolean hasNodes() {
    return selection != null || rows != null && rows.ofNodes();
  }

  /** Returns whether this is the graph of a query that has a column of weights. */
  public boolean returnsWeight() {
    return rows != null && rows.returnsWeight();
  }

  /** Returns the edges as a query returned them, with any weights that were read. */
  public Edges queryEdges() {
    return rows.edges();
  }

  QueryScan.Rows rows() {
    return rows;
  }

  /** Returns the number of vertices that have no edge, not even a self-loop. */
  public synchronized long isolatedVertices() {
    if (isolatedVertices < 0) {
      IntPredicate alone = v -> graph.out.degree(v) == 0 && graph.in.degree(v) == 0;
      isolatedVertices =
          IntStream.range(0, graph.vertexCount()).filter(alone).count()
              - IntStream.of(graph.loops.ranks()).map(graph::vertex).filter(alone).count();
    }
    return isolatedVertices;
  }

  /** Returns the selection, or null if the edges are not relationships. */
  public Selection selection() {
    return selection;
  }

  public Vertices vertices() {
    return vertices;
  }

  public Graph graph() {
    return graph;
  }

  /**
   * Returns a digest that is equal on two servers exactly if they have projected the same ids,
   * edges and weights.
   */
  public synchronized String digest() {
    if (digest == null) {
      digest = Fingerprint.of(vertices.ids(), graph);
    }
    return digest;
  }

  public long bytes() {
    return bytes;
  }

  private static Graph graphOf(
      Ids ids,
      Edges edges,
      boolean directed,
      String weightProperty,
      Supplier<String> ifMissing,
      Job job) {
    job.beginPhase("projecting: ordering the edges");
    if (edges.weights() != null) {
      WeightCheck.check(edges, ids, weightProperty, ifMissing);
    }
    return Graph.of(edges, directed, job);
  }
}
