package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.PlainValues;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The scheme by which a file's keys are found.
 *
 * @param keyType null if the file names a type whose hashing is not known, or mixes types
 * @param hash null if the file names a hash that is not known
 * @param obstacle why no key can be looked up, if none can
 */
record Addressing(@Nullable KeyType keyType, @Nullable KeyHash hash, @Nullable String obstacle) {
  /** A file from elsewhere is sampled at this many places, and this many keys at each. */
  private static final int SAMPLE = 16;

  /**
   * Works out the addressing of a file. One from elsewhere names no version of its hash, so some of
   * its keys are hashed: with another version, every key would seem to be absent.
   */
  static Addressing of(MassMap map, @Nullable KeyHash pluggedIn) {
    FileInfo info = map.info();
    KeyHash hash =
        pluggedIn != null && isHashOf(info, pluggedIn)
            ? pluggedIn
            : KeyHash.builtIn(info.hashName(), info.hashParameters()).orElse(null);
    boolean isNamed = !info.keyType().isEmpty();
    KeyType type =
        (isNamed ? KeyType.parse(info.keyType()) : KeyDetection.typeOf(map, hash)).orElse(null);
    String obstacle = null;
    if (type == null) {
      obstacle =
          "its keys have "
              + (isNamed ? "the type " + info.keyType() : "no one type")
              + ", whose hashing is not known";
    } else if (hash == null) {
      obstacle = "its hash '" + info.hashName() + "' is not known";
    } else if (map.digest().isEmpty() && !placesSample(map, new KeyHasher(type, hash, 1))) {
      obstacle = "its keys are not where " + info.hashName() + " puts them";
    }
    return new Addressing(type, hash, obstacle);
  }

  /** Whether a key of a scan has the hasher's type, and lies in the bucket that its hash picks. */
  static boolean places(KeyHasher hasher, Entries entries, int entry, int buckets) {
    try {
      long hash = hasher.hash(entries.data(), entries.keyStart(entry));
      return Directory.bucketOf(hash, buckets) == entries.bucket(entry);
    } catch (MessagePackException e) {
      return false;
    }
  }

  /** With the right name and another seed, every key would seem to be absent. */
  private static boolean isHashOf(FileInfo info, KeyHash hash) {
    Object recorded = Objects.requireNonNullElse(info.hashParameters(), Map.of());
    return hash.name().equals(info.hashName())
        && Arrays.equals(PlainValues.encode(hash.parameters()), PlainValues.encode(recorded));
  }

  private static boolean placesSample(MassMap map, KeyHasher hasher) {
    int buckets = map.info().buckets();
    Directory directory = map.directory();
    Entries entries = new Entries(SAMPLE);
    for (long place = 0; place < SAMPLE; place++) {
      int from = (int) (place * buckets / SAMPLE);
      int to = from;
      while (to < (place + 1) * buckets / SAMPLE && directory.entries(from, to) < SAMPLE) {
        to++;
      }
      if (map.entries(from, to).next(entries)
          && !IntStream.range(0, entries.size())
              .allMatch(i -> places(hasher, entries, i, buckets))) {
        return false;
      }
    }
    return true;
  }
}
