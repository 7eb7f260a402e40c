package org.graphworkbench.procedures;

import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The procedures for centrality scores. */
public final class CentralityProcedures extends Procedures {
  public record ScoreRow(Object vertex, Node node, double score) {}

  @Procedure(name = "workbench.centrality", mode = Mode.READ)
  @Description(
      "Each vertex's centrality, as NetworkX defines it, of the kind 'degree', 'closeness',"
          + " 'harmonic', 'betweenness' or 'pagerank'. Options: scope, threads, weighted (not for"
          + " degree); samples and seed, to estimate betweenness; damping, tolerance and"
          + " iterations, for pagerank.")
  public Stream<ScoreRow> centrality(
      @Name("graph") Object graph,
      @Name("kind") String kind,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    VertexTable table = VertexMeasure.CENTRALITY.run(this, graph, kind, options);
    ProjectionContext context = table.context();
    return table.rows(
        v -> new ScoreRow(context.id(v), context.node(v), table.value(0, v).doubleValue()));
  }

  @Procedure(name = "workbench.centrality.write", mode = Mode.WRITE)
  @Description(
      "Stores each vertex's centrality in a property of its node."
          + " Kinds and options: as workbench.centrality.")
  public Stream<PropertyWriter.WriteRow> writeCentrality(
      @Name("graph") Object graph,
      @Name("kind") String kind,
      @Name("property") String property,
      @Name(value = "options", defaultValue = "{}") Map<String, Object> options) {
    return PropertyWriter.write(VertexMeasure.CENTRALITY.run(this, graph, kind, options), property);
  }
}
