package org.graphworkbench.projection;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.graphworkbench.kernels.graph.Edges;
import org.graphworkbench.kernels.graph.Graph;
import org.graphworkbench.kernels.graph.GraphEncoder;

/**
 * The SHA-256 digest of a graph's canonical form, which the manual defines with the stored form.
 * Repeated edges are not merged, so that one added by hand changes the fingerprint.
 */
final class Fingerprint {
  private final MessageDigest digest;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every Java has SHA-256", impossible);
    }
  }

  static String of(Ids ids, Edges edges, boolean directed) {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.putLong(directed ? 1 : 0);
    fingerprint.putLong(ids instanceof Ids.Integers ? 0 : 1);
    fingerprint.putLong(edges.weights() != null ? 1 : 0);
    fingerprint.putLong(ids.size());
    fingerprint.putLong(edges.count());
    fingerprint.ids(ids);
    fingerprint.edges(edges, directed);
    fingerprint.flush();
    return HexFormat.of().formatHex(fingerprint.digest.digest());
  }

  /**
   * Returns the digest of a projection, which needs no sorting. Such digests are comparable only
   * within one release.
   */
  static String of(Ids ids, Graph graph) {
    Fingerprint fingerprint = new Fingerprint();
    fingerprint.putLong(ids instanceof Ids.Integers ? 0 : 1);
    fingerprint.ids(ids);
    fingerprint.flush();
    GraphEncoder.write(graph, fingerprint.digest::update);
    return HexFormat.of().formatHex(fingerprint.digest.digest());
  }

  private void ids(Ids ids) {
    for (int rank = 0; rank < ids.size(); rank++) {
      if (ids.get(rank) instanceof String text) {
        byte[] bytes = text.getBytes(UTF_8);
        putLong(bytes.length);
        flush();
        digest.update(bytes);
      } else {
        putLong((Long) ids.get(rank));
      }
    }
  }

  private void edges(Edges edges, boolean directed) {
    long[] pairs = new long[edges.count()];
    Arrays.setAll(pairs, e -> pair(edges, e, directed));
    Arrays.sort(pairs);
    Arrays.stream(pairs).forEach(this::putLong);
    if (edges.weights() != null) {
      long[] bits = new long[pairs.length];
      for (int e = 0; e < pairs.length; e++) {
        // Adding zero turns -0.0 into 0.0, and doubleToLongBits has one pattern for every NaN.
        bits[Arrays.binarySearch(pairs, pair(edges, e, directed))] =
            Double.doubleToLongBits(edges.weights()[e] + 0.0);
      }
      Arrays.stream(bits).forEach(this::putLong);
    }
  }

  private static long pair(Edges edges, int e, boolean directed) {
    long source = edges.sources()[e];
    long target = edges.targets()[e];
    return directed || source <= target ? source << 32 | target : target << 32 | source;
  }

  private void putLong(long value) {
    if (!buffer.hasRemaining()) {
      flush();
    }
    buffer.putLong(value);
  }

  private void flush() {
    digest.update(buffer.flip());
    buffer.clear();
  }
}
