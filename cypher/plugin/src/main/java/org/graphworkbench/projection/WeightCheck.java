package org.graphworkbench.projection;

import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import org.graphworkbench.kernels.graph.Edges;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;

/** Refuses the weights that a measure cannot add up. */
final class WeightCheck {
  /** The number of relationships that are searched for numeric properties. */
  private static final int SAMPLE = 10_000;

  private WeightCheck() {}

  /**
   * Fails unless every weight is finite and not negative.
   *
   * @param ifMissing returns what more can be said about a weight that is missing
   */
  static void check(Edges edges, Ids ids, String property, Supplier<String> ifMissing) {
    double total = 0;
    for (int e = 0; e < edges.count(); e++) {
      double weight = edges.weights()[e];
      total += weight;
      if (weight >= 0 && Double.isFinite(weight)) {
        continue;
      }
      String fault =
          Double.isNaN(weight)
              ? "a " + property + " that is missing or not a number"
              : (weight < 0 ? "a negative " : "an infinite ") + property + " (" + weight + ")";
      throw WorkbenchException.input(
          "The edge from %s to %s has %s."
              .formatted(ids.get(edges.sources()[e]), ids.get(edges.targets()[e]), fault),
          "Give every edge a finite weight of zero or more, or measure the graph unweighted."
              + (Double.isNaN(weight) ? ifMissing.get() : ""));
    }
    if (!Double.isFinite(4 * total)) {
      throw WorkbenchException.input(
          "The weights add up to more than a 64-bit float holds.", "Scale them down.");
    }
  }

  /** Returns the sentence that names the other properties which could hold the weights. */
  static String alternatives(Store store, Selection selection, Vertices vertices) {
    Set<String> numeric = numericProperties(store, selection, vertices);
    boolean partly = numeric.remove(selection.weightProperty());
    if (numeric.isEmpty()) {
      return partly
          ? ""
          : " The relationships have no numeric property for --weight-property to name.";
    }
    return " Or give --weight-property (in Cypher, weightProperty) one of the numeric properties: "
        + String.join(", ", numeric)
        + ".";
  }

  // The numeric ids of nodes are deprecated, but they are what a projection holds.
  @SuppressWarnings("removal")
  private static Set<String> numericProperties(
      Store store, Selection selection, Vertices vertices) {
    RelationshipType[] types =
        selection.types().stream().map(RelationshipType::withName).toArray(RelationshipType[]::new);
    LongToIntFunction rankOf = vertices.ranksByNode();
    Set<String> found = new TreeSet<>();
    int seen = 0;
    for (int rank = 0; rank < vertices.size() && seen < SAMPLE; rank++) {
      try {
        var node = store.tx().getNodeById(vertices.nodes()[rank]);
        try (ResourceIterable<Relationship> outgoing =
            types.length == 0
                ? node.getRelationships(Direction.OUTGOING)
                : node.getRelationships(Direction.OUTGOING, types)) {
          for (Relationship relationship : outgoing) {
            if (rankOf.applyAsInt(relationship.getEndNodeId()) >= 0 && seen++ < SAMPLE) {
              relationship.getAllProperties().entrySet().stream()
                  .filter(property -> property.getValue() instanceof Number)
                  .forEach(property -> found.add(property.getKey()));
            }
          }
        }
      } catch (NotFoundException deletedMeanwhile) {
        // The other nodes tell enough.
      }
    }
    return found;
  }
}
