package org.graphworkbench.projection;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.graphworkbench.kernels.execution.Job;

/**
 * Caches projections for reuse, and divides the heap between them and the running calls.
 *
 * <p>A call reserves all the memory that it needs at once, and holds none while it waits, so calls
 * cannot deadlock. Idle projections are evicted to make room, the least recently used first. A call
 * that could not fit even alone is rejected before anything is allocated.
 */
final class ProjectionCache {
  private static final long MEGABYTE = 1 << 20;
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /**
   * The fraction of the heap that the cache manages. The rest is left to Neo4j and to the garbage
   * collector.
   */
  private static final double HEAP_FRACTION = 0.75;

  private static final long NEO4J_BYTES = 96 * MEGABYTE;
  private static final long CAPACITY = (long) (HEAP_FRACTION * (HEAP - NEO4J_BYTES));

  /** The one cache of this JVM, since all its databases share the heap. */
  static final ProjectionCache SHARED = new ProjectionCache();

  /**
   * The key of a projection, which is valid for one principal, and until the next write to its
   * database.
   *
   * @param graph a selection, or the identity of an upload
   */
  record Key(Object database, long lastWrite, Object principal, Object graph) {}

  private static final class Entry {
    final Projection projection;
    final long bytes;
    int users;
    boolean inCache = true;

    Entry(Projection projection) {
      this.projection = projection;
      bytes = projection.bytes();
    }
  }

  /** The memory reserved for one call, with the cached projection if there was one. */
  final class Reservation implements AutoCloseable {
    private Entry cached;
    private long bytes;

    private Reservation(Entry cached, long bytes) {
      this.cached = cached;
      this.bytes = bytes;
    }

    /** Returns the cached projection, or null if it has to be built. */
    Projection projection() {
      return cached == null ? null : cached.projection;
    }

    /**
     * Caches a new projection, and releases all the reserved memory but that which measuring needs.
     */
    void cache(Key key, Projection projection, long stillNeeded) {
      Entry added = new Entry(projection);
      synchronized (ProjectionCache.this) {
        evict(key::equals);
        cached = added;
        cached.users = 1;
        entries.put(key, cached);
        used += cached.bytes + stillNeeded - bytes;
        bytes = stillNeeded;
        ProjectionCache.this.notifyAll();
      }
    }

    @Override
    public void close() {
      synchronized (ProjectionCache.this) {
        used -= bytes;
        if (cached != null && --cached.users == 0 && !cached.inCache) {
          used -= cached.bytes;
        }
        ProjectionCache.this.notifyAll();
      }
    }
  }

  private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long used;

  /**
   * Reserves memory, and waits until it is free. The key is null if a cached projection may not be
   * used.
   */
  synchronized Reservation reserve(
      Key key, long toBuild, long toMeasure, String displayName, Job job) {
    if (toBuild + toMeasure > CAPACITY) {
      throw tooLarge(displayName, toBuild + toMeasure);
    }
    while (true) {
      Entry cached = entries.get(key);
      long bytes = cached == null ? toBuild + toMeasure : toMeasure;
      evict(other -> used + bytes > CAPACITY && !other.equals(key), true);
      if (used + bytes <= CAPACITY) {
        used += bytes;
        if (cached != null) {
          cached.users++;
        }
        return new Reservation(cached, bytes);
      }
      if (cached != null && used == cached.bytes) {
        throw tooLarge(displayName, used + bytes);
      }
      waitForMemory(job);
    }
  }

  /**
   * Evicts the projections whose keys match. One that is in use stays in memory until its last user
   * is done.
   */
  synchronized void evict(Predicate<Key> unwanted) {
    evict(unwanted, false);
  }

  private void evict(Predicate<Key> unwanted, boolean idleOnly) {
    var iterator = entries.entrySet().iterator();
    while (iterator.hasNext()) {
      var mapping = iterator.next();
      Entry cached = mapping.getValue();
      boolean idle = cached.users == 0;
      if ((idle || !idleOnly) && unwanted.test(mapping.getKey())) {
        iterator.remove();
        cached.inCache = false;
        used -= idle ? cached.bytes : 0;
      }
    }
  }

  private void waitForMemory(Job job) {
    job.beginPhase("waiting for memory that other calls hold");
    job.checkCancelled();
    try {
      wait(100);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for memory", interrupted);
    }
  }

  private static WorkbenchException tooLarge(String displayName, long bytes) {
    long heap = ((long) (1.1 * bytes / HEAP_FRACTION) + NEO4J_BYTES) / MEGABYTE + 1;
    return WorkbenchException.unsupported(
        "Measuring %s needs about %,d MB, and the server's heap of %,d MB has room for %,d MB."
            .formatted(
                displayName, bytes / MEGABYTE, HEAP / MEGABYTE, Math.max(0, CAPACITY / MEGABYTE)),
        "Raise server.memory.heap.max_size to %dm or more. On the managed server: workbench server start --heap %dm"
            .formatted(heap, heap));
  }
}
