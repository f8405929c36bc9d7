package io.massmap.cli.internal.input;

/** A number as it was typed, which may be Python's {@code NaN} or {@code Infinity}. */
public record JsonNumber(String text) {
  /** Minus zero is a double, as in the Rust tool. */
  public boolean isInteger() {
    return !text.equals("-0") && text.chars().allMatch(c -> c == '-' || Character.isDigit(c));
  }

  public boolean isNaN() {
    return text.equals("NaN");
  }

  public boolean isFinite() {
    return Character.isDigit(text.charAt(text.length() - 1));
  }

  /** Returns the nearest double. */
  public double toDouble() {
    return Double.parseDouble(text.replace("INF", "Infinity"));
  }
}
