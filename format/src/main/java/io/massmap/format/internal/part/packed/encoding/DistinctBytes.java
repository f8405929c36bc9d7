package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.key.KeyHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers the distinct strings that it is given, from 0, until they are too many or too long. */
final class DistinctBytes {
  private static final int BYTES_PER_VALUE = 64;

  private final int limit;
  private final List<byte[]> values = new ArrayList<>();
  private final KeyHash.Hasher hasher = KeyHash.foldhash(0).newHasher();

  /** Two values with one hash end the dictionary, as too many values do. */
  private final DistinctNumbers hashes;

  private long bytes;
  private boolean isComplete = true;

  DistinctBytes(int limit) {
    this.limit = limit;
    this.hashes = new DistinctNumbers(limit);
  }

  /** Whether it has every value that it was given. */
  boolean isComplete() {
    return isComplete;
  }

  List<byte[]> values() {
    return values;
  }

  long bytes() {
    return bytes;
  }

  /** Returns the position of a value, which is added if it is new. Only while it is complete. */
  int add(byte[] data, int start, int length) {
    hasher.putBytes(data, start, length);
    hasher.putInteger(length, Integer.SIZE);
    int position = hashes.add(hasher.finish());
    if (position == values.size() && length <= BytesDictionary.MAX_VALUE_SIZE) {
      values.add(Arrays.copyOfRange(data, start, start + length));
      bytes += length;
    }
    isComplete =
        position < values.size()
            && hashes.isComplete()
            && bytes <= (long) BYTES_PER_VALUE * limit
            && Arrays.equals(
                values.get(position), 0, values.get(position).length, data, start, start + length);
    return position;
  }
}
