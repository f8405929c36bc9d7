package io.massmap.spark.internal.option;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Finds what a mistyped name was probably meant to be. */
public final class Spelling {
  private static final int MAX_LISTED = 20;

  private Spelling() {}

  /** Suggests the nearest of the known names or, if none is near, lists them. */
  public static String advice(String typed, List<String> known) {
    return known.stream()
        .filter(name -> isNear(typed, name))
        .min(Comparator.comparingInt(name -> distance(typed, name)))
        .map(name -> "did you mean '" + name + "'?")
        .orElseGet(() -> "choose from " + list(known));
  }

  /** Whether a name is another one, or likely a mistake for it. */
  public static boolean isNear(String typed, String known) {
    return distance(typed, known) <= Math.max(typed.length() > 4 ? 2 : 1, typed.length() / 3);
  }

  public static String list(List<String> names) {
    String first = names.stream().limit(MAX_LISTED).collect(Collectors.joining("', '", "'", "'"));
    int more = names.size() - MAX_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }

  /** The edits from one name to the other, where swapping two neighbours is one edit. */
  private static int distance(String typed, String known) {
    char[] left = typed.toLowerCase(Locale.ROOT).toCharArray();
    char[] right = known.toLowerCase(Locale.ROOT).toCharArray();
    int[][] edits = new int[left.length + 1][right.length + 1];
    for (int i = 0; i <= left.length; i++) {
      for (int j = 0; j <= right.length; j++) {
        int best = i + j;
        if (i > 0 && j > 0) {
          best = Math.min(edits[i - 1][j], edits[i][j - 1]) + 1;
          best = Math.min(best, edits[i - 1][j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
        }
        if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
          best = Math.min(best, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = best;
      }
    }
    return edits[left.length][right.length];
  }
}
