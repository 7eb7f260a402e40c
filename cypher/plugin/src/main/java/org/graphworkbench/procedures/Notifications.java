package org.graphworkbench.procedures;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import org.neo4j.cypher.internal.util.InputPosition;
import org.neo4j.cypher.result.RuntimeResult;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.api.query.ExecutingQuery;
import org.neo4j.kernel.impl.api.KernelStatement;

/**
 * Attaches a warning to the caller's statement, which Browser shows beside the result and drivers
 * put in the result's summary.
 *
 * <p>Neo4j offers a procedure only a fixed warning, for all its calls, and a further column would
 * break programs that unpack the rows. So this adds to the notifications of the running statement,
 * which takes one private field. On a server where that fails, the call goes on without a warning.
 */
final class Notifications {
  /** The class has moved after Neo4j 5.26. */
  private static final List<String> WARNING_CLASSES =
      List.of(
          "org.neo4j.notifications.ProcedureWarningNotification",
          "org.neo4j.cypher.internal.notification.ProcedureWarningNotification");

  private static final Constructor<?> WARNING = warningConstructor();

  private Notifications() {}

  /** Adds a warning, unless the statement has the same one already. */
  @SuppressWarnings("unchecked") // The type of the set's items has moved too.
  static void warn(KernelTransaction kernel, String text) {
    if (WARNING == null) {
      return;
    }
    try (Statement statement = kernel.acquireStatement()) {
      ExecutingQuery query =
          ((KernelStatement) statement).queryRegistry().executingQuery().orElseThrow();
      Field running = ExecutingQuery.class.getDeclaredField("memoryTracker");
      running.setAccessible(true);
      if (running.get(query) instanceof RuntimeResult result) {
        Set<Object> notifications = (Set<Object>) (Set<?>) result.notifications();
        notifications.add(WARNING.newInstance(InputPosition.apply(0, 1, 1), "workbench", text));
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError otherRuntime) {
      // The answer is right without the warning.
    }
  }

  private static Constructor<?> warningConstructor() {
    for (String name : WARNING_CLASSES) {
      try {
        return Class.forName(name).getConstructor(InputPosition.class, String.class, String.class);
      } catch (ReflectiveOperationException | LinkageError otherRelease) {
        // The next name is tried.
      }
    }
    return null;
  }
}
