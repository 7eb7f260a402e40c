package org.graphworkbench.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.Ids;
import org.graphworkbench.projection.Projection;
import org.graphworkbench.projection.Store;
import org.graphworkbench.projection.StoredGraph;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;

/**
 * The state of one procedure call on a projection. It converts the kernels' vertex numbers to the
 * ids, nodes and paths that users see.
 *
 * @param graph the part of the projection that is in scope
 */
// The numeric ids of nodes are deprecated, but they are what a projection holds.
@SuppressWarnings("removal")
record ProjectionContext(
    Store store,
    GraphSource graphSource,
    Projection projection,
    Graph graph,
    Options options,
    TransactionJob job)
    implements VertexResolver {

  @Override
  public Ids allIds() {
    return projection.vertices().ids();
  }

  /** Returns Neo4j's numeric id of the node of each rank; none if the vertices have no nodes. */
  public long[] allNodes() {
    return projection.vertices().nodes();
  }

  @Override
  public int rankOf(Node node) {
    long[] nodes = projection.vertices().nodes();
    long nodeId = node.getId();
    return IntStream.range(0, nodes.length).filter(r -> nodes[r] == nodeId).findAny().orElse(-1);
  }

  @Override
  public int vertexInScope(int rank) {
    return graph.vertex(rank);
  }

  /** Returns the vertices in scope, in the order of their ids. */
  IntStream vertices() {
    return IntStream.range(0, projection.vertices().size()).map(graph::vertex).filter(v -> v >= 0);
  }

  Object id(int vertex) {
    return allIds().get(graph.rank(vertex));
  }

  List<Object> ids(int... vertices) {
    return Arrays.stream(vertices).mapToObj(this::id).toList();
  }

  /** Returns a vertex's node, or null if it has none. */
  Node node(int vertex) {
    if (!projection.hasNodes()) {
      return null;
    }
    return new EntityLookup(store.tx(), projection.selection()).node(nodeId(vertex));
  }

  /** Returns the path through the vertices' nodes, or null if they have none. */
  Path route(int[] vertices) {
    if (!projection.hasNodes()) {
      return null;
    }
    long[] nodes = Arrays.stream(vertices).mapToLong(this::nodeId).toArray();
    EntityLookup entities = new EntityLookup(store.tx(), projection.selection());
    return new LazyPath(
        entities,
        nodes,
        projection.selection() == null
            ? virtualSteps(vertices)
            : (step, from, to) -> entities.between(from, to));
  }

  /** Returns the steps of a path whose edges are a query's rows. They do not hold the graph. */
  private LazyPath.Steps virtualSteps(int[] vertices) {
    boolean directed = graph.directed();
    List<Map<String, Object>> properties =
        IntStream.range(1, vertices.length)
            .mapToObj(i -> edgeProperties(vertices[i - 1], vertices[i]))
            .toList();
    // An undirected edge is the same relationship whichever way a path takes it.
    return (step, from, to) ->
        directed || from.getId() < to.getId()
            ? new VirtualRelationship(from, to, properties.get(step))
            : new VirtualRelationship(to, from, properties.get(step));
  }

  private Map<String, Object> edgeProperties(int from, int to) {
    if (!graph.weighted()) {
      return Map.of();
    }
    int[] offsets = graph.out.offsets();
    int arc = Arrays.binarySearch(graph.out.targets(), offsets[from], offsets[from + 1], to);
    return Map.of(StoredGraph.WEIGHT, graph.out.weight(arc));
  }

  /**
   * Returns a distance as Cypher gets it: an integer for hops, and a float for a sum of weights.
   */
  Number distance(double value) {
    return graph.weighted() ? (Number) value : (Number) (long) value;
  }

  /**
   * Rejects a graph with an edge of weight zero. Such an edge can make endless walks tie, so
   * shortest paths cannot be counted or listed.
   */
  void requirePositiveWeights(String measure) {
    Graph whole = projection.graph();
    int[] ends = whole.zeroWeightEdge();
    if (ends != null) {
      Ids ids = allIds();
      throw WorkbenchException.input(
          "The edge from %s to %s has a weight of zero, which %s cannot take."
              .formatted(ids.get(whole.rank(ends[0])), ids.get(whole.rank(ends[1])), measure),
          "Give every edge a weight above zero, or measure the graph unweighted.");
    }
  }

  private long nodeId(int vertex) {
    return projection.vertices().nodes()[graph.rank(vertex)];
  }
}
