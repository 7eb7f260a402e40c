package org.graphworkbench.projection;

import java.util.List;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * A graph selected from data that was in the database already. Its weight property is read only for
 * a weighted measure.
 *
 * @param namesWeights whether the caller gave the weight property, rather than leaving the default
 */
public record ExistingData(Selection selection, List<String> nameProperties, boolean namesWeights)
    implements GraphSource {
  private static final int MAX_LISTED = 30;

  @Override
  public Selection select(Transaction tx, boolean weighted) {
    check("label", selection.labels(), tx.getAllLabelsInUse(), Label::name);
    check("type", selection.types(), tx.getAllRelationshipTypesInUse(), RelationshipType::name);
    return new Selection(
        selection.labels(),
        selection.types(),
        selection.directed(),
        selection.idProperty(),
        weighted ? selection.weightProperty() : null);
  }

  /** Returns the selection as a pattern, such as (:Person)-[:KNOWS]-(:Person). */
  @Override
  public String displayName() {
    String labels = anyOf(selection.labels());
    return "(%s)-[%s]-%s(%s)"
        .formatted(labels, anyOf(selection.types()), selection.directed() ? ">" : "", labels);
  }

  private static String anyOf(List<String> names) {
    return names.isEmpty() ? "" : ":" + String.join("|", names);
  }

  /**
   * Rejects a label or a type that is not in use. A misspelt name would select nothing, and the
   * empty result would look like an answer.
   */
  private static <T> void check(
      String kind, List<String> wanted, Iterable<T> tokens, Function<T, String> nameOf) {
    List<String> inUse = StreamSupport.stream(tokens.spliterator(), false).map(nameOf).toList();
    for (String name : wanted) {
      if (inUse.contains(name)) {
        continue;
      }
      List<String> listed =
          inUse.stream().filter(n -> !n.matches("(?s)(Generation_|Workbench).*")).sorted().toList();
      String some = String.join(", ", listed.subList(0, Math.min(listed.size(), MAX_LISTED)));
      throw WorkbenchException.notFound(
          "Nothing in the database has the %s \"%s\".".formatted(kind, name),
          listed.isEmpty()
              ? "It has no " + kind + "s at all: check that it is the database that you mean."
              : "Choose from: " + some + (listed.size() > MAX_LISTED ? ", …." : "."));
    }
  }
}
