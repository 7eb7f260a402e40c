package org.graphworkbench.procedures;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Collects the texts that a mistyped name may stand for. near_matches.py is the client's
 * counterpart.
 *
 * <p>Texts are compared as words in lower case, without accents or punctuation. From nearest to
 * farthest: the same letters; all the given words and more; one typing error; two; the given
 * letters within a longer text; words that each match but for typing errors, or that are some of
 * the given words.
 */
final class NearMatches {
  /** Orders texts as Python and Cypher do. String.compareTo differs from that at surrogates. */
  static final Comparator<String> BY_CODE_POINTS =
      Comparator.comparing(NearMatches::codePoints, Arrays::compare);

  private static final int MAX_MATCHES = 5;
  private static final int SAME_LETTERS = 0;
  private static final int MORE_WORDS = 1;
  private static final int WITHIN = 4;
  private static final int SIMILAR_WORDS = 5;
  private static final int FAR = Integer.MAX_VALUE;

  /** Fewer letters than this are part of too many texts. */
  private static final int MIN_PART = 3;

  private static final Pattern MARKS = Pattern.compile("\\p{M}+");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

  private final List<String> givenWords;
  private final String givenLetters;

  /** Nearly every number is one digit away from another. */
  private final boolean isNumber;

  private final TreeSet<String> nearest =
      new TreeSet<>(Comparator.comparingInt(NearMatches::length).thenComparing(BY_CODE_POINTS));
  private int best = FAR;

  NearMatches(String given) {
    givenWords = words(given);
    givenLetters = String.join("", givenWords);
    isNumber = givenLetters.matches("[0-9]+");
  }

  void offer(String text) {
    int score = score(text);
    if (score < best) {
      best = score;
      nearest.clear();
    }
    if (score == best && score != FAR && nearest.add(text) && nearest.size() > MAX_MATCHES) {
      nearest.pollLast();
    }
  }

  /** Returns the few shortest of the nearest texts that were offered, if any is near. */
  List<String> nearest() {
    return List.copyOf(nearest);
  }

  private int score(String text) {
    List<String> words = words(text);
    String letters = String.join("", words);
    if (letters.isEmpty() || givenLetters.isEmpty()) {
      return FAR;
    }
    if (letters.equals(givenLetters)) {
      return SAME_LETTERS;
    }
    if (words.containsAll(givenWords)) {
      return MORE_WORDS;
    }
    if (isNumber) {
      return FAR;
    }
    int errors = typingErrors(givenLetters, letters);
    if (errors != FAR) {
      return MORE_WORDS + errors;
    }
    if (length(givenLetters) >= MIN_PART && letters.contains(givenLetters)) {
      return WITHIN;
    }
    if (length(letters) >= MIN_PART && givenWords.containsAll(words)) {
      return SIMILAR_WORDS;
    }
    for (String given : givenWords) {
      if (words.stream().allMatch(word -> typingErrors(given, word) == FAR)) {
        return FAR;
      }
    }
    return SIMILAR_WORDS;
  }

  private static List<String> words(String text) {
    String plain = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    List<String> words = new ArrayList<>();
    for (var word = WORD.matcher(plain.toLowerCase(Locale.ROOT)); word.find(); ) {
      words.add(word.group());
    }
    return words;
  }

  /** Returns the fewest edits between the two, or FAR if that is too many for their length. */
  private static int typingErrors(String given, String text) {
    int length = length(given);
    int limit = length < MIN_PART ? 0 : length < 6 ? 1 : 2;
    if (Math.abs(length - length(text)) > limit) {
      return FAR;
    }
    int[] a = codePoints(given);
    int[] b = codePoints(text);
    for (int edits = 0; edits <= limit; edits++) {
      if (withinEdits(a, 0, b, 0, edits)) {
        return edits;
      }
    }
    return FAR;
  }

  /**
   * Returns whether so many insertions, deletions, changes or swaps of neighbours make the rest of
   * b of the rest of a.
   */
  private static boolean withinEdits(int[] a, int i, int[] b, int j, int edits) {
    while (i < a.length && j < b.length && a[i] == b[j]) {
      i++;
      j++;
    }
    if (i == a.length || j == b.length) {
      return a.length - i + b.length - j <= edits;
    }
    boolean swapped = i + 1 < a.length && j + 1 < b.length && a[i] == b[j + 1] && a[i + 1] == b[j];
    return edits > 0
        && (withinEdits(a, i + 1, b, j + 1, edits - 1)
            || withinEdits(a, i + 1, b, j, edits - 1)
            || withinEdits(a, i, b, j + 1, edits - 1)
            || swapped && withinEdits(a, i + 2, b, j + 2, edits - 1));
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static int[] codePoints(String text) {
    return text.codePoints().toArray();
  }
}
