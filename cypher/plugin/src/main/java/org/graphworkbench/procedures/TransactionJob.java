package org.graphworkbench.procedures;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.graphworkbench.projection.ObservableJob;
import org.neo4j.kernel.api.KernelTransaction;

/**
 * A job that stops when its transaction is terminated or its timeout passes. A client that puts a
 * random tag in the transaction's metadata can read the job's progress by that tag from another
 * connection.
 */
final class TransactionJob implements ObservableJob, AutoCloseable {
  private static final Map<String, TransactionJob> RUNNING = new ConcurrentHashMap<>();

  /** The progress of a job. The bounds are null until a kernel reports some. */
  public record State(String phase, long done, long total, Double lower, Double upper) {}

  /** Thrown when the timeout passes. It holds the bounds that were reached, or nulls. */
  static final class TimeLimitException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final Double lower;
    final Double upper;

    private TimeLimitException(State reached) {
      super("The time is up.");
      lower = reached.lower;
      upper = reached.upper;
    }
  }

  private final KernelTransaction kernel;
  private final int threads;
  private final String tag;
  private final long startNanos = System.nanoTime();
  private final double timeoutSeconds;
  private volatile State state = new State("projecting", 0, 0, null, null);
  private volatile Runnable observer = () -> {};

  TransactionJob(KernelTransaction kernel, int threads) {
    this(kernel, threads, Double.POSITIVE_INFINITY);
  }

  TransactionJob(KernelTransaction kernel, int threads, double timeoutSeconds) {
    this.kernel = kernel;
    this.timeoutSeconds = timeoutSeconds;
    this.threads = threads;
    tag = kernel.getMetaData().get("workbench") instanceof String text ? text : null;
    if (tag != null) {
      RUNNING.put(tag, this);
    }
  }

  /** Returns the state of the job that runs under the tag, or null if there is none. */
  static State stateOf(String tag) {
    TransactionJob job = RUNNING.get(tag);
    return job == null ? null : job.state;
  }

  State state() {
    return state;
  }

  @Override
  public synchronized void beginPhase(String phase) {
    state = new State(phase, 0, 0, null, null);
  }

  @Override
  public int threads() {
    return threads;
  }

  @Override
  public void atEachCheck(Runnable action) {
    observer = action;
  }

  @Override
  public void checkCancelled() {
    observer.run();
    if (kernel.isTerminated()) {
      kernel.assertOpen(); // Throws what Neo4j itself would.
    }
    if (Double.isFinite(timeoutSeconds) && System.nanoTime() - startNanos > timeoutSeconds * 1e9) {
      State reached = state;
      // Once the bounds have met, the witness is only a search or two away.
      if (reached.lower == null || reached.lower < reached.upper) {
        throw new TimeLimitException(reached);
      }
    }
  }

  @Override
  public synchronized void progress(long done, long total) {
    state = new State(state.phase, done, total, state.lower, state.upper);
  }

  @Override
  public synchronized void bounds(double lower, double upper) {
    state = new State(state.phase, state.done, state.total, lower, upper);
  }

  @Override
  public void close() {
    if (tag != null) {
      RUNNING.remove(tag, this);
    }
  }
}
