package io.massmap.format.internal.part;

import java.util.Comparator;
import java.util.function.BinaryOperator;

/** A builder's policy for entries that have the same key. Values are MessagePack bytes. */
public sealed interface Duplicates {
  /** Fails the build with a {@link DuplicateKeysException}. */
  static Duplicates fail() {
    return new Fail();
  }

  static Duplicates keep() {
    return new Keep();
  }

  /**
   * Keeps the greatest value. Of values that tie, it keeps the one with the greatest bytes, so the
   * result does not depend on the order of arrival.
   */
  static Duplicates greatest(Comparator<byte[]> order) {
    return new Greatest(order);
  }

  /** Folds a key's values in the order in which they were added, calling once for each pair. */
  static Duplicates combine(BinaryOperator<byte[]> function) {
    return new Combine(function);
  }

  /** See {@link #fail}. */
  record Fail() implements Duplicates {}

  /** See {@link #keep}. */
  record Keep() implements Duplicates {}

  /** See {@link #greatest}. */
  record Greatest(Comparator<byte[]> order) implements Duplicates {}

  /** See {@link #combine}. */
  record Combine(BinaryOperator<byte[]> function) implements Duplicates {}
}
