package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses among the encodings of strings, binaries and nested values. */
final class BytesWriter extends ColumnWriter {
  /** Symbols take time to decode, so they are for values that are longer than this on average. */
  private static final int MIN_SIZE_FOR_SYMBOLS = 32;

  /** And they must leave no more than this share of the bytes. */
  private static final double MAX_SHARE_WITH_SYMBOLS = 0.7;

  private static final int MAX_SAMPLED_LENGTH = 512;

  private final boolean isKey;
  private final DistinctBytes distinct;
  private final InlineWidth lengths = new InlineWidth();

  /** The starts of the first values. Rows come in the order of their hashes, so it is random. */
  private final List<byte[]> sample = new ArrayList<>();

  private int sampleRoom;
  private byte[] prefix = {};
  private int longest;
  private BitField code = BitField.NONE;
  private @Nullable InlineBytes inline;
  private @Nullable SymbolEncoder symbols;

  BytesWriter(Field field, int maxDistinct, boolean isKey) {
    super(field);
    this.isKey = isKey;
    this.distinct = new DistinctBytes(maxDistinct);
    this.sampleRoom = 16 * maxDistinct;
  }

  @Override
  void observeValue(ColumnValues column, int row) {
    int start = column.starts[row];
    int length = column.lengths[row];
    if (values == 0) {
      prefix =
          Arrays.copyOfRange(column.data, start, start + Math.min(length, InlineBytes.MAX_PREFIX));
    } else if (prefix.length > 0) {
      int shared =
          Arrays.mismatch(
              prefix,
              0,
              prefix.length,
              column.data,
              start,
              start + Math.min(length, prefix.length));
      prefix = shared < 0 ? prefix : Arrays.copyOf(prefix, shared);
    }
    lengths.add(length);
    longest = Math.max(longest, length);
    if (distinct.isComplete()) {
      distinct.add(column.data, start, length);
    }
    if (sampleRoom > 0) {
      sample.add(
          Arrays.copyOfRange(column.data, start, start + Math.min(length, MAX_SAMPLED_LENGTH)));
      sampleRoom -= Math.max(Long.BYTES, Math.min(length, MAX_SAMPLED_LENGTH));
    }
  }

  @Override
  Encoding chooseEncoding(RowAllocator row) {
    double rowsPerValue = (double) rows / Math.max(1, values);
    InlineWidth.Choice choice = lengths.choose(prefix.length, rowsPerValue, false);
    int listedWidth = BitField.widthOf(distinct.values().size() - 1);
    if (distinct.isComplete()
        && repeatEnough(distinct.values().size())
        && rows * listedWidth / Byte.SIZE + distinct.bytes() + 2L * distinct.values().size()
            < choice.size() * values) {
      code = row.bits(listedWidth);
      return new BytesDictionary(code, distinct.values());
    }
    // A key is decoded for every probe, found or not.
    if (!isKey
        && sampleRoom <= 0
        && choice.size() > MIN_SIZE_FOR_SYMBOLS
        && longest <= SymbolTable.MAX_VALUE_SIZE) {
      choice = trySymbols(choice, rowsPerValue);
    }
    code = row.bits(BitField.widthOf(choice.greatestCode()));
    inline =
        new InlineBytes(
            code,
            row.bytes(choice.width()),
            choice.width(),
            choice.greatestCode() > choice.width(),
            prefix,
            symbols == null ? null : symbols.table);
    return inline;
  }

  /** Learns from one half of the sample, and judges by the other. */
  private InlineWidth.Choice trySymbols(InlineWidth.Choice plain, double rowsPerValue) {
    List<byte[]> suffixes =
        sample.stream()
            .map(value -> Arrays.copyOfRange(value, prefix.length, value.length))
            .toList();
    SymbolEncoder encoder = SymbolTraining.train(suffixes.subList(0, suffixes.size() / 2));
    InlineWidth before = new InlineWidth();
    InlineWidth after = new InlineWidth();
    for (byte[] value : suffixes.subList(suffixes.size() / 2, suffixes.size())) {
      before.add(value.length);
      after.add(encoder.encode(value, 0, value.length));
    }
    InlineWidth.Choice coded = after.choose(0, rowsPerValue, true);
    if (coded.size() > MAX_SHARE_WITH_SYMBOLS * before.choose(0, rowsPerValue, true).size()) {
      return plain;
    }
    symbols = encoder;
    return coded;
  }

  @Override
  void encodeValue(ColumnValues column, int row, byte[] target, int start, SpillBuffer overflow)
      throws IOException {
    int at = column.starts[row] + prefix.length;
    int length = column.lengths[row] - prefix.length;
    if (inline == null) {
      code.put(target, start, distinct.add(column.data, column.starts[row], column.lengths[row]));
    } else if (symbols == null) {
      inline.put(column.data, at, length, target, start, overflow);
    } else {
      int codedLength = symbols.encode(column.data, at, length);
      inline.put(symbols.coded, 0, codedLength, target, start, overflow);
    }
  }
}
