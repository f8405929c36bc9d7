package io.massmap.format.key;

import io.massmap.format.msgpack.MessagePackWriter;
import java.util.Arrays;

/**
 * Encoded keys, back to back, to be looked up together. Reusable; for one thread.
 *
 * <p>Write each key to {@link #writer} and then call {@link #endKey}.
 */
public final class KeyBatch {
  private final MessagePackWriter writer = new MessagePackWriter();
  private int[] bounds = new int[17];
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

  public void clear() {
    writer.clear();
    size = 0;
  }

  public int size() {
    return size;
  }

  public byte[] data() {
    return writer.buffer();
  }

  /** Where in {@link #data} a key starts. */
  public int start(int key) {
    return bounds[key];
  }

  /**
   * Whether the value at {@code at}, which ends by {@code limit}, is this key. No encoded value is
   * a prefix of another, so the stored key's own end need not be known.
   */
  public boolean matches(int key, byte[] stored, int at, int limit) {
    int start = bounds[key];
    int length = bounds[key + 1] - start;
    return length <= limit - at
        && Arrays.equals(data(), start, start + length, stored, at, at + length);
  }
}
