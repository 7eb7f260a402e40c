package org.graphworkbench.projection;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.graphworkbench.kernels.CostModel;
import org.graphworkbench.kernels.execution.Job;

/**
 * One graph that a client sends, with or without its weights.
 *
 * <p>Its memory is reserved before the first part arrives. The first measure takes over that
 * reservation and builds the projection, so no other call can evict the graph in between. From then
 * on it is a cached projection like any other.
 */
final class Upload {
  /** A client that sends nothing for this long loses the memory that it has reserved. */
  private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final ProjectionCache.Key key;
  private final UploadedArrays.Header header;
  private final String displayName;
  private final BooleanSupplier clientIsConnected;

  /** These two are null once the upload has been projected or discarded. */
  private ProjectionCache.Reservation reservation;

  private UploadedArrays arrays;
  private long lastPartNanos;

  /** Reserves the memory to receive, project and measure the graph, and waits until it is free. */
  Upload(
      ProjectionCache.Key key,
      UploadedArrays.Header header,
      String displayName,
      BooleanSupplier clientIsConnected,
      Job job) {
    this.key = key;
    this.header = header;
    this.displayName = displayName;
    this.clientIsConnected = clientIsConnected;
    reservation =
        ProjectionCache.SHARED.reserve(
            null, header.bytesToBuild(), bytesToMeasure(job), displayName, job);
    try {
      arrays = new UploadedArrays(header);
    } catch (RuntimeException | OutOfMemoryError failure) {
      reservation.close();
      throw failure;
    }
    lastPartNanos = System.nanoTime();
  }

  synchronized void add(UploadedArrays.Name name, int start, Object values) {
    if (arrays == null || !arrays.add(name, start, values)) {
      throw WorkbenchException.lost(displayName);
    }
    lastPartNanos = System.nanoTime();
  }

  /** Returns the projection, with the memory to measure it. Fails if the server has lost it. */
  ProjectionCache.Reservation reserve(Job job) {
    ProjectionCache.Reservation taken = projectIfNew(job);
    if (taken == null) {
      taken = ProjectionCache.SHARED.reserve(key, 0, bytesToMeasure(job), displayName, job);
    }
    if (taken.projection() == null) {
      taken.close();
      throw WorkbenchException.lost(displayName);
    }
    return taken;
  }

  synchronized boolean isAbandoned() {
    return !clientIsConnected.getAsBoolean()
        || arrays != null && System.nanoTime() - lastPartNanos > STALL_NANOS;
  }

  /** Frees the graph's memory. A measure that is running keeps the projection until it ends. */
  synchronized void discard() {
    if (reservation != null) {
      reservation.close();
    }
    reservation = null;
    arrays = null;
    ProjectionCache.SHARED.evict(key::equals);
  }

  private synchronized ProjectionCache.Reservation projectIfNew(Job job) {
    if (arrays == null || !arrays.isComplete()) {
      return null;
    }
    try {
      reservation.cache(key, arrays.project(job), bytesToMeasure(job));
    } catch (RuntimeException | OutOfMemoryError failure) {
      discard();
      throw failure;
    }
    ProjectionCache.Reservation taken = reservation;
    reservation = null;
    arrays = null;
    return taken;
  }

  private long bytesToMeasure(Job job) {
    return CostModel.bytesToMeasure(
        header.vertices(), header.edges(), header.directed(), header.weighted(), job.threads());
  }
}
