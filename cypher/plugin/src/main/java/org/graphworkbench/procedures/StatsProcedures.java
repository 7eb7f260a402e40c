package org.graphworkbench.procedures;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.eccentricity.Extremes;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.kernels.structure.Triangles;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The procedure for a graph's summary statistics, which all come from one projection. */
public final class StatsProcedures extends Procedures {
  public record StatsRow(
      String graph,
      boolean directed,
      long vertices,
      long edges,
      long self_loops,
      long components,
      Number radius,
      Number diameter,
      long triangles,
      Map<String, Object> largest) {}

  private record RadiusAndDiameter(Number radius, Number diameter) {}

  @Procedure(name = "workbench.stats", mode = Mode.READ)
  @Description(
      "Counts, radius, diameter and triangles, of the whole graph and of its largest component."
          + " Options: weighted, threads.")
  public Stream<StatsRow> stats(
      @Name("graph") Object graph,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    Options checked = new Options(options, Options.STATS_KEYS);
    return oneRow(graph, checked, Workload.MANY_SEARCHES, StatsProcedures::stats);
  }

  private static StatsRow stats(ProjectionContext context) {
    Graph all = context.graph();
    Graph part = all.largest(context.job());
    RadiusAndDiameter whole = radiusAndDiameter(context, all, "");
    RadiusAndDiameter inner =
        part.vertexCount() == all.vertexCount()
            ? whole
            : radiusAndDiameter(context, part, " of the largest component");
    Map<String, Object> largest = new LinkedHashMap<>();
    largest.put("vertices", (long) part.vertexCount());
    largest.put("edges", part.edgeCount());
    largest.put("radius", inner.radius());
    largest.put("diameter", inner.diameter());
    context.job().beginPhase("triangles");
    return new StatsRow(
        context.graphSource().displayName(),
        all.directed(),
        all.vertexCount(),
        all.edgeCount(),
        all.selfLoopCount(),
        all.componentCount(),
        whole.radius(),
        whole.diameter(),
        Triangles.count(all, context.job()),
        largest);
  }

  private static RadiusAndDiameter radiusAndDiameter(
      ProjectionContext context, Graph graph, String phaseSuffix) {
    if (graph.vertexCount() == 0) {
      return new RadiusAndDiameter(null, null);
    }
    context.job().beginPhase("radius" + phaseSuffix);
    double radius = Extremes.radius(graph, context.job()).value();
    context.job().beginPhase("diameter" + phaseSuffix);
    return new RadiusAndDiameter(
        context.distance(radius),
        context.distance(Extremes.diameter(graph, context.job()).value()));
  }
}
