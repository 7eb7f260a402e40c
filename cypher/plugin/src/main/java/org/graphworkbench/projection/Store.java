package org.graphworkbench.projection;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.net.NetworkConnectionTracker;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.storageengine.api.TransactionIdStore;

/** The database, as one caller's transaction sees it. */
public record Store(GraphDatabaseAPI database, Transaction tx, KernelTransaction kernel) {
  private static final int ANY = -1;
  private static final long MAX_EDGES = Integer.MAX_VALUE / 2 - 8;

  /**
   * The accessor of the last applied transaction, found by reflection because its name differs
   * after Neo4j 5.26.
   */
  private static final Method LAST_APPLIED =
      Arrays.stream(TransactionIdStore.class.getMethods())
          .filter(method -> method.getName().matches("get(Last|HighestGapFree)ClosedTransactionId"))
          .findAny()
          .orElseThrow();

  /** Upper bounds on a selection's size. */
  record Size(long vertices, long edges) {}

  /**
   * Returns upper bounds on a selection's size from Neo4j's count store, without reading a node.
   */
  Size size(Selection selection) {
    int[] types = selection.types().isEmpty() ? new int[] {ANY} : typeTokens(selection);
    long vertices = vertexCount(selection);
    long outgoing = 0;
    long incoming = 0;
    for (int label : labelTokens(selection)) {
      for (int type : types) {
        outgoing += kernel.dataRead().countsForRelationship(label, type, ANY);
        incoming += kernel.dataRead().countsForRelationship(ANY, type, label);
      }
    }
    long edges = Math.min(outgoing, incoming);
    checkSize(vertices, edges);
    return new Size(vertices, edges);
  }

  long vertexCount(Selection selection) {
    long sum =
        Arrays.stream(labelTokens(selection)).mapToLong(kernel.dataRead()::countsForNode).sum();
    // A node may have several of the labels.
    return selection.labels().size() > 1
        ? Math.min(sum, kernel.dataRead().countsForNode(ANY))
        : sum;
  }

  private int[] labelTokens(Selection selection) {
    TokenRead tokens = kernel.tokenRead();
    return selection.labels().isEmpty()
        ? new int[] {ANY}
        : selection.labels().stream().mapToInt(tokens::nodeLabel).filter(t -> t >= 0).toArray();
  }

  static void checkSize(long vertices, long edges) {
    if (Math.max(vertices, edges) > MAX_EDGES) {
      throw WorkbenchException.unsupported(
          "A projection holds at most %,d vertices and as many edges.".formatted(MAX_EDGES),
          "Measure a part of the graph.");
    }
  }

  int[] typeTokens(Selection selection) {
    return selection.types().stream()
        .mapToInt(kernel.tokenRead()::relationshipType)
        .filter(token -> token >= 0)
        .distinct()
        .toArray();
  }

  String databaseName() {
    return kernel.getDatabaseName();
  }

  String user() {
    return kernel.securityContext().subject().executingUser();
  }

  /** Returns the heap that Neo4j counts for the caller's transaction. */
  long heldBytes() {
    return kernel.memoryTracker().estimatedHeapMemory();
  }

  /** Returns the part of the database or of the server that has this type. */
  <T> T component(Class<T> type) {
    return database.getDependencyResolver().resolveDependency(type);
  }

  /** Returns a test, for later use, of whether the caller's network connection is still open. */
  BooleanSupplier callerIsConnected() {
    NetworkConnectionTracker connections = component(NetworkConnectionTracker.class);
    String id = kernel.clientInfo().connectionId();
    return () -> id != null && connections.get(id) != null;
  }

  /** Returns the id of the last transaction that has begun to change the store. */
  long lastCommitted() {
    return component(TransactionIdStore.class).getLastCommittedTransactionId();
  }

  /** Returns the id of the last transaction up to which all have finished changing the store. */
  public long lastApplied() {
    try {
      return (Long) LAST_APPLIED.invoke(component(TransactionIdStore.class));
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("Neo4j did not tell its last transaction", failure);
    }
  }
}
