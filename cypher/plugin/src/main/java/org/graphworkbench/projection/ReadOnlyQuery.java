package org.graphworkbench.projection;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.QueryExecutionType.QueryType;
import org.neo4j.graphdb.Result;
import org.neo4j.kernel.GraphDatabaseQueryService;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.query.Neo4jTransactionalContextFactory;
import org.neo4j.kernel.impl.query.QueryExecution;
import org.neo4j.kernel.impl.query.QueryExecutionConfiguration;
import org.neo4j.kernel.impl.query.QueryExecutionEngine;
import org.neo4j.kernel.impl.query.QuerySubscriber;
import org.neo4j.kernel.impl.query.TransactionalContext;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.virtual.MapValue;

/**
 * Runs a user's query in the caller's transaction, and so with the caller's privileges.
 *
 * <p>The query is planned first, and runs only if Neo4j classes it as read-only. That excludes
 * every clause and every procedure that may write, and Neo4j holds the remaining procedures and
 * functions to reading. The caller's access mode would not be enough: a {@code .write} procedure
 * may write, and {@code CALL … IN TRANSACTIONS} opens transactions of its own.
 */
final class ReadOnlyQuery {
  private static final String EXPLAIN = "EXPLAIN\n";
  private static final Pattern POSITION =
      Pattern.compile("\\(line (\\d+), column (\\d+) \\(offset: \\d+\\)\\)");
  private static final String STATEMENT_ERROR = "Neo.ClientError.Statement.";

  private final Store store;
  private final QueryGraph graph;
  private final List<String> columns;

  /** Plans the query, and fails unless it only reads. */
  ReadOnlyQuery(Store store, QueryGraph graph) {
    this.store = store;
    this.graph = graph;
    if (graph.query().isBlank()) {
      throw WorkbenchException.usage("The query is empty.", QueryScan.EXAMPLE);
    }
    try (Result plan = store.tx().execute(EXPLAIN + graph.query(), graph.parameters())) {
      if (plan.getQueryExecutionType().queryType() != QueryType.READ_ONLY) {
        throw WorkbenchException.usage(
            "The query was not run, because it could change the database.",
            "Select the graph with a query that only reads.");
      }
      columns = List.copyOf(plan.columns());
    } catch (QueryExecutionException failure) {
      throw explained(failure, failure.getStatusCode(), 1);
    }
  }

  List<String> columns() {
    return columns;
  }

  /**
   * Sends the rows to the subscriber, which is several times faster than a {@link Result} and its
   * map for each row.
   *
   * @param nextBatch is called between batches, and returns how many rows to send next. Only it may
   *     end the run by an exception, because one from the subscriber would doom the transaction.
   * @param error returns the error that the subscriber was sent, or null
   */
  // The factory's other method needs parts of the server that have moved between releases.
  @SuppressWarnings("deprecation")
  void run(QuerySubscriber subscriber, Supplier<Integer> nextBatch, Supplier<Throwable> error) {
    MapValue parameters = ValueUtils.asParameterMapValue(graph.parameters());
    TransactionalContext context =
        Neo4jTransactionalContextFactory.create(store.component(GraphDatabaseQueryService.class))
            .newContext(
                store.kernel().internalTransaction(),
                graph.query(),
                parameters,
                QueryExecutionConfiguration.DEFAULT_CONFIG);
    QueryExecutionEngine engine = store.component(QueryExecutionEngine.class);
    QueryExecution execution =
        attempt(
            () -> engine.executeQuery(graph.query(), parameters, context, false, subscriber),
            error);
    try {
      if (execution.executionType().isExplained()) {
        throw WorkbenchException.usage(
            "With EXPLAIN, the query has no rows.", "Leave that word out.");
      }
      for (boolean more = true; more; ) {
        int rows = nextBatch.get();
        more =
            attempt(
                () -> {
                  execution.request(rows);
                  return execution.await();
                },
                error);
      }
    } finally {
      execution.cancel();
      execution.awaitCleanup();
    }
  }

  private static <T> T attempt(Callable<T> step, Supplier<Throwable> error) {
    Throwable failure;
    try {
      T result = step.call();
      if (error.get() == null) {
        return result;
      }
      failure = error.get();
    } catch (Exception thrown) {
      failure = error.get() == null ? thrown : error.get();
    }
    if (failure instanceof Error fatal) {
      throw fatal;
    }
    String code =
        failure instanceof Status.HasStatus known ? known.status().code().serialize() : "";
    throw explained(failure, code, 0);
  }

  /**
   * Returns the error for a fault in the query. Any other failure, such as a lack of privileges or
   * of memory, keeps its own status.
   *
   * @param linesAdded the lines that stood before the user's query
   */
  private static RuntimeException explained(Throwable failure, String code, int linesAdded) {
    if (!code.startsWith(STATEMENT_ERROR) && !code.startsWith("Neo.ClientError.Procedure.")) {
      return failure instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(failure.getMessage(), failure);
    }
    String message =
        POSITION
            .matcher(failure.getMessage())
            .replaceFirst(
                at ->
                    "(line %d, column %s)"
                        .formatted(Integer.parseInt(at.group(1)) - linesAdded, at.group(2)));
    return WorkbenchException.input(
        "The query failed: " + message,
        code.endsWith("ParameterMissing")
            ? "Give each one with --param (in Cypher, in the map parameters)."
            : "Correct the query, and run it again.");
  }
}
