package io.massmap.format.internal.table;

import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table is, apart from its rows.
 *
 * @param schema the columns, in Spark's JSON notation
 * @param key the names of the key columns
 * @param partitionBy the names of the partition columns, which the rows hold as well
 * @param valueType the Rust type name that each part records
 * @param parts in each partition
 * @param fixedParts whether a user chose that number; if not, a write that keeps no file may
 * @param orderBy the column that decides under {@link OnDuplicate#LATEST}
 * @param buckets the buckets of each part, or null to let its size decide
 * @param fieldNames whether rows and structs are stored as maps, not arrays
 */
public record TableDefinition(
    String schema,
    List<String> key,
    List<String> partitionBy,
    KeyType keyType,
    String valueType,
    int parts,
    boolean fixedParts,
    OnDuplicate onDuplicate,
    @Nullable String orderBy,
    long hashSeed,
    @Nullable Integer buckets,
    long bucketSizeLimit,
    boolean fieldNames)
    implements Serializable {

  public static final int MAX_PARTS = 1_000_000;
  public static final int MAX_PARTITION_COLUMNS = 64;

  public TableDefinition {
    key = List.copyOf(key);
    partitionBy = List.copyOf(partitionBy);
    if (parts < 1 || parts > MAX_PARTS) {
      throw new IllegalArgumentException("a table has 1 to " + MAX_PARTS + " parts, not " + parts);
    }
  }

  /** Whether a newer row leaves the older ones with its key in place. */
  public boolean accumulates() {
    return onDuplicate == OnDuplicate.KEEP;
  }

  public TableDefinition withSchema(String otherSchema, String otherValueType) {
    return new TableDefinition(
        otherSchema,
        key,
        partitionBy,
        keyType,
        otherValueType,
        parts,
        fixedParts,
        onDuplicate,
        orderBy,
        hashSeed,
        buckets,
        bucketSizeLimit,
        fieldNames);
  }

  public TableDefinition withParts(int count, boolean isFixed) {
    return new TableDefinition(
        schema,
        key,
        partitionBy,
        keyType,
        valueType,
        count,
        isFixed,
        onDuplicate,
        orderBy,
        hashSeed,
        buckets,
        bucketSizeLimit,
        fieldNames);
  }

  /** Returns a hasher that routes keys among the parts of a partition, or to a single part. */
  public KeyHasher newHasher(int among) {
    return new KeyHasher(keyType, KeyHash.foldhash(hashSeed), among);
  }

  /** The options for building one part, but for the duplicates, which may need the schema. */
  public BuildOptions buildOptions(int part) {
    BuildOptions options = options(valueType, part).bucketSizeLimit(bucketSizeLimit);
    return buckets == null ? options : options.buckets(buckets);
  }

  /** The options for building a file of keys with nil values, in which a key may be repeated. */
  public BuildOptions tombstoneOptions(int part) {
    return options("()", part).duplicates(Duplicates.greatest(Arrays::compare));
  }

  private BuildOptions options(String type, int part) {
    return new BuildOptions(keyType, type).hash(KeyHash.foldhash(hashSeed)).asPart(part, parts);
  }
}
