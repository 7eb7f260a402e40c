package org.graphworkbench.projection;

import java.util.function.Function;
import java.util.function.Supplier;
import org.graphworkbench.kernels.CostModel;
import org.graphworkbench.kernels.execution.Job;

/**
 * Provides a projection that matches what the caller would read from the store now.
 *
 * <p>A projection is cached only if no transaction was changing the database at any time during its
 * scan. It is reused only while no transaction has committed since, and only by the same user. A
 * caller with uncommitted writes gets a new projection, which no other caller sees.
 */
public final class Projections {
  private static final ProjectionCache CACHE = ProjectionCache.SHARED;

  private Projections() {}

  /** Runs the work on the graph's projection, with the memory for both reserved. */
  public static <R> R with(
      Store store,
      GraphSource graphSource,
      boolean weighted,
      Job job,
      Function<Projection, R> work) {
    if (graphSource instanceof UploadedGraph uploaded) {
      return Uploads.with(store, uploaded, weighted, job, work);
    }
    boolean cacheable = !store.hasUncommittedWrites();
    Object database = store.databaseId();
    while (true) {
      long applied = store.lastApplied();
      long committed = store.lastCommitted();
      CACHE.evict(old -> old.database().equals(database) && old.lastWrite() < committed);

      Selection selection = graphSource.select(store.tx(), weighted);
      ProjectionCache.Key key =
          new ProjectionCache.Key(database, committed, store.principal(), selection);
      Store.Size size = store.size(selection);
      long toBuild = Projection.bytesToBuild(size, selection);
      long toMeasure =
          CostModel.bytesToMeasure(
              size.vertices(), size.edges(), selection.directed(), weighted, job.threads());
      try (ProjectionCache.Reservation reservation =
          CACHE.reserve(
              cacheable ? key : null, toBuild, toMeasure, graphSource.displayName(), job)) {
        Projection projection = reservation.projection();
        if (projection == null) {
          projection =
              ifCurrent(store, graphSource, selection, () -> Projection.of(store, selection, job));
          if (projection == null) {
            continue;
          }
          if (cacheable && store.lastCommitted() == applied) {
            reservation.cache(key, projection, toMeasure);
          }
        }
        return work.apply(projection);
      }
    }
  }

  /** Recomputes a stored graph's fingerprint from its nodes and relationships. */
  public static String fingerprint(Store store, Selection selection, String displayName, Job job) {
    long bytes = 2 * Projection.bytesToBuild(store.size(selection), selection);
    ProjectionCache.Reservation reservation = CACHE.reserve(null, bytes, 0, displayName, job);
    try (reservation) {
      job.beginPhase("reading the graph");
      Vertices vertices = VertexScan.read(store, selection, job);
      return Fingerprint.of(
          vertices.ids(), EdgeScan.read(store, selection, vertices, job), selection.directed());
    }
  }

  /** Evicts every cached projection of this database, so that the next call can be timed cold. */
  public static void forget(Store store) {
    CACHE.evict(key -> key.database().equals(store.databaseId()));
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
