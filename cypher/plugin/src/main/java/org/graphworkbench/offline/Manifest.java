package org.graphworkbench.offline;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Everything that the new store must hold, as the Python client describes it.
 *
 * @param nodeIdGaps whether some node id below the greatest one is unused
 */
record Manifest(
    List<GraphFiles> graphs,
    List<MetadataNode> metadata,
    List<SchemaRule> indexes,
    List<SchemaRule> constraints,
    boolean nodeIdGaps) {

  /**
   * One graph, whose files {@link GraphReader} reads.
   *
   * @param properties the names of the nodes' properties, in the order of their files
   * @param carried whether the graph comes from the old store
   */
  record GraphFiles(
      String folder,
      List<String> labels,
      List<String> properties,
      long vertices,
      long edges,
      boolean weighted,
      boolean carried) {}

  /**
   * A catalog entry or a tombstone.
   *
   * @param times further properties, each a date and time in ISO 8601
   */
  record MetadataNode(String label, Map<String, Object> properties, Map<String, String> times) {}

  /** An index or a uniqueness constraint. */
  record SchemaRule(String name, String label, String property) {}

  static Manifest read(Path file) throws IOException {
    return new ObjectMapper()
        .enable(DeserializationFeature.USE_LONG_FOR_INTS)
        .readValue(file.toFile(), Manifest.class);
  }

  long vertices() {
    return graphs.stream().mapToLong(GraphFiles::vertices).sum();
  }

  long edges() {
    return graphs.stream().mapToLong(GraphFiles::edges).sum();
  }
}
