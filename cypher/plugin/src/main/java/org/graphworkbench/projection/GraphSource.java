package org.graphworkbench.projection;

import java.util.List;
import org.neo4j.graphdb.Transaction;

/**
 * The graph that a procedure was asked to measure: a stored graph, a selection of existing data,
 * the rows of a query, or a graph that the client has uploaded.
 */
public interface GraphSource {
  /**
   * Returns the nodes and relationships that make up the graph now. The selection changes when a
   * stored graph is replaced.
   */
  Selection select(Transaction tx, boolean weighted);

  /** Returns the name that messages and results use for the graph. */
  String displayName();

  /** Returns the properties that may hold a vertex's name. The first that holds text counts. */
  default List<String> nameProperties() {
    return List.of("name", "label", "title");
  }
}
