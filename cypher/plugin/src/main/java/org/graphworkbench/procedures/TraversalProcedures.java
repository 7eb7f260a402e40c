package org.graphworkbench.procedures;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.graphworkbench.procedures.EccentricityProcedures.EccentricityRow;
import org.graphworkbench.procedures.TriangleProcedures.TrianglesRow;
import org.graphworkbench.traversal.DistanceTraversal;
import org.graphworkbench.traversal.DistanceTraversal.SearchResult;
import org.graphworkbench.traversal.TriangleTraversal;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/**
 * Counterparts of the main procedures that run on Neo4j's Traversal API. They are unweighted, and
 * use no projection.
 */
public final class TraversalProcedures extends Procedures {
  public record PathRow(Number distance, List<Object> path, Path route) {}

  public record RadiusRow(Number radius, Object center, Node node) {}

  public record DiameterRow(Number diameter, List<Object> endpoints, Path route) {}

  private static final String VERTEX = "vertex";

  @Procedure(name = "workbench.traversal.path", mode = Mode.READ)
  @Description("As workbench.path, in hops, by one breadth-first traversal. Options: scope.")
  public Stream<PathRow> path(
      @Name("graph") Object graph,
      @Name("source") Object source,
      @Name("target") Object target,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return oneTraversalRow(graph, options, context -> path(context, source, target));
  }

  @Procedure(name = "workbench.traversal.eccentricity", mode = Mode.READ)
  @Description(
      "As workbench.eccentricity, in hops, by a breadth-first traversal from each vertex."
          + " Options: scope, vertex.")
  public Stream<EccentricityRow> eccentricity(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    Options checked = new Options(options, List.of(Options.SCOPE, VERTEX));
    return TraversalContext.run(
        store(),
        GraphArgument.parse(graph),
        checked,
        context -> eccentricities(context, checked.get(VERTEX)));
  }

  @Procedure(name = "workbench.traversal.radius", mode = Mode.READ)
  @Description(
      "As workbench.radius, in hops, by a breadth-first traversal from each vertex."
          + " Options: scope.")
  public Stream<RadiusRow> radius(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return oneTraversalRow(graph, options, TraversalProcedures::radius);
  }

  @Procedure(name = "workbench.traversal.diameter", mode = Mode.READ)
  @Description(
      "As workbench.diameter, in hops, by a breadth-first traversal from each vertex."
          + " Options: scope.")
  public Stream<DiameterRow> diameter(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return oneTraversalRow(graph, options, TraversalProcedures::diameter);
  }

  @Procedure(name = "workbench.traversal.triangles", mode = Mode.READ)
  @Description("As workbench.triangles, by traversals from each vertex. Options: scope.")
  public Stream<TrianglesRow> triangles(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return oneTraversalRow(
        graph, options, context -> new TrianglesRow(TriangleTraversal.of(context.graph()).total()));
  }

  private static PathRow path(TraversalContext context, Object source, Object target) {
    return DistanceTraversal.path(context.graph(), context.vertex(source), context.vertex(target))
        .map(path -> new PathRow((long) path.length(), ids(context, path), path))
        .orElse(new PathRow(null, null, null));
  }

  private static Stream<EccentricityRow> eccentricities(TraversalContext context, Object only) {
    List<SearchResult> results =
        only == null
            ? DistanceTraversal.fromEach(context.graph())
            : List.of(DistanceTraversal.from(context.graph(), context.vertex(only)));
    return results.stream()
        .map(
            r ->
                new EccentricityRow(
                    context.id(r.source()), context.node(r.source()), r.eccentricity()));
  }

  private static RadiusRow radius(TraversalContext context) {
    return DistanceTraversal.central(DistanceTraversal.fromEach(context.graph()))
        .map(r -> new RadiusRow(r.eccentricity(), context.id(r.source()), context.node(r.source())))
        .orElse(new RadiusRow(null, null, null));
  }

  private static DiameterRow diameter(TraversalContext context) {
    return DistanceTraversal.peripheral(DistanceTraversal.fromEach(context.graph()))
        .map(result -> withRoute(context, result))
        .orElse(new DiameterRow(null, null, null));
  }

  private static DiameterRow withRoute(TraversalContext context, SearchResult result) {
    Path route =
        DistanceTraversal.path(context.graph(), result.source(), result.farthest())
            .orElseThrow(() -> TraversalContext.changed(context.graphSource()));
    return new DiameterRow(
        result.eccentricity(),
        List.of(context.id(result.source()), context.id(result.farthest())),
        route);
  }

  private static List<Object> ids(TraversalContext context, Path path) {
    List<Object> ids = new ArrayList<>();
    path.nodes().forEach(node -> ids.add(context.id(node)));
    return ids;
  }
}
