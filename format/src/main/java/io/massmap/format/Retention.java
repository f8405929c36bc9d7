package io.massmap.format;

import java.time.Duration;

/**
 * The versions of a table that an expiry keeps, besides the tagged ones.
 *
 * @param age a version stays if it was the newest at any time within this age. Make it longer than
 *     the longest query.
 * @param versions this many of the newest stay in any case
 */
public record Retention(Duration age, int versions) {
  /** Seven days, and the newest version. */
  public static final Retention DEFAULT = new Retention(Duration.ofDays(7), 1);

  /** Refuses a negative age, and fewer than one version. */
  public Retention {
    if (age.isNegative() || versions < 1) {
      throw new InvalidInputException(
          "retention",
          "it is %s and %d versions; give an age of 0 or more, and at least 1 version"
              .formatted(age, versions));
    }
  }
}
