package io.massmap.format.internal.sort;

/** An order of records that a number derived from the hash mostly decides. */
public interface RecordOrder {
  /** Unsigned. Of two records with different prefixes, the one with the lower comes first. */
  int prefix(long hash);

  /** Orders two records that have the same prefix. */
  int compareTied(SortRecord left, SortRecord right);
}
