package io.massmap.cli.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The traits that the rows of a CSV file so far share, and that a second header would lack. */
final class RowsAbove {
  private static final Set<String> MISSING =
      Set.of("", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "None", "NULL", "null", "\\N", "-");

  private final boolean[] isKey;
  private final boolean[] hasNumbers;
  private final boolean[] hasText;

  /** For each column: the length of all its cells, or -1 if they differ. */
  private final int[] lengths;

  private long count;

  /** Whether some row has come right after the line before it. If none has, a gap means nothing. */
  private boolean hasCloseRows;

  RowsAbove(int width, int[] keyColumns) {
    this.isKey = new boolean[width];
    this.hasNumbers = new boolean[width];
    this.hasText = new boolean[width];
    this.lengths = new int[width];
    Arrays.stream(keyColumns).forEach(column -> isKey[column] = true);
  }

  void add(List<String> cells, boolean isAfterGap) {
    for (int column = 0; column < Math.min(cells.size(), isKey.length); column++) {
      String cell = cells.get(column);
      if (!hasText[column] && !isMissing(cell)) {
        hasText[column] = !isNumber(cell, column);
        hasNumbers[column] |= !hasText[column];
      }
      lengths[column] = count == 0 || lengths[column] == cell.length() ? cell.length() : -1;
    }
    hasCloseRows |= !isAfterGap;
    count++;
  }

  /** Whether a line that is no wider than the header could be the next row. */
  boolean admit(List<String> cells, boolean isAfterGap) {
    int[] numeric =
        IntStream.range(0, cells.size())
            .filter(column -> hasNumbers[column] && !hasText[column])
            .filter(column -> !isMissing(cells.get(column)))
            .toArray();
    // Numbers settle it, since a header has names in their place. The other signs are weaker.
    if (numeric.length > 0) {
      return Arrays.stream(numeric).allMatch(column -> isNumber(cells.get(column), column));
    }
    boolean isUnlikeCodes =
        count > 1
            && IntStream.range(0, cells.size())
                .filter(column -> isKey[column] && lengths[column] >= 0)
                .anyMatch(column -> lengths[column] != cells.get(column).length());
    return !isUnlikeCodes && !(isAfterGap && hasCloseRows);
  }

  private static boolean isMissing(String cell) {
    return MISSING.contains(cell);
  }

  /** Dates and amounts count too, and in a key so does a code such as A17. */
  private boolean isNumber(String cell, int column) {
    boolean hasDigit = false;
    for (int i = 0; i < cell.length(); i++) {
      if (!isKey[column] && Character.isLetter(cell.charAt(i))) {
        return false;
      }
      hasDigit |= Character.isDigit(cell.charAt(i));
    }
    return hasDigit;
  }
}
