package org.graphworkbench.procedures;

import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.Ids;
import org.graphworkbench.projection.QueryGraph;
import org.graphworkbench.projection.Store;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Node;

/**
 * Resolves a caller's id, name or node to a vertex, in the same way on a projection and in a
 * traversal.
 */
interface VertexResolver {
  Store store();

  GraphSource graphSource();

  TransactionJob job();

  /** Returns the ids of the whole graph, whatever the scope. */
  Ids allIds();

  /** Returns Neo4j's numeric id of the node of each rank; none if the vertices have no nodes. */
  long[] allNodes();

  /** Returns a node's rank, or a negative number if the node is not in the graph. */
  int rankOf(Node node);

  /** Returns the vertex of a rank, or a negative number if it is out of scope. */
  int vertexInScope(int rank);

  /**
   * Returns the vertex for a node, an id or else a name, and fails if it is missing or out of
   * scope.
   */
  default int vertex(Object given) {
    Object plain = asInteger(given);
    int vertex = vertexInScope(rank(plain));
    if (vertex < 0) {
      throw WorkbenchException.notFound(
          "The vertex \"%s\" is outside the largest component of %s."
              .formatted(plain, graphSource().displayName()),
          "Use the scope all.");
    }
    return vertex;
  }

  private int rank(Object given) {
    int rank =
        given instanceof Node node ? rankOf(node) : given == null ? -1 : allIds().rank(given);
    if (rank >= 0) {
      return rank;
    }
    if (given == null || given instanceof Node) {
      throw WorkbenchException.notFound(
          "There is no vertex \"%s\" in %s."
              .formatted(
                  given instanceof Node node ? node.getElementId() : null,
                  graphSource().displayName()),
          allNodes().length == 0
              ? "Give the id of a vertex."
              : graphSource() instanceof QueryGraph && given != null
                  ? NameLookup.ONLY_ROWS
                  : "Give one of its nodes, or the id or the name of a vertex.");
    }
    VertexNames names = new VertexNames(store(), allNodes(), graphSource().nameProperties(), job());
    return new NameLookup(graphSource(), allIds(), names).rank(given.toString());
  }

  /** Browser sends a parameter such as 7 as a float. Beyond 2^53 it may have been rounded. */
  private static Object asInteger(Object given) {
    if (given instanceof Double number
        && number == Math.rint(number)
        && Math.abs(number) < 0x1p53) {
      return number.longValue();
    }
    return given;
  }
}
