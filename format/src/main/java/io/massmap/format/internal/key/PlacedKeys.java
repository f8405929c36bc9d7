package io.massmap.format.internal.key;

/**
 * Some keys of another batch, each with the file in which it is to be sought. A key may occur
 * several times.
 */
public final class PlacedKeys implements KeyBatch {
  private KeyBatch keys = new EncodedKeys();
  private int[] keyNumbers = new int[0];
  private long[] hashes = new long[0];
  private int[] files = new int[0];
  private int size;

  /** Empties this batch, and makes room for so many keys of another. */
  public void reset(KeyBatch from, int capacity) {
    keys = from;
    size = 0;
    if (files.length < capacity) {
      keyNumbers = new int[capacity + capacity / 2];
      hashes = new long[keyNumbers.length];
      files = new int[keyNumbers.length];
    }
  }

  public void add(int keyNumber, long hash, int file) {
    keyNumbers[size] = keyNumber;
    hashes[size] = hash;
    files[size++] = file;
  }

  /** A key's number in the other batch. */
  public int keyNumber(int key) {
    return keyNumbers[key];
  }

  public int file(int key) {
    return files[key];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void hash(KeyHasher hasher, long[] keyHashes, int[] parts) {
    System.arraycopy(hashes, 0, keyHashes, 0, size);
    System.arraycopy(files, 0, parts, 0, size);
  }

  @Override
  public int match(int key, byte[] stored, int at, int limit) {
    return keys.match(keyNumbers[key], stored, at, limit);
  }
}
