package org.graphworkbench.projection;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.projection.ProjectionCache.Key;
import org.graphworkbench.projection.ProjectionCache.Request;
import org.graphworkbench.projection.ProjectionCache.Reservation;

/**
 * Provides a projection that matches what the caller would read from the store now.
 *
 * <p>A projection is cached only if no transaction was changing the database at any time during its
 * scan. It is reused only by a caller with the same {@link ReadView}. A caller whose {@link
 * UncommittedWrites} may have changed the graph gets a new projection, which no other caller sees.
 */
public final class Projections {
  private Projections() {}

  /** Runs the work on the graph's projection, with the memory for both reserved. */
  public static <R> R with(
      Store store,
      GraphSource graphSource,
      boolean weighted,
      Workload workload,
      ObservableJob job,
      Function<Projection, R> work) {
    if (graphSource instanceof UploadedGraph uploaded) {
      return Uploads.with(store, uploaded, weighted, workload, job, work);
    }
    if (graphSource instanceof QueryGraph query) {
      return QueryProjections.with(store, query, weighted, workload, job, work);
    }
    long longIds = 0;
    while (true) {
      long applied = store.lastApplied();
      ReadView view = ReadView.of(store);
      Selection selection = graphSource.select(store.tx(), weighted);
      boolean cacheable = !UncommittedWrites.mayChange(store, selection);
      Key key = new Key(store.databaseName(), store.user(), selection, view);
      Store.Size size = store.size(selection);
      long toBuild = Projection.bytesToBuild(size, selection);
      long toMeasure =
          workload.bytes(
              size.vertices(), size.edges(), selection.directed(), weighted, job.threads());
      Request request =
          Request.of(store, graphSource.displayName(), toBuild, toMeasure).withExtra(longIds);
      try (Reservation reservation =
              ProjectionCache.of(store).reserve(cacheable ? key : null, request, job);
          TrackedMemory tracked = TrackedMemory.ofReservation(store)) {
        Projection projection = reservation.projection();
        if (projection == null) {
          tracked.resize(toBuild + longIds);
          long allowed = longIds;
          projection =
              ifCurrent(
                  store,
                  graphSource,
                  selection,
                  () -> Projection.of(store, selection, allowed, job));
          if (projection == null) {
            continue;
          }
          tracked.resize(0);
          boolean reusable = cacheable && store.lastCommitted() == applied;
          reservation.hold(projection, reusable ? key : null, toMeasure);
        }
        tracked.follow(job, toMeasure);
        return work.apply(projection);
      } catch (VertexScan.LongIdsException more) {
        longIds = more.bytes; // A call waits for memory only while it holds none.
      }
    }
  }

  /**
   * Counts a projection as in use, with a result of this size, after its measure has ended. Returns
   * the action that ends that, as the end of the caller's transaction does too.
   */
  public static Runnable retain(Store store, Projection projection, long resultBytes) {
    return ProjectionCache.of(store).retain(projection, resultBytes, OpenTransaction.of(store))
        ::close;
  }

  /** Recomputes a stored graph's fingerprint from its nodes and relationships. */
  public static String fingerprint(Store store, Selection selection, String displayName, Job job) {
    long bytes = 2 * Projection.bytesToBuild(store.size(selection), selection);
    Request request = Request.of(store, displayName, bytes, 0);
    Reservation reservation = ProjectionCache.of(store).reserve(null, request, job);
    try (reservation;
        TrackedMemory tracked = TrackedMemory.ofReservation(store)) {
      tracked.resize(bytes);
      job.beginPhase("reading the graph");
      Vertices vertices = VertexScan.read(store, selection, job);
      return Fingerprint.of(
          vertices.ids(), EdgeScan.read(store, selection, vertices, job), selection.directed());
    }
  }

  /** Returns the cached projections of all users and databases. */
  public static List<KeptProjection> list(Store store) {
    return ProjectionCache.of(store).list();
  }

  /** Evicts and returns all projections that have this display name, or all if it is empty. */
  public static List<KeptProjection> release(Store store, String displayName) {
    return ProjectionCache.of(store)
        .release(kept -> "".equals(displayName) || kept.graph().equals(displayName));
  }

  /** Evicts the caller's projections of this database, so that the next call can be timed cold. */
  public static void forget(Store store) {
    ProjectionCache.of(store)
        .evict(
            key -> key.database().equals(store.databaseName()) && key.user().equals(store.user()));
  }

  /**
   * Runs the scan, and returns null if the graph was replaced meanwhile. Neo4j's isolation is only
   * read-committed, so such a graph may have been half deleted, and neither the scan's result nor
   * its failure can be trusted.
   */
  private static Projection ifCurrent(
      Store store, GraphSource graphSource, Selection selection, Supplier<Projection> scan) {
    boolean weighted = selection.weightProperty() != null;
    Projection projection;
    try {
      projection = scan.get();
    } catch (RuntimeException failure) {
      if (graphSource.select(store.tx(), weighted).equals(selection)) {
        throw failure;
      }
      return null;
    }
    return graphSource.select(store.tx(), weighted).equals(selection) ? projection : null;
  }
}
