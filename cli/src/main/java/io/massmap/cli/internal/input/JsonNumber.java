package io.massmap.cli.internal.input;

/** A number as it was typed. */
public record JsonNumber(String text) {
  public boolean isInteger() {
    return text.chars().allMatch(c -> c == '-' || Character.isDigit(c));
  }
}
