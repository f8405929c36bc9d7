package io.massmap.cli.internal.input;

import java.util.List;

/** What the rows of a CSV file so far have in common, which a second header would not share. */
final class RowsAbove {
  private final int[] keyColumns;
  private final boolean[] hasDigits;
  private final boolean[] hasWords;

  /** For each key column: the length of all its cells, or -1 if they differ. */
  private final int[] keyLengths;

  private long count;

  RowsAbove(int width, int[] keyColumns) {
    this.keyColumns = keyColumns;
    this.hasDigits = new boolean[width];
    this.hasWords = new boolean[width];
    this.keyLengths = new int[keyColumns.length];
  }

  void add(List<String> cells) {
    for (int column = 0; column < Math.min(cells.size(), hasWords.length); column++) {
      if (!hasWords[column] && !cells.get(column).isEmpty()) {
        hasWords[column] = isWord(cells.get(column));
        hasDigits[column] |= !hasWords[column];
      }
    }
    for (int i = 0; i < keyColumns.length; i++) {
      int length = keyColumns[i] < cells.size() ? cells.get(keyColumns[i]).length() : -1;
      keyLengths[i] = count == 0 || keyLengths[i] == length ? length : -1;
    }
    count++;
  }

  /** Whether a line has a word where every row has digits, or a key unlike their codes. */
  boolean differFrom(List<String> cells) {
    for (int column = 0; column < Math.min(cells.size(), hasWords.length); column++) {
      if (hasDigits[column] && !hasWords[column] && isWord(cells.get(column))) {
        return true;
      }
    }
    // Keys of one length may be chance, so a line with a number in it gets the benefit of doubt.
    if (count < 2 || !cells.stream().allMatch(cell -> cell.isEmpty() || isWord(cell))) {
      return false;
    }
    for (int i = 0; i < keyColumns.length; i++) {
      if (keyLengths[i] >= 0 && keyLengths[i] != cells.get(keyColumns[i]).length()) {
        return true;
      }
    }
    return false;
  }

  private static boolean isWord(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (Character.isDigit(cell.charAt(i))) {
        return false;
      }
    }
    return !cell.isEmpty();
  }
}
