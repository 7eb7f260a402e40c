package org.graphworkbench.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.eccentricity.Extremes;
import org.graphworkbench.kernels.paths.ShortestPath;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The procedures for eccentricity, radius and diameter. */
public final class EccentricityProcedures extends Procedures {
  private static final List<String> EXTREME_KEYS =
      List.of(Options.SCOPE, Options.WEIGHTED, Options.THREADS, Options.TIMEOUT);
  private static final String ON_TIMEOUT =
      " Options: scope, weighted, threads, timeout (in seconds; once it has passed, only the"
          + " bounds lower and upper are given).";

  public record EccentricityRow(Object vertex, Node node, Number eccentricity) {}

  public record RadiusRow(
      Number radius, Object center, Node node, Number lower, Number upper, boolean timed_out) {}

  public record DiameterRow(
      Number diameter,
      List<Object> endpoints,
      Path route,
      Number lower,
      Number upper,
      boolean timed_out) {}

  @Procedure(name = "workbench.eccentricity", mode = Mode.READ)
  @Description(
      "Each vertex's greatest distance to a vertex that it can reach."
          + " Options: scope, weighted, threads; and one of vertex, center (only those at the"
          + " radius) and periphery (only those at the diameter).")
  public Stream<EccentricityRow> eccentricity(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    VertexTable table = VertexMeasure.ECCENTRICITY.run(this, graph, null, options);
    ProjectionContext context = table.context();
    return table.rows(v -> new EccentricityRow(context.id(v), context.node(v), table.value(0, v)));
  }

  @Procedure(name = "workbench.eccentricity.write", mode = Mode.WRITE)
  @Description(
      "Stores each vertex's eccentricity in a property of its node. Options: as workbench.eccentricity.")
  public Stream<PropertyWriter.WriteRow> writeEccentricity(
      @Name("graph") Object graph,
      @Name("property") String property,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return PropertyWriter.write(
        VertexMeasure.ECCENTRICITY.run(this, graph, null, options), property);
  }

  @Procedure(name = "workbench.radius", mode = Mode.READ)
  @Description(
      "The least eccentricity among vertices that reach another, and one vertex that has it."
          + ON_TIMEOUT)
  public Stream<RadiusRow> radius(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return exactOrBounded(
        graph,
        options,
        EccentricityProcedures::radius,
        (lower, upper) -> new RadiusRow(null, null, null, lower, upper, true));
  }

  @Procedure(name = "workbench.diameter", mode = Mode.READ)
  @Description(
      "The greatest eccentricity, two vertices that far apart, and a shortest path between them."
          + ON_TIMEOUT)
  public Stream<DiameterRow> diameter(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return exactOrBounded(
        graph,
        options,
        EccentricityProcedures::diameter,
        (lower, upper) -> new DiameterRow(null, null, null, lower, upper, true));
  }

  private <R> Stream<R> exactOrBounded(
      Object graph,
      Map<String, Object> given,
      Function<ProjectionContext, R> exact,
      BiFunction<Number, Number, R> bounded) {
    Options options = new Options(given, EXTREME_KEYS);
    try {
      return oneRow(graph, options, Workload.MANY_SEARCHES, exact);
    } catch (TransactionJob.TimeLimitException reached) {
      return Stream.of(
          bounded.apply(distance(reached.lower, options), distance(reached.upper, options)));
    }
  }

  private static Number distance(Double bound, Options options) {
    return bound == null || options.weighted() ? bound : (Number) bound.longValue();
  }

  private static RadiusRow radius(ProjectionContext context) {
    if (context.graph().vertexCount() == 0) {
      return new RadiusRow(null, null, null, null, null, false);
    }
    Extremes.Radius radius = Extremes.radius(context.graph(), context.job());
    Number value = context.distance(radius.value());
    return new RadiusRow(
        value, context.id(radius.center()), context.node(radius.center()), value, value, false);
  }

  private static DiameterRow diameter(ProjectionContext context) {
    if (context.graph().vertexCount() == 0) {
      return new DiameterRow(null, null, null, null, null, false);
    }
    Extremes.Diameter diameter = Extremes.diameter(context.graph(), context.job());
    ShortestPath.Route route =
        ShortestPath.between(context.graph(), diameter.source(), diameter.target(), context.job())
            .orElseThrow();
    Number value = context.distance(diameter.value());
    return new DiameterRow(
        value,
        context.ids(diameter.source(), diameter.target()),
        context.route(route.vertices()),
        value,
        value,
        false);
  }
}
