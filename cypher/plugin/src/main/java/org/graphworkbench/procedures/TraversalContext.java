package org.graphworkbench.procedures;

import java.util.function.Function;
import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.Ids;
import org.graphworkbench.projection.Selection;
import org.graphworkbench.projection.Store;
import org.graphworkbench.projection.TrackedMemory;
import org.graphworkbench.projection.VertexScan;
import org.graphworkbench.projection.WorkbenchException;
import org.graphworkbench.traversal.ComponentTraversal;
import org.graphworkbench.traversal.TraversalGraph;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The state of one procedure call on the Traversal API: the counterpart of {@link
 * ProjectionContext}.
 *
 * @param graph the part of the whole graph that is in scope
 */
record TraversalContext(
    Store store,
    GraphSource graphSource,
    TraversalGraph whole,
    TraversalGraph graph,
    TransactionJob job)
    implements VertexResolver {

  /**
   * Runs the work, and repeats it if the graph was replaced meanwhile. Neo4j's isolation is only
   * read-committed, so neither the result nor the failure of such an attempt can be trusted.
   */
  static <R> R run(
      Store store, GraphSource graphSource, Options options, Function<TraversalContext, R> work) {
    Transaction tx = store.tx();
    boolean largest = options.largest();
    try (TransactionJob job = new TransactionJob(store.kernel(), 1);
        TrackedMemory tracked = TrackedMemory.of(store)) {
      while (true) {
        Selection selection = graphSource.select(tx, false);
        tracked.resize(VertexScan.bytes(store, selection));
        try {
          job.beginPhase("listing the vertices");
          TraversalGraph whole =
              TraversalGraph.of(tx, selection, VertexScan.read(store, selection, job), job);
          job.beginPhase("traversing");
          TraversalGraph scope = largest ? ComponentTraversal.largest(whole) : whole;
          R result = work.apply(new TraversalContext(store, graphSource, whole, scope, job));
          if (graphSource.select(tx, false).equals(selection)) {
            return result;
          }
        } catch (RuntimeException failure) {
          job.checkCancelled();
          if (graphSource.select(tx, false).equals(selection)) {
            throw failure instanceof NotFoundException ? changed(graphSource) : failure;
          }
        }
      }
    }
  }

  @Override
  public Ids allIds() {
    return whole.all().ids();
  }

  @Override
  public long[] allNodes() {
    return whole.all().nodes();
  }

  @Override
  public int rankOf(Node node) {
    return whole.vertex(node);
  }

  @Override
  public int vertexInScope(int rank) {
    return graph.contains(rank) ? rank : -1;
  }

  Object id(int vertex) {
    return allIds().get(vertex);
  }

  Object id(Node node) {
    return id(whole.vertex(node));
  }

  Node node(int vertex) {
    return new EntityLookup(store.tx(), whole.selection()).node(whole.all().nodes()[vertex]);
  }

  static WorkbenchException changed(GraphSource graphSource) {
    return WorkbenchException.input(
        graphSource.displayName() + " changed while it was being measured.", "Try again.");
  }
}
