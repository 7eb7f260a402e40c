package org.graphworkbench.projection;

import java.util.Arrays;
import org.neo4j.values.storable.TextValue;

/** Consecutive rows of a query, with each end as a key of 64 bits. */
final class RowBatch {
  static final int ROWS = 4096;

  /** A source before its target. A row with no target has its source twice. */
  long[] keys = new long[2 * ROWS];

  /** The ends if they are texts, until {@link TextKeys} is given them. */
  TextValue[] texts;

  /** This is null unless the weights are read. */
  final double[] weights;

  /** Which rows have no target; null if all have one. */
  private boolean[] lone;

  int rows;
  int edges;

  RowBatch(boolean weighted) {
    weights = weighted ? new double[ROWS] : null;
  }

  void setText(int end, TextValue text) {
    if (texts == null) {
      texts = new TextValue[2 * ROWS];
    }
    texts[2 * rows + end] = text;
  }

  void endRow(boolean hasTarget) {
    if (hasTarget) {
      edges++;
    } else {
      lone = lone == null ? new boolean[ROWS] : lone;
      lone[rows] = true;
      keys[2 * rows + 1] = keys[2 * rows];
      if (texts != null) {
        texts[2 * rows + 1] = texts[2 * rows];
      }
    }
    rows++;
  }

  boolean isEdge(int row) {
    return lone == null || !lone[row];
  }

  /** Ends the batch, and hands over any texts to be turned into keys. */
  void close(TextKeys textKeys) {
    keys = rows == ROWS ? keys : Arrays.copyOf(keys, 2 * rows);
    if (texts != null) {
      textKeys.submit(texts, keys);
      texts = null;
    }
  }
}
