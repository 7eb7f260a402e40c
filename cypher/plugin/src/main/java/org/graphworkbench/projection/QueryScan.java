package org.graphworkbench.projection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.graphworkbench.kernels.execution.Job;
import org.graphworkbench.kernels.graph.Edges;
import org.neo4j.graphdb.QueryStatistics;
import org.neo4j.kernel.impl.query.QuerySubscriber;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;

/**
 * Reads the rows of a query into an edge list.
 *
 * <p>While the query runs, each end is only stored as a key of 64 bits: a node's numeric id, an
 * integer, or the number of a text in the order of appearance. The keys are turned into ranks
 * afterwards, in tight loops.
 */
final class QueryScan implements QuerySubscriber {
  static final String EXAMPLE =
      "End it as in: RETURN a AS source, b AS target. These are nodes, or plain ids.";

  /**
   * The vertices and edges that a query returned.
   *
   * @param edges with weights if they were read, where NaN stands for anything but a number
   * @param ofNodes whether the vertices are nodes, rather than plain ids
   * @param returnsWeight whether the query has the column, even if it was not read
   */
  record Rows(Vertices vertices, Edges edges, boolean ofNodes, boolean returnsWeight) {
    long edgeBytes() {
      return (edges.weights() == null ? 8L : 16L) * edges.count();
    }
  }

  private enum Kind {
    NODE("a node"),
    INTEGER("an integer"),
    TEXT("text");

    final String phrase;

    Kind(String phrase) {
      this.phrase = phrase;
    }
  }

  private final int sourceColumn;
  private final int targetColumn;
  private final int weightColumn;
  private final Job job;
  private final LongConsumer memory;

  private final TextKeys textKeys;
  private final List<RowBatch> batches = new ArrayList<>();
  private RowBatch batch;
  private long rowCount;
  private Kind kind;
  private boolean hasTarget;
  private WorkbenchException fault;
  private Throwable error;

  private QueryScan(List<String> columns, boolean withWeights, Job job, LongConsumer memory) {
    sourceColumn = columns.indexOf("source");
    targetColumn = columns.indexOf("target");
    textKeys = new TextKeys(job.threads() > 1);
    weightColumn = withWeights ? columns.indexOf(StoredGraph.WEIGHT) : -1;
    this.job = job;
    this.memory = memory;
  }

  /**
   * Runs the query.
   *
   * @param withWeights whether to read the weights, if the query returns any
   * @param memory is told the bytes that the scan is about to hold, and may refuse by an exception
   */
  static Rows read(
      Store store,
      QueryGraph graph,
      ReadOnlyQuery query,
      boolean withWeights,
      Job job,
      LongConsumer memory) {
    List<String> columns = query.columns();
    QueryScan scan = new QueryScan(columns, withWeights, job, memory);
    job.beginPhase("running the query");
    query.run(scan, scan::nextBatch, () -> scan.error);
    scan.endBatch();
    scan.textKeys.await();
    job.beginPhase("projecting the query's rows");
    return scan.ranked(store, graph, columns.contains(StoredGraph.WEIGHT));
  }

  /** Fails unless the columns include both ends of an edge. */
  static void checkColumns(List<String> columns) {
    for (String needed : List.of("source", "target")) {
      if (!columns.contains(needed)) {
        throw WorkbenchException.usage(
            "The query returns no column \"%s\". It returns: %s."
                .formatted(needed, columns.isEmpty() ? "nothing" : String.join(", ", columns)),
            EXAMPLE);
      }
    }
  }

  /** Makes room for more rows, and returns how many fit. */
  private int nextBatch() {
    endBatch();
    Store.checkSize(0, rowCount + RowBatch.ROWS);
    batch = new RowBatch(weightColumn >= 0);
    batches.add(batch);
    memory.accept(bytes());
    return RowBatch.ROWS;
  }

  private void endBatch() {
    if (fault != null) {
      throw fault;
    }
    job.checkCancelled();
    if (batch != null) {
      batch.close(textKeys);
    }
  }

  /** Returns the bytes of the rows so far, as keys and as the ranks that will replace those. */
  private long bytes() {
    return (weightColumn < 0 ? 24L : 40L) * RowBatch.ROWS * batches.size() + textKeys.bytes();
  }

  @Override
  public void onField(int column, AnyValue value) {
    if (column == sourceColumn) {
      readEnd(0, value, "source");
    } else if (column == targetColumn) {
      hasTarget = value != Values.NO_VALUE;
      if (hasTarget) {
        readEnd(1, value, "target");
      }
    } else if (column == weightColumn) {
      batch.weights[batch.rows] =
          value instanceof NumberValue number ? number.doubleValue() : Double.NaN;
    }
  }

  @Override
  public void onRecordCompleted() {
    rowCount++;
    batch.endRow(hasTarget);
  }

  private void readEnd(int end, AnyValue value, String column) {
    Kind found;
    if (value instanceof VirtualNodeValue node && node.id() >= 0) {
      found = Kind.NODE;
      batch.keys[2 * batch.rows + end] = node.id();
    } else if (value instanceof IntegralValue integer) {
      found = Kind.INTEGER;
      batch.keys[2 * batch.rows + end] = integer.longValue();
    } else if (value instanceof TextValue text) {
      found = Kind.TEXT;
      batch.setText(end, text);
    } else {
      refuse(value, column);
      return;
    }
    if (found != kind) {
      adopt(found, column);
    }
  }

  private void adopt(Kind found, String column) {
    if (kind == null) {
      kind = found;
      return;
    }
    fail(
        column,
        found.phrase + ", but the first source is " + kind.phrase,
        "Return only nodes, only integers or only text. toString() makes text of an integer.");
  }

  private void refuse(AnyValue value, String column) {
    if (value == Values.NO_VALUE) {
      fail(
          column,
          "null",
          "Leave such rows out with WHERE, and check the spelling of the property. Only a target"
              + " may be null, which leaves the source a lone vertex.");
    } else {
      String shown =
          value instanceof Value plain
              ? plain.prettyPrint()
              : value instanceof VirtualNodeValue
                  ? "a virtual node"
                  : "of the type " + value.getTypeName();
      fail(
          column,
          shown,
          "Return a stored node, an integer or text. toInteger() and toString() convert other"
              + " values, and UNWIND makes a row of each item in a list.");
    }
  }

  private void fail(String column, String what, String remedy) {
    if (fault == null) {
      String cause = "The %s in row %,d of the query is %s.".formatted(column, rowCount + 1, what);
      fault = WorkbenchException.input(cause, remedy);
    }
  }

  private Rows ranked(Store store, QueryGraph graph, boolean returnsWeight) {
    boolean ofNodes = kind == null || kind == Kind.NODE;
    if (!ofNodes && graph.idProperty() != null) {
      throw WorkbenchException.usage(
          "The query returns plain ids, which have no property \"%s\"."
              .formatted(graph.idProperty()),
          "Return nodes, or leave out --id-property (in Cypher, idProperty).");
    }
    long held = bytes();
    List<long[]> keys = batches.stream().map(rows -> rows.keys).toList();
    KeyRanks ranks = new KeyRanks(keys, more -> memory.accept(held + more), job);
    Vertices vertices = ofNodes ? nodes(store, graph, ranks, held) : plainIds(ranks);
    return new Rows(vertices, edges(vertices.size(), ranks), ofNodes, returnsWeight);
  }

  private Edges edges(int vertices, KeyRanks ranks) {
    int count = batches.stream().mapToInt(rows -> rows.edges).sum();
    int[] sources = new int[count];
    int[] targets = new int[count];
    double[] weights = weightColumn < 0 ? null : new double[count];
    int edge = 0;
    for (RowBatch rows : batches) {
      job.checkCancelled();
      for (int row = 0; row < rows.rows; row++) {
        if (rows.isEdge(row)) {
          sources[edge] = ranks.of(rows.keys[2 * row]);
          targets[edge] = ranks.of(rows.keys[2 * row + 1]);
          if (weights != null) {
            weights[edge] = rows.weights[row];
          }
          edge++;
        }
      }
    }
    return new Edges(vertices, count, sources, targets, weights);
  }

  private Vertices nodes(Store store, QueryGraph graph, KeyRanks ranks, long held) {
    long[] nodes = ranks.distinct();
    long longIds = 0;
    while (true) {
      memory.accept(
          held + ranks.bytes() + (long) VertexScan.BYTES_PER_VERTEX * nodes.length + longIds);
      try {
        Vertices vertices =
            VertexScan.named(store, nodes.clone(), graph.idProperty(), longIds, job);
        if (vertices.size() < nodes.length) {
          throw WorkbenchException.input(
              "A node that the query returned was deleted meanwhile.", "Try again.");
        }
        ranks.assign(vertices.nodes());
        return vertices;
      } catch (VertexScan.LongIdsException more) {
        longIds = more.bytes;
      }
    }
  }

  private Vertices plainIds(KeyRanks ranks) {
    long[] keys = ranks.distinct();
    if (kind == Kind.INTEGER) {
      ranks.assign(keys);
      return new Vertices(new Ids.Integers(keys), new long[0]);
    }
    String[] sorted = textKeys.sorted();
    ranks.assign(textKeys.keysOf(sorted));
    return new Vertices(new Ids.Texts(sorted), new long[0]);
  }

  @Override
  public void onError(Throwable failure) {
    error = error == null ? failure : error;
  }

  @Override
  public void onResult(int columns) {}

  @Override
  public void onRecord() {}

  @Override
  public void onResultCompleted(QueryStatistics statistics) {}
}
