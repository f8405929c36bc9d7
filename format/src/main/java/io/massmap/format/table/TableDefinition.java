package io.massmap.format.table;

import io.massmap.format.file.BuildOptions;
import io.massmap.format.key.KeyHash;
import io.massmap.format.key.KeyType;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table is, apart from its rows.
 *
 * @param schema the columns, in Spark's JSON notation
 * @param key the names of the key columns
 * @param valueType the Rust type name that each part records
 * @param orderBy the column that decides under {@link OnDuplicate#LATEST}
 * @param buckets the buckets of each part, or null to let its size decide
 * @param fieldNames whether rows and structs are stored as maps, not arrays
 */
public record TableDefinition(
    String schema,
    List<String> key,
    KeyType keyType,
    String valueType,
    int parts,
    OnDuplicate onDuplicate,
    @Nullable String orderBy,
    long hashSeed,
    @Nullable Integer buckets,
    long bucketSizeLimit,
    boolean fieldNames)
    implements Serializable {

  public static final int MAX_PARTS = 1_000_000;

  public TableDefinition {
    key = List.copyOf(key);
    if (parts < 1 || parts > MAX_PARTS) {
      throw new IllegalArgumentException("a table has 1 to " + MAX_PARTS + " parts, not " + parts);
    }
  }

  public KeyHash hash() {
    return KeyHash.foldhash(hashSeed);
  }

  /** The options for building one part, but for the duplicates, which may need the schema. */
  public BuildOptions buildOptions(int part) {
    BuildOptions options =
        new BuildOptions(keyType, valueType)
            .hash(hash())
            .bucketSizeLimit(bucketSizeLimit)
            .asPart(part, parts);
    return buckets == null ? options : options.buckets(buckets);
  }
}
