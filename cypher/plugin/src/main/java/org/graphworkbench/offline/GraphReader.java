package org.graphworkbench.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.graphworkbench.offline.Manifest.GraphFiles;

/**
 * Reads one graph's files, a batch at a time. Every number in them is a big-endian 64-bit word.
 *
 * <p>{@code nodes} holds each vertex's node id. {@code edges} holds the node ids of each edge's
 * ends, and its weight if the graph is weighted. {@code property-N} holds a value for each vertex:
 * a byte for the type, a word, and for text as many bytes of UTF-8 as the word says. Unlike CSV,
 * this form has no characters to escape, and lets one property mix types.
 */
final class GraphReader implements Closeable {
  private static final int BATCH = 10_000;

  /** Nodes, each with a value or null for each of the graph's properties. */
  record Nodes(long[] ids, Object[][] values) {}

  /** Edges, whose weight is NaN where they have none. */
  record Edges(long[] sources, long[] targets, double[] weights) {}

  private final GraphFiles graph;
  private final List<DataInputStream> opened = new ArrayList<>();
  private final List<DataInputStream> properties = new ArrayList<>();
  private final DataInputStream nodes;
  private final DataInputStream edges;
  private long nodesLeft;
  private long edgesLeft;

  GraphReader(Path input, GraphFiles graph) throws IOException {
    this.graph = graph;
    Path folder = input.resolve(graph.folder());
    nodes = open(folder.resolve("nodes"));
    edges = open(folder.resolve("edges"));
    for (int key = 0; key < graph.properties().size(); key++) {
      properties.add(open(folder.resolve("property-" + key)));
    }
    nodesLeft = graph.vertices();
    edgesLeft = graph.edges();
  }

  /** Returns the next nodes, or null after the last. */
  Nodes nextNodes() throws IOException {
    int count = (int) Math.min(BATCH, nodesLeft);
    nodesLeft -= count;
    Nodes batch = new Nodes(new long[count], new Object[count][properties.size()]);
    for (int node = 0; node < count; node++) {
      batch.ids[node] = nodes.readLong();
      for (int key = 0; key < properties.size(); key++) {
        batch.values[node][key] = value(properties.get(key));
      }
    }
    return count == 0 ? null : batch;
  }

  /** Returns the next edges, or null after the last. */
  Edges nextEdges() throws IOException {
    int count = (int) Math.min(BATCH, edgesLeft);
    edgesLeft -= count;
    ByteBuffer words = ByteBuffer.wrap(edges.readNBytes(count * (graph.weighted() ? 24 : 16)));
    Edges batch = new Edges(new long[count], new long[count], new double[count]);
    for (int edge = 0; edge < count; edge++) {
      batch.sources[edge] = words.getLong();
      batch.targets[edge] = words.getLong();
      batch.weights[edge] = graph.weighted() ? words.getDouble() : Double.NaN;
    }
    return count == 0 ? null : batch;
  }

  @Override
  public void close() throws IOException {
    for (DataInputStream stream : opened) {
      stream.close();
    }
  }

  private DataInputStream open(Path file) throws IOException {
    opened.add(new DataInputStream(new BufferedInputStream(Files.newInputStream(file))));
    return opened.get(opened.size() - 1);
  }

  private static Object value(DataInputStream column) throws IOException {
    byte type = column.readByte();
    long word = column.readLong();
    return switch (type) {
      case 'n' -> null;
      case 'b' -> word != 0;
      case 'i' -> word;
      case 'f' -> Double.longBitsToDouble(word);
      case 't' -> new String(column.readNBytes(Math.toIntExact(word)), UTF_8);
      default -> throw new IOException("A property has the unknown type " + type);
    };
  }
}
