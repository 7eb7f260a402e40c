package org.graphworkbench.projection;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.graph.Edges;
import org.graphworkbench.kernels.graph.Graph;

/**
 * The arrays of an uploaded graph, which arrive in parts. They are its ascending ids, and its edges
 * as compressed sparse rows of ranks. Numbers are little-endian, and text ids come as lists.
 */
public final class UploadedArrays {
  /** The names by which a client says which array a part belongs to. */
  public enum Name {
    IDS,
    OFFSETS,
    TARGETS,
    WEIGHTS
  }

  /**
   * What a client declares before it sends anything, so that the memory can be reserved.
   *
   * @param idCharacters the total length of the ids; null if they are integers
   */
  public record Header(
      long vertices, long edges, Long idCharacters, boolean directed, boolean weighted) {

    /** Returns the peak heap use of the arrays and of the projection that is built from them. */
    long bytesToBuild() {
      long ids =
          idCharacters == null ? 8 * vertices : Ids.Texts.bytesToHold(vertices, idCharacters);
      return ids
          + 4 * vertices
          + (weighted ? 16 : 8) * edges
          + Graph.bytesToBuild(vertices, edges, directed, weighted);
    }
  }

  private final boolean directed;
  private final Ids ids;
  private final int[] offsets;
  private final int[] targets;
  private final double[] weights;
  private final Map<Name, Integer> received = new EnumMap<>(Name.class);

  UploadedArrays(Header header) {
    int vertices = (int) header.vertices();
    int edges = (int) header.edges();
    directed = header.directed();
    ids =
        header.idCharacters() == null
            ? new Ids.Integers(new long[vertices])
            : new Ids.Texts(new String[vertices]);
    offsets = new int[vertices + 1];
    targets = new int[edges];
    weights = header.weighted() ? new double[edges] : null;
  }

  /** Copies a part into its array. Returns false if an earlier part of that array is missing. */
  boolean add(Name name, int start, Object values) {
    if (start > received.getOrDefault(name, 0)) {
      return false;
    }
    int count =
        values instanceof byte[] bytes
            ? copy(name, start, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN))
            : copy((List<?>) values, start);
    received.merge(name, start + count, Math::max);
    return true;
  }

  boolean isComplete() {
    return received.getOrDefault(Name.IDS, 0) == ids.size()
        && received.getOrDefault(Name.OFFSETS, 0) == offsets.length
        && received.getOrDefault(Name.TARGETS, 0) == targets.length
        && (weights == null || received.getOrDefault(Name.WEIGHTS, 0) == weights.length);
  }

  Projection project(Job job) {
    int[] sources = new int[targets.length];
    for (int rank = 0; rank < ids.size(); rank++) {
      Arrays.fill(sources, offsets[rank], offsets[rank + 1], rank);
    }
    Edges edges = new Edges(ids.size(), targets.length, sources, targets, weights);
    return Projection.of(ids, edges, directed, job);
  }

  private int copy(Name name, int start, ByteBuffer part) {
    int count = part.remaining() / (name == Name.IDS || name == Name.WEIGHTS ? 8 : 4);
    switch (name) {
      case IDS -> part.asLongBuffer().get(((Ids.Integers) ids).sorted(), start, count);
      case OFFSETS -> part.asIntBuffer().get(offsets, start, count);
      case TARGETS -> part.asIntBuffer().get(targets, start, count);
      case WEIGHTS -> part.asDoubleBuffer().get(weights, start, count);
    }
    return count;
  }

  private int copy(List<?> texts, int start) {
    System.arraycopy(texts.toArray(), 0, ((Ids.Texts) ids).sorted(), start, texts.size());
    return texts.size();
  }
}
