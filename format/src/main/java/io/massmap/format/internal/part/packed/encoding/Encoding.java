package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import java.util.BitSet;
import java.util.Map;

/**
 * The encoding of one column's values in one file. Safe to share between threads. Each method that
 * takes a {@link RowBuffer} works on its selected rows in {@code [from, to)}, and may throw {@link
 * BadRowException}. The bits of a null are 0, which every encoding can decode.
 */
public sealed interface Encoding
    permits PackedNumbers,
        PatchedNumbers,
        NumberDictionary,
        ScaledNumbers,
        BytesDictionary,
        InlineBytes {
  /** The field that every encoding has in a row. */
  BitField code();

  String name();

  /** Adds the encoding's parameters to a column's metadata. */
  void describe(Map<String, Object> column);

  /** The encoding and the room that it takes in a row, for people. */
  default String summary() {
    int bits = code().width();
    return bits == 0 ? "constant" : name() + ", " + bits + (bits == 1 ? " bit" : " bits");
  }

  /** Sets the values, but for any that {@link #finish} completes. */
  void decode(RowBuffer rows, int from, int to, ColumnValues out);

  /** Completes the values, once the buffer's pending ranges have been read. */
  default void finish(RowBuffer rows, int from, int to, ColumnValues out) {}

  /** Marks the bytes of a row that hold the value. */
  default void markBytes(BitSet bytes) {
    code().markBytes(bytes);
  }

  default boolean mayOverflow() {
    return false;
  }

  /** Adds to the weight of each row's target the bytes that it has in the overflow area. */
  default void weigh(RowBuffer rows, int from, int to, long[] weights) {}
}
