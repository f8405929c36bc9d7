package io.massmap.spark.internal.join;

/** The type of a lookup join, which decides what a probe row returns. */
public enum JoinKind {
  /** A row for each match. */
  INNER(true, false, false),
  /** A row for each match, or one with nulls. */
  OUTER(true, true, false),
  /** The probe row if it has a match. */
  SEMI(true, false, true),
  /** The probe row if it has no match. */
  ANTI(false, true, true),
  /** The probe row, and whether it has a match. */
  EXISTENCE(true, true, true);

  final boolean returnsMatches;
  final boolean returnsMisses;
  final boolean needsOneMatch;

  JoinKind(boolean returnsMatches, boolean returnsMisses, boolean needsOneMatch) {
    this.returnsMatches = returnsMatches;
    this.returnsMisses = returnsMisses;
    this.needsOneMatch = needsOneMatch;
  }
}
