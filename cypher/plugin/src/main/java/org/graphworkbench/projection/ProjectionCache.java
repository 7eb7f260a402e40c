package org.graphworkbench.projection;

import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.graphworkbench.kernels.execution.Job;
import org.neo4j.configuration.Config;

/**
 * Caches projections for reuse, and divides the {@link HeapBudget} between them, the running calls
 * and the results that clients have not yet read.
 *
 * <p>A call reserves all the memory that it needs at once, and holds none while it waits, so calls
 * cannot deadlock. A call that could not fit even alone is rejected before anything is allocated.
 *
 * <p>Idle projections are evicted, the least recently used first, to make room for a call or for
 * Neo4j's other transactions. They are only softly reachable, so the JVM frees them before it fails
 * any allocation, even one that Neo4j does not track.
 */
final class ProjectionCache {
  private static ProjectionCache shared;

  /** The condition under which something may be kept. Once it is false, it stays false. */
  interface Validity {
    Validity ALWAYS = () -> true;

    boolean holds();
  }

  /**
   * The key of a projection.
   *
   * @param graph a selection, or the identity of an upload
   */
  record Key(String database, String user, Object graph, Validity validity) {}

  /**
   * The memory that a call asks for.
   *
   * @param toBuild the peak of building the projection, which a cached one saves
   * @param extra more to build it, which is granted as far as the capacity goes
   * @param heldByCaller what the caller's transaction holds already, and so cannot be waited for
   */
  record Request(
      String displayName,
      long toBuild,
      long extra,
      long toMeasure,
      Validity caller,
      long heldByCaller) {
    static Request of(Store store, String displayName, long toBuild, long toMeasure) {
      return new Request(
          displayName, toBuild, 0, toMeasure, OpenTransaction.of(store), store.heldBytes());
    }

    Request withExtra(long bytes) {
      return new Request(displayName, toBuild, bytes, toMeasure, caller, heldByCaller);
    }
  }

  /** Ends a call that needs more memory than it can have without waiting. */
  static final class OutgrownException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final long bytes;

    private OutgrownException(long bytes) {
      super(null, null, false, false);
      this.bytes = bytes;
    }
  }

  /** A projection that is cached, or in use, or both. */
  private static final class Entry {
    final SoftReference<Projection> projection;
    final String displayName;
    final boolean weighted;
    final long bytes;

    /** This is null unless the projection is in the cache. */
    Key key;

    long lastUsedNanos;
    int users;

    Entry(Projection projection, String displayName) {
      this.projection = new SoftReference<>(projection);
      this.displayName = displayName;
      weighted = projection.graph().weighted();
      bytes = projection.bytes();
    }

    Duration idleTime() {
      return users > 0 ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - lastUsedNanos);
    }

    KeptProjection describe() {
      double seconds = idleTime().toMillis() / 1000.0;
      return new KeptProjection(
          key.database(), key.user(), displayName, weighted, bytes, users > 0, seconds);
    }
  }

  /** The memory reserved for one call or one result, with its projection once it has one. */
  final class Reservation implements AutoCloseable {
    private final String displayName;

    /** This is null for the reservation of a result. */
    private final Request request;

    private Entry entry;
    private Projection projection;
    private long bytes;

    private Reservation(Request request, long bytes) {
      this.request = request;
      displayName = request == null ? null : request.displayName();
      resize(bytes);
    }

    /** Returns the projection, or null if it has to be built. */
    Projection projection() {
      return projection;
    }

    /**
     * Reserves at least this much, for a call that learns its needs as it goes.
     *
     * @throws OutgrownException if the memory is not free now
     */
    void growTo(long wanted) {
      synchronized (ProjectionCache.this) {
        if (wanted <= bytes) {
          return;
        }
        if (wanted + (entry == null ? 0 : entry.bytes) > budget.capacity()) {
          throw budget.outgrown(displayName);
        }
        if (used() + wanted - bytes > makeRoom(request, wanted - bytes, entry)) {
          throw new OutgrownException(wanted);
        }
        resize(wanted);
      }
    }

    /**
     * Takes a new projection, and releases all the reserved memory but that which measuring needs.
     * The projection is cached too, unless the key is null.
     */
    void hold(Projection built, Key key, long stillNeeded) {
      Entry added = new Entry(built, displayName);
      synchronized (ProjectionCache.this) {
        resize(stillNeeded);
        use(added, built);
        if (key != null) {
          evict(key::equals);
          added.key = key;
          entries.put(key, added);
        }
        ProjectionCache.this.notifyAll();
      }
    }

    @Override
    public void close() {
      synchronized (ProjectionCache.this) {
        end();
        sweep();
      }
    }

    private void end() {
      resize(0);
      results.remove(this);
      calls.remove(this);
      if (entry != null && --entry.users == 0) {
        inUse.remove(projection);
        entry.lastUsedNanos = System.nanoTime();
        entry.projection.get(); // The JVM too frees first what was used longest ago.
        idle += entry.key == null ? 0 : entry.bytes;
      }
      entry = null;
      projection = null;
      ProjectionCache.this.notifyAll();
    }

    private void resize(long newBytes) {
      reserved += newBytes - bytes;
      bytes = newBytes;
    }

    private void use(Entry used, Projection held) {
      entry = used;
      projection = held;
      if (used.users++ == 0) {
        inUse.put(held, used);
        idle -= used.key == null ? 0 : used.bytes;
      }
      countInUse();
    }
  }

  final TransactionPool pool;
  private final HeapBudget budget;
  private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Projection, Entry> inUse = new IdentityHashMap<>();

  /** The reservations of unread results, each with its transaction. */
  private final Map<Reservation, Validity> results = new HashMap<>();

  /** The reservations of running calls. */
  private final Set<Reservation> calls = new HashSet<>();

  /** The bytes of all reservations, without their projections. */
  private long reserved;

  /** The bytes of the cached projections that are not in use. */
  private long idle;

  ProjectionCache(HeapBudget budget, TransactionPool pool) {
    this.budget = budget;
    this.pool = pool;
  }

  /** Returns the one cache of this JVM, since all its databases share the heap. */
  static synchronized ProjectionCache of(Store store) {
    if (shared == null) {
      HeapBudget budget = HeapBudget.of(store.component(Config.class));
      shared = new ProjectionCache(budget, new TransactionPool(TransactionPool.ofServer(store)));
      Sweeper.start("workbench-projections", shared::sweep);
    }
    return shared;
  }

  /**
   * Reserves memory, and waits until it is free. The key is null if a cached projection may not be
   * used.
   */
  synchronized Reservation reserve(Key key, Request request, Job job) {
    long uncached = request.toBuild() + request.toMeasure();
    if (uncached > budget.capacity()) {
      throw budget.tooLarge(request.displayName(), uncached);
    }
    long crowdedSince = System.nanoTime();
    while (true) {
      sweep();
      Entry found = entries.get(key);
      Projection projection = found == null ? null : found.projection.get();
      Entry cached = projection == null ? null : found;
      long wanted =
          cached == null ? uncached + request.extra() : cached.bytes + request.toMeasure();
      long alone = Math.min(wanted, budget.capacity());
      long bytes = Math.max(0, alone - (cached == null ? 0 : cached.bytes));
      long limit = makeRoom(request, bytes, cached);
      if (used() + bytes <= limit || bytes == 0) {
        Reservation reservation = new Reservation(request, bytes);
        calls.add(reservation);
        if (cached != null) {
          reservation.use(cached, projection);
        }
        return reservation;
      }
      // Calls end, but a transaction may stay open for ever, or be waiting for this one.
      long unread = resultBytes(any -> true, cached);
      // A call from inside a graph's query would be waiting for the call that runs that query.
      boolean nested =
          calls.stream().anyMatch(call -> call.request.caller().equals(request.caller()));
      if (alone + unread <= limit && !nested) {
        crowdedSince = System.nanoTime();
      } else if (System.nanoTime() - crowdedSince > budget.maxWait().toNanos()) {
        throw budget.heldByOthers(request.displayName(), alone, heldByOthers(request) + unread);
      }
      waitForMemory(job);
    }
  }

  /** Returns a cached projection, or null, without counting it as in use. */
  synchronized Projection peek(Key key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.projection.get();
  }

  /** Returns a reservation for a result that exists already, and for the projection behind it. */
  synchronized Reservation retain(Projection projection, long bytes, Validity transaction) {
    Entry entry = inUse.get(projection);
    if (entry == null) {
      entry =
          entries.values().stream()
              .filter(cached -> cached.projection.refersTo(projection))
              .findAny()
              .orElseGet(() -> new Entry(projection, null));
    }
    Reservation reservation = new Reservation(null, bytes);
    results.put(reservation, transaction);
    reservation.use(entry, projection);
    return reservation;
  }

  /** Frees what is stale, abandoned or has expired, and idle projections that are in the way. */
  synchronized void sweep() {
    results.keySet().stream()
        .filter(result -> !results.get(result).holds())
        .toList()
        .forEach(Reservation::end);
    evictAll(entry -> entry.projection.refersTo(null) || !entry.key.validity().holds());
    evictIdle(
        entry ->
            entry.bytes > budget.idleCapacity()
                || entry.idleTime().compareTo(budget.idleTimeout()) >= 0);
    long room = budget.pressureThreshold() - pool.heldByTransactions();
    evictIdle(entry -> idle > budget.idleCapacity() || used() > room);
    countInUse();
  }

  /** Returns the cached projections, the least recently used first. */
  synchronized List<KeptProjection> list() {
    sweep();
    return entries.values().stream().map(Entry::describe).toList();
  }

  /** Evicts the projections that match, and returns them. */
  synchronized List<KeptProjection> release(Predicate<KeptProjection> unwanted) {
    List<KeptProjection> released = list().stream().filter(unwanted).toList();
    evictAll(entry -> unwanted.test(entry.describe()));
    return released;
  }

  synchronized void evict(Predicate<Key> unwanted) {
    evictAll(entry -> unwanted.test(entry.key));
  }

  /**
   * Evicts the idle projections that are in the way of more bytes, except for one. Returns the
   * limit on all that the cache counts, as it stands for this caller.
   */
  private long makeRoom(Request request, long bytes, Entry kept) {
    long room = Math.min(budget.capacity(), budget.pressureThreshold() - pool.heldByTransactions());
    evictIdle(entry -> used() + bytes > room && entry != kept);
    long ownResults = resultBytes(request.caller()::equals, kept);
    return Math.min(budget.capacity() + ownResults, budget.usable() - heldByOthers(request));
  }

  private long heldByOthers(Request request) {
    return Math.max(0, pool.heldByTransactions() - request.heldByCaller());
  }

  private long used() {
    return reserved + idle + inUseBytes();
  }

  private long inUseBytes() {
    return inUse.values().stream().mapToLong(entry -> entry.bytes).sum();
  }

  /** Returns the memory of some transactions' unread results, without one shared projection. */
  private long resultBytes(Predicate<Validity> transactions, Entry shared) {
    List<Reservation> chosen =
        results.keySet().stream().filter(result -> transactions.test(results.get(result))).toList();
    var projections = chosen.stream().map(result -> result.entry).distinct();
    return chosen.stream().mapToLong(result -> result.bytes).sum()
        + projections.filter(entry -> entry != shared).mapToLong(entry -> entry.bytes).sum();
  }

  private void countInUse() {
    long unread = results.keySet().stream().mapToLong(result -> result.bytes).sum();
    pool.countProjections(inUseBytes() + unread, budget.pressureThreshold());
  }

  private void evictIdle(Predicate<Entry> unwanted) {
    evictAll(entry -> entry.users == 0 && unwanted.test(entry));
  }

  /** Evicts the entries that match. One that is in use stays in memory until its users are done. */
  private void evictAll(Predicate<Entry> unwanted) {
    for (var iterator = entries.values().iterator(); iterator.hasNext(); ) {
      Entry entry = iterator.next();
      if (unwanted.test(entry)) {
        iterator.remove();
        entry.key = null;
        entry.projection.clear();
        idle -= entry.users == 0 ? entry.bytes : 0;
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
}
