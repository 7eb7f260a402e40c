package org.graphworkbench.projection;

import java.util.Arrays;
import java.util.Comparator;

/**
 * The ids of a graph's vertices in ascending order: all integers, or all text. A vertex's position
 * in this order is its rank, which is the same on every server that holds the graph.
 */
public sealed interface Ids permits Ids.Integers, Ids.Texts, ElementIds {
  int size();

  /** Returns the id of a rank, as a Long or a String. */
  Object get(int rank);

  /**
   * Returns the rank of an id that is given as a number or as text, or a negative number if there
   * is no such id.
   */
  int rank(Object id);

  long bytes();

  record Integers(long[] sorted) implements Ids {
    @Override
    public int size() {
      return sorted.length;
    }

    @Override
    public Object get(int rank) {
      return sorted[rank];
    }

    @Override
    public int rank(Object id) {
      if (id instanceof Long number) {
        return Arrays.binarySearch(sorted, number);
      }
      try {
        long number = Long.parseLong(id.toString());
        // "007" is not the vertex 7.
        return Long.toString(number).equals(id) ? Arrays.binarySearch(sorted, number) : -1;
      } catch (NumberFormatException notAnInteger) {
        return -1;
      }
    }

    @Override
    public long bytes() {
      return 8L * sorted.length;
    }
  }

  record Texts(String[] sorted) implements Ids {
    /**
     * Orders strings by their UTF-8 bytes. String.compareTo differs from that order at surrogates.
     */
    static final Comparator<String> ORDER =
        (a, b) -> {
          for (int i = 0, end = Math.min(a.length(), b.length()); i < end; i++) {
            if (a.charAt(i) != b.charAt(i)) {
              return a.codePointAt(i) - b.codePointAt(i);
            }
          }
          return a.length() - b.length();
        };

    /** Sorts the array in {@link #ORDER}, and returns it. */
    static String[] sort(String[] texts) {
      // The natural order is quicker, and the same for texts in Latin-1.
      boolean latin = Arrays.stream(texts).allMatch(text -> textBytes(text) == text.length());
      Arrays.sort(texts, latin ? Comparator.naturalOrder() : ORDER);
      return texts;
    }

    @Override
    public int size() {
      return sorted.length;
    }

    @Override
    public Object get(int rank) {
      return sorted[rank];
    }

    @Override
    public int rank(Object id) {
      return Arrays.binarySearch(sorted, id.toString(), ORDER);
    }

    @Override
    public long bytes() {
      return bytesToHold(sorted.length, 0)
          + Arrays.stream(sorted).mapToLong(Texts::textBytes).sum();
    }

    /** The JVM stores a text in one byte for each character if all are in Latin-1, else in two. */
    static long textBytes(String text) {
      for (int i = 0; i < text.length(); i++) {
        if (text.charAt(i) > 0xff) {
          return 2L * text.length();
        }
      }
      return text.length();
    }

    static long bytesToHold(long ids, long characters) {
      return 52 * ids + 2 * characters;
    }
  }
}
