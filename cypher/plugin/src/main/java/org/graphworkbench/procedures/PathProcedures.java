package org.graphworkbench.procedures;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.paths.AllShortestPaths;
import org.graphworkbench.kernels.paths.ShortestPath;
import org.graphworkbench.projection.WorkbenchException;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The procedures for shortest paths and single-source distances. */
public final class PathProcedures extends Procedures {
  private static final String ALL = "all";
  private static final String LIMIT = "limit";
  private static final List<String> OPTIONS =
      List.of(Options.SCOPE, Options.WEIGHTED, Options.THREADS, ALL, LIMIT);
  private static final int DEFAULT_LIMIT = 100;

  /**
   * The limit on the total number of vertices in a list of paths. The list is one record, which the
   * server holds in memory.
   */
  private static final int MAX_LISTED = 2_000_000;

  public record PathRow(
      Number distance,
      List<Object> path,
      Path route,
      List<List<Object>> paths,
      List<Path> routes,
      Boolean truncated) {}

  public record DistanceRow(Object vertex, Node node, Number distance) {}

  @Procedure(name = "workbench.path", mode = Mode.READ)
  @Description(
      "A shortest path between two vertices, given as ids, names or nodes; nulls where there is none."
          + " With all: true, also every shortest path up to the limit (100), and whether there"
          + " are more. Options: scope, weighted, threads, all, limit.")
  public Stream<PathRow> path(
      @Name("graph") Object graph,
      @Name("source") Object source,
      @Name("target") Object target,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    Options checked = new Options(options, OPTIONS);
    boolean all = checked.flag(ALL);
    checked.rejectUnless("all: true", all, LIMIT);
    return oneRow(
        graph,
        checked,
        Workload.LINEAR,
        context -> all ? allPaths(context, source, target) : path(context, source, target));
  }

  @Procedure(name = "workbench.distances", mode = Mode.READ)
  @Description(
      "The distance from a vertex, given as an id, a name or a node, to each vertex that it can reach."
          + " Options: scope, weighted, threads.")
  public Stream<DistanceRow> distances(
      @Name("graph") Object graph,
      @Name("source") Object source,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    VertexTable table = VertexMeasure.DISTANCES.run(this, graph, source, options);
    ProjectionContext context = table.context();
    return table.rows(v -> new DistanceRow(context.id(v), context.node(v), table.value(0, v)));
  }

  @Procedure(name = "workbench.distances.write", mode = Mode.WRITE)
  @Description(
      "Stores each reachable vertex's distance in a property of its node. Options: as workbench.distances.")
  public Stream<PropertyWriter.WriteRow> writeDistances(
      @Name("graph") Object graph,
      @Name("source") Object source,
      @Name("property") String property,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return PropertyWriter.write(
        VertexMeasure.DISTANCES.run(this, graph, source, options), property);
  }

  private static PathRow path(ProjectionContext context, Object source, Object target) {
    return ShortestPath.between(
            context.graph(), context.vertex(source), context.vertex(target), context.job())
        .map(
            r ->
                new PathRow(
                    context.distance(r.distance()),
                    context.ids(r.vertices()),
                    context.route(r.vertices()),
                    null,
                    null,
                    null))
        .orElse(new PathRow(null, null, null, null, null, null));
  }

  private static PathRow allPaths(ProjectionContext context, Object source, Object target) {
    long limit = context.options().count(LIMIT, DEFAULT_LIMIT);
    context.requirePositiveWeights("a list of all shortest paths");
    AllShortestPaths search =
        new AllShortestPaths(
            context.graph(), context.vertex(source), context.vertex(target), context.job());
    List<int[]> found = take(search, limit);
    if (found.isEmpty()) {
      return new PathRow(null, null, null, List.of(), List.of(), false);
    }
    List<List<Object>> paths = found.stream().map(context::ids).toList();
    List<Path> routes = found.stream().map(context::route).toList();
    return new PathRow(
        context.distance(search.distance()),
        paths.get(0),
        routes.get(0),
        paths,
        routes,
        search.next() != null);
  }

  private static List<int[]> take(AllShortestPaths search, long limit) {
    List<int[]> found = new ArrayList<>();
    long listed = 0;
    for (int[] path; found.size() < limit && (path = search.next()) != null; found.add(path)) {
      listed += path.length;
      if (listed > MAX_LISTED && !found.isEmpty()) {
        throw WorkbenchException.input(
            "The shortest paths are too many to return at once.",
            "Set the limit to " + found.size() + " or less.");
      }
    }
    return found;
  }
}
