package org.graphworkbench.projection;

import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/**
 * Element ids, as one prefix and each node's numeric id. They are ordered as their texts are, but
 * no text is made, kept or compared for that.
 *
 * @param nodes the numeric ids, in the order of their digits: 1, 10, 2
 */
record ElementIds(String prefix, long[] nodes) implements Ids {
  private static final int MAX_DIGITS = 16;
  private static final long[] POWERS =
      LongStream.iterate(1, p -> 10 * p).limit(MAX_DIGITS + 1).toArray();
  private static final int LENGTH_BITS = 5;

  /** Returns the nodes' ids, or null if this server's element ids do not have the usual form. */
  static ElementIds of(long[] nodes, LongFunction<String> elementId) {
    String first = nodes.length == 0 ? "" : elementId.apply(nodes[0]);
    String prefix = first.substring(0, first.lastIndexOf(':') + 1);
    long greatest = Arrays.stream(nodes).max().orElse(0);
    if (nodes.length > 0
        && (greatest >= POWERS[MAX_DIGITS]
            || !elementId.apply(greatest).equals(prefix + greatest))) {
      return null;
    }
    long[] sorted = Arrays.stream(nodes).map(ElementIds::sortKey).toArray();
    Arrays.sort(sorted);
    Arrays.setAll(sorted, rank -> node(sorted[rank]));
    return new ElementIds(prefix, sorted);
  }

  @Override
  public int size() {
    return nodes.length;
  }

  @Override
  public Object get(int rank) {
    return prefix + nodes[rank];
  }

  @Override
  public int rank(Object id) {
    String wanted = id.toString();
    int low = 0;
    int high = nodes.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = (prefix + nodes[middle]).compareTo(wanted);
      if (order == 0) {
        return middle;
      }
      low = order < 0 ? middle + 1 : low;
      high = order < 0 ? high : middle - 1;
    }
    return -1;
  }

  /** Returns 0, since {@link Vertices} holds and counts the same array. */
  @Override
  public long bytes() {
    return 0;
  }

  /** Returns the digits padded with zeros on the right, followed by how many digits there were. */
  private static long sortKey(long node) {
    int digits = 1;
    while (node >= POWERS[digits]) {
      digits++;
    }
    return node * POWERS[MAX_DIGITS - digits] << LENGTH_BITS | digits;
  }

  private static long node(long sortKey) {
    int digits = (int) (sortKey & (1 << LENGTH_BITS) - 1);
    return (sortKey >> LENGTH_BITS) / POWERS[MAX_DIGITS - digits];
  }
}
