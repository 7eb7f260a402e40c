package org.graphworkbench.projection;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.graphworkbench.kernels.execution.Job;

/**
 * The distinct keys among many, and a rank for each. Keys that lie close together, as node ids
 * mostly do, index a table, which is several times faster than a hash.
 */
final class KeyRanks {
  private static final int HASH_BYTES_PER_KEY = 72;

  private final long least;
  private final int[] table;
  private final LongIntHashMap hash = new LongIntHashMap();

  /** Finds the distinct keys, and tells {@code memory} the bytes that it is about to hold. */
  KeyRanks(List<long[]> batches, LongConsumer memory, Job job) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    long count = 0;
    for (long[] keys : batches) {
      for (long key : keys) {
        min = Math.min(min, key);
        max = Math.max(max, key);
      }
      count += keys.length;
    }
    least = min;
    long span = max - min; // An overflow makes this negative.
    boolean dense = count > 0 && span >= 0 && span < Math.min(4 * count + 1024, 1 << 30);
    memory.accept(dense ? 4 * span : 0);
    table = dense ? new int[(int) span + 1] : null;
    for (long[] keys : batches) {
      job.checkCancelled();
      if (!dense) {
        memory.accept((long) HASH_BYTES_PER_KEY * (hash.size() + keys.length));
      }
      for (long key : keys) {
        put(key, 1);
      }
    }
  }

  /** Returns the keys in ascending order. Call this before {@link #assign}. */
  long[] distinct() {
    if (table == null) {
      return hash.keySet().toSortedArray();
    }
    return IntStream.range(0, table.length)
        .filter(i -> table[i] > 0)
        .mapToLong(i -> least + i)
        .toArray();
  }

  /** Gives each key its position in this order as its rank. */
  void assign(long[] order) {
    for (int rank = 0; rank < order.length; rank++) {
      put(order[rank], rank);
    }
  }

  int of(long key) {
    return table == null ? hash.get(key) : table[(int) (key - least)];
  }

  long bytes() {
    return table == null ? (long) HASH_BYTES_PER_KEY * hash.size() : 4L * table.length;
  }

  private void put(long key, int value) {
    if (table == null) {
      hash.put(key, value);
    } else {
      table[(int) (key - least)] = value;
    }
  }
}
