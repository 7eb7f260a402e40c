package org.graphworkbench.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.graphworkbench.offline.Manifest.GraphFiles;
import org.graphworkbench.projection.StoredGraph;
import org.neo4j.batchimport.api.InputIterator;
import org.neo4j.batchimport.api.input.IdType;
import org.neo4j.batchimport.api.input.Input;
import org.neo4j.batchimport.api.input.InputChunk;
import org.neo4j.batchimport.api.input.InputEntityVisitor;
import org.neo4j.batchimport.api.input.ReadableGroups;

/**
 * The graphs' files as the input of Neo4j's importer. The files name nodes by the ids that they are
 * to have in the store, which saves the importer from sorting ids and looking them up.
 */
final class ImporterInput {
  private ImporterInput() {}

  static Input of(Path input, Manifest manifest) {
    List<GraphFiles> graphs = manifest.graphs();
    long values = graphs.stream().mapToLong(g -> g.vertices() * g.properties().size()).sum();
    long weights = graphs.stream().filter(GraphFiles::weighted).mapToLong(GraphFiles::edges).sum();
    long nodes = manifest.vertices();
    return Input.input(
        () -> new Batches(input, graphs, ImporterInput::nodes),
        () -> new Batches(input, graphs, ImporterInput::edges),
        IdType.ACTUAL,
        Input.knownEstimates(
            nodes, manifest.edges(), values, weights, 8 * values, 8 * weights, 2 * nodes),
        ReadableGroups.EMPTY);
  }

  private static Batch nodes(GraphFiles graph, GraphReader reader) throws IOException {
    GraphReader.Nodes nodes = reader.nextNodes();
    if (nodes == null) {
      return null;
    }
    String[] labels = graph.labels().toArray(String[]::new);
    return new Batch(
        nodes.ids().length,
        (node, visitor) -> {
          visitor.id(nodes.ids()[node]);
          visitor.labels(labels);
          Object[] values = nodes.values()[node];
          for (int key = 0; key < values.length; key++) {
            if (values[key] != null) {
              visitor.property(graph.properties().get(key), values[key]);
            }
          }
        });
  }

  private static Batch edges(GraphFiles graph, GraphReader reader) throws IOException {
    GraphReader.Edges edges = reader.nextEdges();
    if (edges == null) {
      return null;
    }
    return new Batch(
        edges.sources().length,
        (edge, visitor) -> {
          visitor.startId(edges.sources()[edge]);
          visitor.endId(edges.targets()[edge]);
          visitor.type(StoredGraph.EDGE);
          if (!Double.isNaN(edges.weights()[edge])) {
            visitor.property(StoredGraph.WEIGHT, edges.weights()[edge]);
          }
        });
  }

  private interface Entities {
    void describe(int position, InputEntityVisitor visitor);
  }

  private record Batch(int size, Entities entities) {}

  private interface BatchSource {
    /** Returns the graph's next batch, or null after its last. */
    Batch next(GraphFiles graph, GraphReader reader) throws IOException;
  }

  /** The batch that one of the importer's threads is working on. */
  private static final class Chunk implements InputChunk {
    private Batch batch;
    private int position;

    @Override
    public boolean next(InputEntityVisitor visitor) throws IOException {
      if (position == batch.size()) {
        return false;
      }
      batch.entities().describe(position++, visitor);
      visitor.endOfEntity();
      return true;
    }

    @Override
    public void close() {}
  }

  /** Hands the batches of one graph after another to the importer's threads. */
  private static final class Batches implements InputIterator {
    private final Path input;
    private final Iterator<GraphFiles> graphs;
    private final BatchSource source;
    private GraphFiles graph;
    private GraphReader reader;

    Batches(Path input, List<GraphFiles> graphs, BatchSource source) {
      this.input = input;
      this.graphs = graphs.iterator();
      this.source = source;
    }

    @Override
    public InputChunk newChunk() {
      return new Chunk();
    }

    @Override
    public synchronized boolean next(InputChunk toFill) throws IOException {
      Chunk chunk = (Chunk) toFill;
      chunk.position = 0;
      while (reader == null || (chunk.batch = source.next(graph, reader)) == null) {
        close();
        if (!graphs.hasNext()) {
          return false;
        }
        graph = graphs.next();
        reader = new GraphReader(input, graph);
      }
      return true;
    }

    @Override
    public synchronized void close() throws IOException {
      if (reader != null) {
        reader.close();
        reader = null;
      }
    }
  }
}
