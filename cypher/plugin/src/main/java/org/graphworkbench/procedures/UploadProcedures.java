package org.graphworkbench.procedures;

import java.util.Locale;
import java.util.Map;
import org.graphworkbench.projection.UploadedArrays;
import org.graphworkbench.projection.UploadedGraph;
import org.graphworkbench.projection.Uploads;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/**
 * The internal procedures with which the Python client sends a graph that is not stored. They write
 * nothing, so they work on a read-only database. None of them is public.
 */
public final class UploadProcedures extends Procedures {
  /**
   * Reserves the memory for a graph.
   *
   * @param options those of the measure that will follow
   */
  @Procedure(name = "workbench.internal.beginUpload", mode = Mode.READ)
  @Description(PRIVATE)
  public void beginUpload(
      @Name("protocol") long protocol,
      @Name("graph") Object graph,
      @Name("header") Map<String, Object> header,
      @Name("options") Map<String, Object> options) {
    checkProtocol(protocol);
    Options checked = new Options(options, Options.STATS_KEYS);
    UploadedArrays.Header declared =
        new UploadedArrays.Header(
            (Long) header.get("vertices"),
            (Long) header.get("edges"),
            (Long) header.get("idCharacters"),
            (Boolean) header.get("directed"),
            checked.weighted());
    try (TransactionJob job = new TransactionJob(kernel, checked.threads())) {
      Uploads.begin(store(), (UploadedGraph) GraphArgument.parse(graph), declared, job);
    }
  }

  /** Adds the values from position {@code start} on to one of the graph's arrays. */
  @Procedure(name = "workbench.internal.uploadPart", mode = Mode.READ)
  @Description(PRIVATE)
  public void uploadPart(
      @Name("protocol") long protocol,
      @Name("graph") Object graph,
      @Name("weighted") boolean weighted,
      @Name("array") String array,
      @Name("start") long start,
      @Name("values") Object values) {
    checkProtocol(protocol);
    UploadedArrays.Name name = UploadedArrays.Name.valueOf(array.toUpperCase(Locale.ROOT));
    Uploads.add(
        store(),
        (UploadedGraph) GraphArgument.parse(graph),
        weighted,
        name,
        Math.toIntExact(start),
        values);
  }

  @Procedure(name = "workbench.internal.releaseUpload", mode = Mode.READ)
  @Description(PRIVATE)
  public void releaseUpload(
      @Name("protocol") long protocol,
      @Name("graph") Object graph,
      @Name("weighted") boolean weighted) {
    checkProtocol(protocol);
    Uploads.release(store(), (UploadedGraph) GraphArgument.parse(graph), weighted);
  }
}
