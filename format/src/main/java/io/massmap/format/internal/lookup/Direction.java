package io.massmap.format.internal.lookup;

/** The direction in which the row that is closest to a point is sought. */
public enum Direction {
  /** The greatest start. */
  BACKWARD,
  /** The least start. */
  FORWARD,
  /** The nearer of the two that lie on either side. In a tie, the earlier. */
  NEAREST
}
