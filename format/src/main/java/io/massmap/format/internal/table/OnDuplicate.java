package io.massmap.format.internal.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A table's policy for rows that have the same key. */
public enum OnDuplicate {
  /** Keys are unique, and a write that repeats one fails. */
  FAIL,
  /** All the rows stay. */
  KEEP,
  /** The row with the greatest value in the table's {@code orderBy} column stays. */
  LATEST;

  /** The name in options and manifests. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Optional<OnDuplicate> ofLabel(String label) {
    return Arrays.stream(values()).filter(v -> v.label().equalsIgnoreCase(label)).findAny();
  }
}
