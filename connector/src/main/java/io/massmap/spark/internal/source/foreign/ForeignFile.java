package io.massmap.spark.internal.source.foreign;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.part.packed.PackedPart;
import io.massmap.format.internal.part.rowwise.FileInfo;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.part.rowwise.MassMapFormat;
import io.massmap.format.internal.store.ExternalFile;
import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The driver's description of one file.
 *
 * @param keyName the Rust type of the keys as the file names it, or else as they are stored
 * @param mayBePart whether it is like a table's part, whose decimals are stored unscaled
 * @param lookup null if the file can only be scanned
 * @param obstacle why that is so
 */
record ForeignFile(
    ExternalFile<MassMap> file,
    long entries,
    int buckets,
    String keyName,
    String valueName,
    boolean mayBePart,
    @Nullable Keys lookup,
    String obstacle)
    implements Serializable {
  /** Learning the type of a file's keys may take a scan, and each query asks again. */
  private static final Cache<String, ForeignFile> BY_DIGEST =
      Caffeine.newBuilder().maximumSize(10_000).build();

  /** How the file's keys are hashed. */
  record Keys(KeyType type, String hashName, long seed) implements Serializable {
    KeyHash hash() {
      return KeyHash.builtIn(hashName, Map.of("seed", seed)).orElseThrow();
    }
  }

  static ForeignFile inspect(Folder folder, String name) throws IOException {
    ExternalFile<MassMap> file = ExternalFile.of(folder, name).as(MassMapFormat.ANY);
    // One file may be reached from several folders, under another name from each.
    String identity = file.digest() + name;
    ForeignFile known = BY_DIGEST.getIfPresent(identity);
    if (known == null) {
      try (Bytes bytes = file.rangedBytes(folder)) {
        PackedPart.refuseAlone(bytes);
        known = describe(file, file.read(bytes, folder));
      }
      BY_DIGEST.put(identity, known);
    }
    return known;
  }

  private static ForeignFile describe(ExternalFile<MassMap> file, MassMap map) {
    FileInfo info = map.info();
    long seed =
        info.hashParameters() instanceof Map<?, ?> named
                && named.get("seed") instanceof Number number
            ? number.longValue()
            : 0;
    return new ForeignFile(
        file,
        info.entries(),
        info.buckets(),
        info.keyType().isEmpty()
            ? map.keyType().map(type -> widened(type).rustName()).orElse("")
            : info.keyType(),
        info.valueType(),
        map.digest().isPresent() && !info.valueType().equals(JsonText.RUST_TYPE),
        map.whyNoLookup().isPresent()
            ? null
            : new Keys(map.keyType().orElseThrow(), info.hashName(), seed),
        map.whyNoLookup().orElse(""));
  }

  /** The width that was detected is only one that hashes alike, so the column must not show it. */
  private static KeyType widened(KeyType type) {
    return new KeyType(
        type.fields().stream().map(f -> ForeignKeys.isNarrowInteger(f) ? KeyField.I64 : f).toList(),
        type.isTuple());
  }
}
