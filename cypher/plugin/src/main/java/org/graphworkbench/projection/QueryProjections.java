package org.graphworkbench.projection;

import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.graph.Edges;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.projection.ProjectionCache.Key;
import org.graphworkbench.projection.ProjectionCache.Request;
import org.graphworkbench.projection.ProjectionCache.Reservation;

/**
 * Projects the rows of a query. Each call runs the query anew, since its rows may depend on the
 * time, on chance or on a file. Only the calls that a client marks as one {@link QueryGraph#run}
 * share their rows.
 *
 * <p>The size of the graph is not known beforehand, so the reservation grows with the rows. If it
 * cannot grow without waiting, the call starts again and waits for twice as much.
 */
public final class QueryProjections {
  private QueryProjections() {}

  /** Runs the work on the query's projection, with the memory for both reserved. */
  static <R> R with(
      Store store,
      QueryGraph graph,
      boolean weighted,
      Workload workload,
      ObservableJob job,
      Function<Projection, R> work) {
    ProjectionCache cache = ProjectionCache.of(store);
    Key key = key(store, graph.run(), weighted);
    long needed = 0;
    while (true) {
      Request request = Request.of(store, graph.displayName(), 0, needed).withExtra(needed);
      try (Reservation reservation = cache.reserve(key, request, job);
          TrackedMemory tracked = TrackedMemory.ofReservation(store)) {
        LongConsumer memory =
            bytes -> {
              reservation.growTo(bytes);
              tracked.resize(bytes);
            };
        Projection projection = reservation.projection();
        QueryScan.Rows rows =
            projection == null ? rows(store, graph, weighted, job, memory) : projection.rows();
        Edges edges = rows.edges();
        long toMeasure =
            workload.bytes(
                edges.vertices(), edges.count(), graph.directed(), weighted, job.threads());
        if (projection == null) {
          long toBuild =
              rows.vertices().bytes()
                  + rows.edgeBytes()
                  + Graph.bytesToBuild(edges.vertices(), edges.count(), graph.directed(), weighted);
          reservation.growTo(toBuild + toMeasure);
          tracked.resize(toBuild);
          projection = Projection.of(graph, rows, weighted, job);
          tracked.resize(0);
          reservation.hold(projection, key, toMeasure);
        } else {
          reservation.growTo(toMeasure);
        }
        tracked.follow(job, toMeasure);
        return work.apply(projection);
      } catch (ProjectionCache.OutgrownException more) {
        needed = more.bytes; // A call waits for memory only while it holds none.
      }
    }
  }

  /** Frees the rows of a run. */
  public static void release(Store store, String run) {
    ProjectionCache.of(store)
        .evict(key -> key.equals(key(store, run, false)) || key.equals(key(store, run, true)));
  }

  private static QueryScan.Rows rows(
      Store store, QueryGraph graph, boolean weighted, ObservableJob job, LongConsumer memory) {
    Projection ofSameRun = ProjectionCache.of(store).peek(key(store, graph.run(), !weighted));
    if (ofSameRun != null) {
      requireWeights(weighted, ofSameRun.rows().returnsWeight());
      return ofSameRun.rows();
    }
    ReadOnlyQuery query = new ReadOnlyQuery(store, graph);
    QueryScan.checkColumns(query.columns());
    requireWeights(weighted, query.columns().contains(StoredGraph.WEIGHT));
    // A later call of the same run may be weighted.
    return QueryScan.read(store, graph, query, weighted || graph.run() != null, job, memory);
  }

  private static void requireWeights(boolean weighted, boolean returnsWeight) {
    if (weighted && !returnsWeight) {
      throw WorkbenchException.input(
          "The query returns no column \"weight\".",
          "Add one, as in: RETURN a AS source, b AS target, r.km AS weight. Or measure the graph"
              + " unweighted.");
    }
  }

  private static Key key(Store store, String run, boolean weighted) {
    // A run is one answer. Like a long measure, it goes on with its rows while others write.
    return run == null
        ? null
        : new Key(
            store.databaseName(),
            store.user(),
            Map.entry(run, weighted),
            ProjectionCache.Validity.ALWAYS);
  }
}
