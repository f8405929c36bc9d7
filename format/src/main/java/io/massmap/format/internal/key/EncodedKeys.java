package io.massmap.format.internal.key;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.Arrays;

/**
 * Keys of any type as MessagePack, back to back.
 *
 * <p>Write each key to {@link #writer} and then call {@link #endKey}.
 */
public final class EncodedKeys implements KeyBuffer {
  private final MessagePackWriter writer = new MessagePackWriter();
  private int[] bounds = new int[2];
  private int size;

  public MessagePackWriter writer() {
    return writer;
  }

  public void endKey() {
    if (++size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * size);
    }
    bounds[size] = writer.size();
  }

  @Override
  public void add(KeyType type, Object key) {
    type.write(key, writer);
    endKey();
  }

  @Override
  public void add(ColumnValues[] key, int row) {
    write(key, row, writer);
    endKey();
  }

  /** Writes the key that some columns have in a row. */
  public static void write(ColumnValues[] key, int row, MessagePackWriter out) {
    if (key.length > 1) {
      out.writeArrayHeader(key.length);
    }
    for (ColumnValues field : key) {
      field.write(row, out);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void clear() {
    writer.clear();
    size = 0;
  }

  @Override
  public void hash(KeyHasher hasher, long[] hashes, int[] parts) {
    for (int key = 0; key < size; key++) {
      hashes[key] = hasher.hash(writer.buffer(), bounds[key]);
      parts[key] = hasher.part();
    }
  }

  /** No encoded value is a prefix of another, so the stored key need not be measured. */
  @Override
  public int match(int key, byte[] stored, int at, int limit) {
    int start = bounds[key];
    int length = bounds[key + 1] - start;
    return length <= limit - at
            && Arrays.equals(writer.buffer(), start, start + length, stored, at, at + length)
        ? at + length
        : NO_MATCH;
  }

  @Override
  public void match(
      int[] keyNumbers, int offset, ColumnValues[] stored, int from, int to, int[] marks) {
    int header = stored.length > 1 ? MessagePackWriter.arrayHeaderSize(stored.length) : 0;
    MessagePackReader key = new MessagePackReader(writer.buffer());
    for (int row = from; row < to; row++) {
      key.seek(bounds[keyNumbers[offset + row]] + header);
      for (int i = 0; i < stored.length && marks[row] != NO_MATCH; i++) {
        if (!stored[i].matches(row, key)) {
          marks[row] = NO_MATCH;
        }
      }
    }
  }
}
