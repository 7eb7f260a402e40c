package org.graphworkbench.procedures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.graphworkbench.kernels.Workload;
import org.graphworkbench.kernels.graph.Edges;
import org.graphworkbench.projection.Ids;
import org.graphworkbench.projection.QueryProjections;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The internal procedures with which the Python client reads what one run of a query returned. */
public final class QueryClientProcedures extends Procedures {
  /** The items in one record, so that neither side holds a large graph as one message. */
  private static final int PART = 100_000;

  private static final Options NO_OPTIONS = new Options(Map.of(), List.of());

  public record SummaryRow(long vertices, long edges, boolean nodes, boolean weights) {}

  public record NodeRow(Object vertex, String element) {}

  /** A part of the ids, or of the edges as arrays that {@link ArrayCodec} has encoded. */
  public record PartRow(List<Object> ids, byte[] sources, byte[] targets, byte[] weights) {}

  @Procedure(name = "workbench.internal.query.summary", mode = Mode.READ)
  @Description(PRIVATE)
  public Stream<SummaryRow> summary(@Name("protocol") long protocol, @Name("graph") Object graph) {
    checkProtocol(protocol);
    return oneRow(
        graph,
        NO_OPTIONS,
        Workload.LINEAR,
        context ->
            new SummaryRow(
                context.graph().vertexCount(),
                context.graph().edgeCount(),
                context.projection().hasNodes(),
                context.projection().returnsWeight()));
  }

  /** Returns the node of each of these vertices that has one; with null, of all vertices. */
  @Procedure(name = "workbench.internal.query.nodes", mode = Mode.READ)
  @Description(PRIVATE)
  public Stream<NodeRow> nodes(
      @Name("protocol") long protocol,
      @Name("graph") Object graph,
      @Name("vertices") List<String> vertices) {
    checkProtocol(protocol);
    VertexTable table =
        measure(
            graph,
            NO_OPTIONS,
            Workload.LINEAR,
            context -> {
              IntStream wanted =
                  vertices == null
                      ? context.vertices()
                      : vertices.stream()
                          .mapToInt(id -> context.graph().vertex(context.allIds().rank(id)))
                          .filter(vertex -> vertex >= 0);
              return new VertexTable(context, wanted.toArray(), List.of());
            });
    ProjectionContext context = table.context();
    return table
        .rows(
            vertex -> {
              Node node = context.node(vertex);
              return new NodeRow(context.id(vertex), node == null ? null : node.getElementId());
            })
        .filter(row -> row.element() != null);
  }

  /** Returns the ids in the order of their ranks, and then the rows with ranks for their ends. */
  @Procedure(name = "workbench.internal.query.rows", mode = Mode.READ)
  @Description(PRIVATE)
  public Stream<PartRow> rows(@Name("protocol") long protocol, @Name("graph") Object graph) {
    checkProtocol(protocol);
    VertexTable held =
        measure(
            graph,
            NO_OPTIONS,
            Workload.LINEAR,
            context -> new VertexTable(context, new int[0], List.of()));
    Ids ids = held.context().allIds();
    Edges edges = held.context().projection().queryEdges();
    return Stream.concat(
            starts(ids.size()).mapToObj(from -> idPart(ids, from)),
            starts(edges.count()).mapToObj(from -> edgePart(edges, from)))
        .onClose(held.retain());
  }

  @Procedure(name = "workbench.internal.query.release", mode = Mode.READ)
  @Description(PRIVATE)
  public void release(@Name("protocol") long protocol, @Name("run") String run) {
    checkProtocol(protocol);
    QueryProjections.release(store(), run);
  }

  private static IntStream starts(int count) {
    return IntStream.iterate(0, from -> from < count, from -> from + PART);
  }

  private static PartRow idPart(Ids ids, int from) {
    IntStream ranks = IntStream.range(from, Math.min(from + PART, ids.size()));
    return new PartRow(ranks.mapToObj(ids::get).toList(), null, null, null);
  }

  private static PartRow edgePart(Edges edges, int from) {
    int to = Math.min(from + PART, edges.count());
    return new PartRow(
        null,
        ArrayCodec.encodeLongs(Arrays.stream(edges.sources(), from, to).asLongStream(), to - from),
        ArrayCodec.encodeLongs(Arrays.stream(edges.targets(), from, to).asLongStream(), to - from),
        edges.weights() == null
            ? null
            : ArrayCodec.encodeDoubles(Arrays.copyOfRange(edges.weights(), from, to)));
  }
}
