package org.graphworkbench.projection;

import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Transaction;

/**
 * A graph whose edges are the rows of a query, which returns {@code source}, {@code target} and
 * perhaps {@code weight}.
 *
 * @param idProperty the property that holds the ids of the nodes; null for element ids
 * @param run a random text with which the client marks the calls that make up one answer, so that
 *     they share one run of the query; null for a call that stands alone
 */
public record QueryGraph(
    String query,
    Map<String, Object> parameters,
    boolean directed,
    String idProperty,
    List<String> nameProperties,
    String run)
    implements GraphSource {

  /** Always fails, since this graph's edges need not be relationships. */
  @Override
  public Selection select(Transaction tx, boolean weighted) {
    throw WorkbenchException.unsupported(
        "A traversal follows stored relationships, so it cannot measure a query's graph.",
        "Call the procedure of the same name outside workbench.traversal.");
  }

  @Override
  public String displayName() {
    return "the query's graph";
  }
}
