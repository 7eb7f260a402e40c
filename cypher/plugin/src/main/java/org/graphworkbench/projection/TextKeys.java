package org.graphworkbench.projection;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;
import org.neo4j.values.storable.TextValue;

/**
 * Numbers texts in the order in which they first appear. Decoding and hashing them takes about half
 * as long as a query takes to produce them, so a second thread does one batch during the next.
 */
final class TextKeys {
  private final Map<String, Integer> numbers = new HashMap<>();
  private final boolean parallel;
  private ForkJoinTask<?> running;
  private volatile long bytes;

  TextKeys(boolean parallel) {
    this.parallel = parallel;
  }

  /** Begins to put the number of each text at its position among the keys. */
  void submit(TextValue[] texts, long[] keys) {
    await();
    if (parallel) {
      running = ForkJoinTask.adapt(() -> number(texts, keys)).fork();
    } else {
      number(texts, keys);
    }
  }

  /** Returns the heap that the distinct texts hold so far, with their table and their sorting. */
  long bytes() {
    return bytes;
  }

  /** Returns the distinct texts in ascending order, once all that were submitted have keys. */
  String[] sorted() {
    await();
    return Ids.Texts.sort(numbers.keySet().toArray(String[]::new));
  }

  long[] keysOf(String[] texts) {
    return Arrays.stream(texts).mapToLong(numbers::get).toArray();
  }

  void await() {
    if (running != null) {
      running.join(); // If the pool is busy, this thread does the work itself.
    }
  }

  private void number(TextValue[] texts, long[] keys) {
    long added = 0;
    for (int i = 0; i < keys.length; i++) {
      // An expansion gives one end many times in a row, and comparing is quicker than looking up.
      if (i >= 2 && texts[i].equals(texts[i - 2])) {
        keys[i] = keys[i - 2];
        continue;
      }
      String text = texts[i].stringValue();
      Integer number = numbers.get(text);
      if (number == null) {
        number = numbers.size();
        numbers.put(text, number);
        added += 3 * Ids.Texts.bytesToHold(1, 0) + Ids.Texts.textBytes(text);
      }
      keys[i] = number;
    }
    bytes += added;
  }
}
