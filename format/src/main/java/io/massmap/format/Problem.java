package io.massmap.format;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A validation error, with any errors nested in it.
 *
 * @param check what was checked, such as {@code option 'parts'}
 * @param detail what was found and what to do about it; empty if the inner checks say it all
 */
public record Problem(String check, String detail, List<Problem> inside) implements Serializable {
  public Problem {
    inside = List.copyOf(inside);
  }

  public static Problem of(String check, String detail) {
    return new Problem(check, detail, List.of());
  }

  /** Returns one problem that holds {@code inside}, or none if that is empty. */
  public static Optional<Problem> group(String check, List<Problem> inside) {
    return inside.isEmpty() ? Optional.empty() : Optional.of(new Problem(check, "", inside));
  }

  /** Draws the tree in ASCII, which survives any log encoding. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    draw(text, "");
    return text.toString();
  }

  private void draw(StringBuilder text, String indent) {
    text.append(detail.isEmpty() ? check : check + ": " + detail);
    for (int i = 0; i < inside.size(); i++) {
      text.append('\n').append(indent).append("+- ");
      inside.get(i).draw(text, indent + (i == inside.size() - 1 ? "   " : "|  "));
    }
  }
}
