package org.graphworkbench.projection;

import org.neo4j.graphdb.Transaction;

/**
 * A graph that a client sends as arrays, and that the store never holds.
 *
 * @param token a random text that the client chose for the graph, and that no other client knows
 */
public record UploadedGraph(String token, String displayName) implements GraphSource {
  /** Always fails, since this graph has no nodes or relationships. */
  @Override
  public Selection select(Transaction tx, boolean weighted) {
    throw notStored(this);
  }

  /** Returns the error for work that needs the nodes of an uploaded graph. */
  public static WorkbenchException notStored(GraphSource graph) {
    return WorkbenchException.usage(
        graph.displayName() + " is not stored, so it has no nodes.", "Import it first.");
  }
}
