package io.massmap.format.internal.key;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The hash that places keys in a file's buckets. A file records its name and parameters. Implement
 * it to read or write files for a Rust program that plugs in a hash of its own.
 */
public interface KeyHash {
  String name();

  /** The parameters as {@link PlainValues}, in the order in which a file records them. */
  Map<String, Object> parameters();

  Hasher newHasher();

  /** The crate's default: foldhash 0.2, fast variant. The seed is taken as unsigned. */
  static KeyHash foldhash(long seed) {
    return new FoldHash(seed);
  }

  /** 64-bit FNV-1a. */
  static KeyHash fnv1a64() {
    return new Fnv1a64();
  }

  /** Returns the built-in hash that a file names, if there is one. */
  static Optional<KeyHash> builtIn(String name, @Nullable Object parameters) {
    if (name.equals(FoldHash.NAME) && parameters instanceof Map<?, ?> map) {
      return map.get("seed") instanceof Number seed
          ? Optional.of(foldhash(seed.longValue()))
          : Optional.empty();
    }
    return name.equals(Fnv1a64.NAME) ? Optional.of(fnv1a64()) : Optional.empty();
  }

  /** Hashes a key piece by piece, as Rust's {@code Hasher} does. For one thread. */
  interface Hasher {
    /** Adds an integer of 8 to 64 {@code bits}, zero-extended. */
    void putInteger(long value, int bits);

    void putInt128(long high, long low);

    void putBytes(byte[] bytes, int offset, int length);

    /** Returns the hash of what was taken, and is then ready for another key. */
    long finish();

    /** Returns the hash of a key that is one integer. Overriding it only saves time. */
    default long hashInteger(long value, int bits) {
      putInteger(value, bits);
      return finish();
    }
  }
}
