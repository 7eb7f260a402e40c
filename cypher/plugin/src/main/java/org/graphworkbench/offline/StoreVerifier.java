package org.graphworkbench.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.graphworkbench.offline.Manifest.GraphFiles;
import org.graphworkbench.projection.StoredGraph;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/**
 * Compares the new store with its input: the counts of every graph, and each node, relationship and
 * value of the graphs that were carried over.
 */
final class StoreVerifier {
  private static final int ANY = -1;

  private StoreVerifier() {}

  static void verify(Transaction tx, Path input, Manifest manifest) throws IOException {
    KernelTransaction kernel = ((InternalTransaction) tx).kernelTransaction();
    Read read = kernel.dataRead();
    TokenRead tokens = kernel.tokenRead();
    expect(manifest.vertices() + manifest.metadata().size(), read.countsForNode(ANY), "nodes");
    expect(manifest.edges(), read.countsForRelationship(ANY, ANY, ANY), "relationships");
    for (GraphFiles graph : manifest.graphs()) {
      if (graph.vertices() > 0) {
        for (String name : graph.labels()) {
          int label = tokens.nodeLabel(name);
          expect(graph.vertices(), read.countsForNode(label), name);
          expect(graph.edges(), read.countsForRelationship(label, ANY, ANY), name);
          expect(graph.edges(), read.countsForRelationship(ANY, ANY, label), name);
        }
      }
      if (graph.carried()) {
        try (GraphReader reader = new GraphReader(input, graph)) {
          verifyNodes(tx, graph, reader);
          verifyEdges(tx, reader);
        }
      }
    }
  }

  @SuppressWarnings("removal") // The files name nodes by their numeric ids.
  private static Node node(Transaction tx, long id) {
    return tx.getNodeById(id);
  }

  private static void verifyNodes(Transaction tx, GraphFiles graph, GraphReader reader)
      throws IOException {
    for (GraphReader.Nodes nodes; (nodes = reader.nextNodes()) != null; ) {
      for (int i = 0; i < nodes.ids().length; i++) {
        Node node = node(tx, nodes.ids()[i]);
        Set<String> labels = new HashSet<>();
        node.getLabels().forEach(label -> labels.add(label.name()));
        expect(Set.copyOf(graph.labels()), labels, "a node's labels");
        Map<String, Object> properties = new HashMap<>();
        for (int key = 0; key < graph.properties().size(); key++) {
          if (nodes.values()[i][key] != null) {
            properties.put(graph.properties().get(key), nodes.values()[i][key]);
          }
        }
        expect(properties, node.getAllProperties(), "a node's properties");
      }
    }
  }

  /** Finds each edge in the store. The counts have shown that the store holds no other. */
  private static void verifyEdges(Transaction tx, GraphReader reader) throws IOException {
    long source = -1;
    Map<Node, Map<String, Object>> outgoing = new HashMap<>();
    for (GraphReader.Edges edges; (edges = reader.nextEdges()) != null; ) {
      for (int i = 0; i < edges.sources().length; i++) {
        if (edges.sources()[i] != source) {
          source = edges.sources()[i];
          outgoing = outgoing(node(tx, source));
        }
        double weight = edges.weights()[i];
        expect(
            Double.isNaN(weight) ? Map.of() : Map.of(StoredGraph.WEIGHT, weight),
            outgoing.remove(node(tx, edges.targets()[i])),
            "an edge's properties");
      }
    }
  }

  private static Map<Node, Map<String, Object>> outgoing(Node source) {
    Map<Node, Map<String, Object>> properties = new HashMap<>();
    try (var edges = source.getRelationships(Direction.OUTGOING, () -> StoredGraph.EDGE)) {
      edges.forEach(edge -> properties.put(edge.getEndNode(), edge.getAllProperties()));
    }
    return properties;
  }

  private static void expect(Object expected, Object found, String what) {
    if (!expected.equals(found)) {
      throw new IllegalStateException(
          "The new store differs in %s: expected %s, found %s".formatted(what, expected, found));
    }
  }
}
