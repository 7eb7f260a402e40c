package org.graphworkbench.projection;

import static org.graphworkbench.projection.MemorySettings.IDLE_FRACTION;
import static org.graphworkbench.projection.MemorySettings.IDLE_TIMEOUT;
import static org.graphworkbench.projection.MemorySettings.TOTAL_FRACTION;

import java.time.Duration;
import org.neo4j.configuration.Config;

/**
 * How much of the heap the workbench may use, and for how long.
 *
 * @param maxWait how long a call waits for other transactions to free the memory that it needs
 */
record HeapBudget(
    long heap, double totalFraction, double idleFraction, Duration idleTimeout, Duration maxWait) {
  static final long MEGABYTE = 1 << 20;

  /** What Neo4j needs with no transaction running. */
  private static final long NEO4J_BYTES = 96 * MEGABYTE;

  static HeapBudget of(Config config) {
    return new HeapBudget(
        Runtime.getRuntime().maxMemory(),
        MemorySettings.value(config, TOTAL_FRACTION),
        MemorySettings.value(config, IDLE_FRACTION),
        MemorySettings.value(config, IDLE_TIMEOUT),
        Duration.ofSeconds(30));
  }

  /** Returns the heap that the workbench and Neo4j's transactions have between them. */
  long usable() {
    return Math.max(0, heap - NEO4J_BYTES);
  }

  /** Returns the limit on all projections and running calls together. */
  long capacity() {
    return (long) (totalFraction * usable());
  }

  long idleCapacity() {
    return (long) (idleFraction * usable());
  }

  /**
   * Returns the memory, of the workbench and of other transactions together, above which idle
   * projections are evicted. It leaves the garbage collector room to work.
   */
  long pressureThreshold() {
    return (long) (Math.max(totalFraction, TOTAL_FRACTION.defaultValue()) * usable());
  }

  /** Returns the error for a call that would not fit even if it ran alone. */
  WorkbenchException tooLarge(String displayName, long bytes) {
    double fraction = Math.max(totalFraction, TOTAL_FRACTION.defaultValue());
    long wanted = ((long) (1.1 * bytes / fraction) + NEO4J_BYTES) / MEGABYTE + 1;
    String needs = "Measuring %s needs about %,d MB".formatted(displayName, bytes / MEGABYTE);
    String room = "%,d MB has room for %,d MB".formatted(heap / MEGABYTE, capacity() / MEGABYTE);
    if (totalFraction < fraction) {
      return WorkbenchException.unsupported(
          "%s, and with %s=%s the server's heap of %s."
              .formatted(needs, TOTAL_FRACTION.name(), totalFraction, room),
          "Raise that setting. At its default of %s, a heap of %dm is enough."
              .formatted(fraction, wanted));
    }
    return WorkbenchException.unsupported(
        "%s, and the server's heap of %s.".formatted(needs, room),
        "Raise server.memory.heap.max_size to %dm or more. On the managed server: workbench server start --heap %dm"
            .formatted(wanted, wanted));
  }

  /** Returns the error for a query whose rows would not fit even if it ran alone. */
  WorkbenchException outgrown(String displayName) {
    return WorkbenchException.unsupported(
        "Measuring %s needs more than the %,d MB for which the server's heap of %,d MB has room."
            .formatted(displayName, capacity() / MEGABYTE, heap / MEGABYTE),
        "Return fewer rows, with DISTINCT if edges repeat, or raise server.memory.heap.max_size."
            + " On the managed server: workbench server start --heap SIZE");
  }

  /** Returns the error for a call that does not fit beside the other transactions. */
  WorkbenchException heldByOthers(String displayName, long bytes, long others) {
    return WorkbenchException.unsupported(
        "Measuring %s needs about %,d MB, and open transactions hold %,d MB of the server's heap of %,d MB."
            .formatted(displayName, bytes / MEGABYTE, others / MEGABYTE, heap / MEGABYTE),
        "Try again when they have ended. SHOW TRANSACTIONS lists them, and one whose result is unread may hold a projection.");
  }
}
