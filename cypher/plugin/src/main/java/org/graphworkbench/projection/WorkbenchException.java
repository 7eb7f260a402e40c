package org.graphworkbench.projection;

import org.neo4j.kernel.api.exceptions.Status;

/**
 * An error for the user, whose message gives the cause and then the remedy. Neo4j passes on the
 * message of an exception that has a status unchanged, and the Python client chooses its own
 * exception by that status.
 */
public final class WorkbenchException extends RuntimeException implements Status.HasStatus {
  private static final long serialVersionUID = 1L;

  private final transient Status status;

  private WorkbenchException(Status status, String cause, String remedy) {
    // Neo4j uses the text as a format string.
    super((cause + "\n" + remedy).replace("%", "%%"), null, false, false);
    this.status = status;
  }

  /** Returns the error for a call that is wrong whatever the data. */
  public static WorkbenchException usage(String cause, String remedy) {
    return new WorkbenchException(Status.Statement.ArgumentError, cause, remedy);
  }

  /** Returns the error for a graph, label or vertex that does not exist. */
  public static WorkbenchException notFound(String cause, String remedy) {
    return new WorkbenchException(Status.Statement.EntityNotFound, cause, remedy);
  }

  /** Returns the error for data that cannot be measured as asked. */
  public static WorkbenchException input(String cause, String remedy) {
    return new WorkbenchException(Status.Statement.SemanticError, cause, remedy);
  }

  /** Returns the error for a request that this server or this plugin cannot carry out. */
  public static WorkbenchException unsupported(String cause, String remedy) {
    return new WorkbenchException(Status.Statement.UnsupportedOperationError, cause, remedy);
  }

  /** Returns the error that tells a client to send its graph again. */
  static WorkbenchException lost(String displayName) {
    return new WorkbenchException(
        Status.Statement.ParameterMissing,
        "The server no longer holds " + displayName + ".",
        "Send it again.");
  }

  @Override
  public Status status() {
    return status;
  }
}
