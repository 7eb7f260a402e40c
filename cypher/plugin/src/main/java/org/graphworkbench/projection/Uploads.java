package org.graphworkbench.projection;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.graphworkbench.kernels.execution.Job;

/**
 * The graphs that clients have sent. Each is found only by its token, and only by the user who sent
 * it. It is freed when its client releases it, or when the connection that began it has closed.
 */
public final class Uploads {
  private static final Map<ProjectionCache.Key, Upload> UPLOADS = new ConcurrentHashMap<>();

  // Neo4j tells no plugin that a connection has closed, so one thread polls, from the first upload.
  static {
    ScheduledExecutorService poller =
        Executors.newSingleThreadScheduledExecutor(
            work -> {
              Thread thread = new Thread(work, "workbench-uploads");
              thread.setDaemon(true);
              return thread;
            });
    poller.scheduleWithFixedDelay(Uploads::discardAbandoned, 500, 500, TimeUnit.MILLISECONDS);
  }

  private Uploads() {}

  /** Begins an upload, in place of any earlier one of the same graph. */
  public static void begin(
      Store store, UploadedGraph graph, UploadedArrays.Header header, Job job) {
    Store.checkSize(header.vertices(), header.edges());
    ProjectionCache.Key key = key(store, graph, header.weighted());
    discard(UPLOADS.remove(key));
    Upload upload = new Upload(key, header, graph.displayName(), store.callerIsConnected(), job);
    discard(UPLOADS.put(key, upload));
  }

  /** Adds a part to an upload. */
  public static void add(
      Store store,
      UploadedGraph graph,
      boolean weighted,
      UploadedArrays.Name array,
      int start,
      Object values) {
    find(store, graph, weighted).add(array, start, values);
  }

  /** Frees the graph as it was sent with its weights, or without them. */
  public static void release(Store store, UploadedGraph graph, boolean weighted) {
    discard(UPLOADS.remove(key(store, graph, weighted)));
  }

  /** Runs the work on the graph's projection, with the memory for both reserved. */
  static <R> R with(
      Store store, UploadedGraph graph, boolean weighted, Job job, Function<Projection, R> work) {
    try (ProjectionCache.Reservation reservation = find(store, graph, weighted).reserve(job)) {
      return work.apply(reservation.projection());
    }
  }

  private static Upload find(Store store, UploadedGraph graph, boolean weighted) {
    Upload upload = UPLOADS.get(key(store, graph, weighted));
    if (upload == null) {
      throw WorkbenchException.lost(graph.displayName());
    }
    return upload;
  }

  private static ProjectionCache.Key key(Store store, UploadedGraph graph, boolean weighted) {
    // No write to the database makes an upload stale.
    return new ProjectionCache.Key(
        store.databaseId(), Long.MAX_VALUE, store.principal(), Map.entry(graph.token(), weighted));
  }

  private static void discardAbandoned() {
    UPLOADS.forEach(
        (key, upload) -> {
          if (upload.isAbandoned() && UPLOADS.remove(key, upload)) {
            upload.discard();
          }
        });
  }

  private static void discard(Upload upload) {
    if (upload != null) {
      upload.discard();
    }
  }
}
