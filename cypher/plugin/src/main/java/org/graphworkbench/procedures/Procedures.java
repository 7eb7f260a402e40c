package org.graphworkbench.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.projection.GraphSource;
import org.graphworkbench.projection.Projections;
import org.graphworkbench.projection.Store;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;

/**
 * The base class of the procedures, with the steps around every kernel: find the graph, project it,
 * and apply the scope.
 */
public abstract class Procedures {
  /**
   * The protocol version, which rises whenever a {@code workbench.internal} procedure changes. A
   * new procedure does not raise it. The Python client holds the same number.
   */
  static final long PROTOCOL = 1;

  static final String PRIVATE = "For the workbench's own client; may change in any release.";

  @Context public GraphDatabaseAPI database;
  @Context public Transaction tx;
  @Context public KernelTransaction kernel;

  final Store store() {
    return new Store(database, tx, kernel);
  }

  final <R> R measure(
      Object graph, Options options, Workload workload, Function<ProjectionContext, R> work) {
    GraphSource graphSource = GraphArgument.parse(graph);
    boolean largest = options.largest();
    try (TransactionJob job = new TransactionJob(kernel, options.threads(), options.timeout())) {
      return Projections.with(
          store(),
          graphSource,
          options.weighted(),
          workload,
          job,
          projection -> {
            job.beginPhase("choosing the scope");
            Graph scope = largest ? projection.graph().largest(job) : projection.graph();
            job.beginPhase("measuring");
            var context =
                new ProjectionContext(store(), graphSource, projection, scope, options, job);
            SelectionNotes.of(context).forEach(note -> Notifications.warn(kernel, note));
            return work.apply(context);
          });
    }
  }

  final <R> Stream<R> oneRow(
      Object graph, Options options, Workload workload, Function<ProjectionContext, R> work) {
    R row = measure(graph, options, workload, work);
    return Stream.of(row);
  }

  /**
   * Returns one row as {@link #oneRow} does, but by traversing the store. The scope is the only
   * option.
   */
  final <R> Stream<R> oneTraversalRow(
      Object graph, Map<String, Object> given, Function<TraversalContext, R> work) {
    Options options = new Options(given, List.of(Options.SCOPE));
    R row = TraversalContext.run(store(), GraphArgument.parse(graph), options, work);
    return Stream.of(row);
  }

  static void checkProtocol(long client) {
    if (client != PROTOCOL) {
      throw WorkbenchException.unsupported(
          "The server's plugin is %s than this client (protocol %d, against %d)."
              .formatted(client > PROTOCOL ? "older" : "newer", PROTOCOL, client),
          "Install the plugin and the client of one release.");
    }
  }
}
