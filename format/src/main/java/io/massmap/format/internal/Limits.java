package io.massmap.format.internal;

import io.massmap.format.InvalidInputException;

/** The sizes past which data is refused at once, instead of exhausting a heap or a stack. */
public final class Limits {
  /** An encoded key. */
  public static final int MAX_KEY_SIZE = 1 << 20;

  /** An encoded key and its value together. */
  public static final int MAX_ENTRY_SIZE = 256 << 20;

  /** Arrays, maps and structs inside each other. */
  public static final int MAX_DEPTH = 128;

  /** A file's metadata without its directory: type names and the parameters of its hash. */
  public static final int MAX_INFO_SIZE = 1 << 20;

  /** A manifest, which takes about 240 bytes for each file. */
  public static final int MAX_MANIFEST_SIZE = 256 << 20;

  private Limits() {}

  /** Refuses something that is to be written, if it is over its limit. */
  public static void check(String what, long size, int limit, String wayOut) {
    if (size > limit) {
      throw new InvalidInputException(
          what,
          "it has %d bytes, over the limit of %d MiB; %s".formatted(size, limit >> 20, wayOut));
    }
  }
}
