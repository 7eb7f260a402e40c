package org.graphworkbench.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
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

  private static final int BATCH_ROWS = 4096;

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

  /** The keys of the edges' ends, a source before its target. Only the last may have room left. */
  private final List<long[]> batches = new ArrayList<>();

  private final List<double[]> weightBatches = new ArrayList<>();
  private final LongArrayList loneVertices = new LongArrayList();
  private final Map<String, Integer> texts = new HashMap<>();
  private long[] ends = new long[0];
  private double[] weights;
  private int filled;
  private long textBytes;
  private long rowCount;
  private Kind kind;
  private AnyValue lastSource;
  private AnyValue lastTarget;
  private long source;
  private long target;
  private double weight;
  private boolean lone;
  private WorkbenchException fault;
  private Throwable error;

  private QueryScan(List<String> columns, boolean withWeights, Job job, LongConsumer memory) {
    sourceColumn = columns.indexOf("source");
    targetColumn = columns.indexOf("target");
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
    scan.check();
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
    check();
    if (filled == ends.length) {
      Store.checkSize(0, edgeCount() + BATCH_ROWS);
      ends = new long[2 * BATCH_ROWS];
      batches.add(ends);
      filled = 0;
      if (weightColumn >= 0) {
        weights = new double[BATCH_ROWS];
        weightBatches.add(weights);
      }
    }
    memory.accept(bytes());
    return (ends.length - filled) / 2;
  }

  private void check() {
    if (fault != null) {
      throw fault;
    }
    job.checkCancelled();
  }

  private long edgeCount() {
    return (long) BATCH_ROWS * batches.size() - (ends.length - filled) / 2;
  }

  /** Returns the bytes of the rows so far, as keys and as the ranks that will replace those. */
  private long bytes() {
    return (weightColumn < 0 ? 24L : 40L) * BATCH_ROWS * batches.size()
        + 20L * loneVertices.size()
        + 3 * Ids.Texts.bytesToHold(texts.size(), 0)
        + textBytes;
  }

  @Override
  public void onField(int column, AnyValue value) {
    if (column == sourceColumn) {
      source = repeats(value, lastSource) ? source : key(value, "source");
      lastSource = value;
    } else if (column == targetColumn) {
      lone = value == Values.NO_VALUE;
      target = lone || repeats(value, lastTarget) ? target : key(value, "target");
      lastTarget = value;
    } else if (column == weightColumn) {
      weight = value instanceof NumberValue number ? number.doubleValue() : Double.NaN;
    }
  }

  @Override
  public void onRecordCompleted() {
    rowCount++;
    if (lone) {
      loneVertices.add(source);
      return;
    }
    if (weights != null) {
      weights[filled / 2] = weight;
    }
    ends[filled++] = source;
    ends[filled++] = target;
  }

  /** An expansion gives one end many times in a row, and to compare a text saves looking it up. */
  private static boolean repeats(AnyValue value, AnyValue last) {
    return value instanceof TextValue text && last instanceof TextValue other && text.equals(other);
  }

  private long key(AnyValue value, String column) {
    Kind found;
    long key;
    if (value instanceof VirtualNodeValue node && node.id() >= 0) {
      found = Kind.NODE;
      key = node.id();
    } else if (value instanceof IntegralValue integer) {
      found = Kind.INTEGER;
      key = integer.longValue();
    } else if (value instanceof TextValue text) {
      found = Kind.TEXT;
      key = number(text.stringValue());
    } else {
      refuse(value, column);
      return 0;
    }
    if (found != kind) {
      adopt(found, column);
    }
    return key;
  }

  private int number(String text) {
    Integer number = texts.get(text);
    if (number == null) {
      number = texts.size();
      texts.put(text, number);
      textBytes += Ids.Texts.textBytes(text);
    }
    return number;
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
    int count = (int) edgeCount();
    if (!batches.isEmpty()) {
      batches.set(batches.size() - 1, Arrays.copyOf(ends, filled));
    }
    List<long[]> allKeys = new ArrayList<>(batches);
    allKeys.add(loneVertices.toArray());
    long held = bytes();
    KeyRanks ranks = new KeyRanks(allKeys, more -> memory.accept(held + more), job);
    Vertices vertices = ofNodes ? nodes(store, graph, ranks, held) : plainIds(ranks);
    int[] sources = new int[count];
    int[] targets = new int[count];
    double[] allWeights = weightColumn < 0 ? null : new double[count];
    for (int b = 0; b < batches.size(); b++) {
      job.checkCancelled();
      long[] keys = batches.get(b);
      for (int i = 0, e = b * BATCH_ROWS; i < keys.length; i += 2, e++) {
        sources[e] = ranks.of(keys[i]);
        targets[e] = ranks.of(keys[i + 1]);
      }
      if (allWeights != null) {
        System.arraycopy(weightBatches.get(b), 0, allWeights, b * BATCH_ROWS, keys.length / 2);
      }
    }
    Edges edges = new Edges(vertices.size(), count, sources, targets, allWeights);
    return new Rows(vertices, edges, ofNodes, returnsWeight);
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
    String[] sorted = texts.keySet().toArray(String[]::new);
    Arrays.sort(sorted, Ids.Texts.ORDER);
    ranks.assign(Arrays.stream(sorted).mapToLong(texts::get).toArray());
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
