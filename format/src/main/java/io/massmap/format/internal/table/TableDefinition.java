package io.massmap.format.internal.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SortSpace;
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
    boolean fieldNames,
    Layout layout,
    FieldIds fieldIds)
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
        fieldNames,
        layout,
        fieldIds);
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
        fieldNames,
        layout,
        fieldIds);
  }

  /** Parses the {@link #schema}. */
  public Schema columns() {
    return Schema.fromJson(schema, fieldIds.ids(), key, fieldNames);
  }

  /** The same for a schema that has not been parsed before, of a table that errors are to name. */
  public Schema columns(String table) {
    try {
      Schema columns = columns();
      columns.keyColumns(partitionBy);
      return columns;
    } catch (IllegalArgumentException e) {
      throw new DamagedFileException(
          table, "its schema cannot be read (" + e.getMessage() + ")", e);
    }
  }

  /** Returns a hasher that routes keys among the parts of a partition, or to a single part. */
  public KeyHasher newHasher(int among) {
    return new KeyHasher(keyType, keyHash(), among);
  }

  /** Returns the builder of a file of rows. */
  public PartBuilder newBuilder(int part, Duplicates duplicates, SortSpace space) {
    return layout().newBuilder(this, part, false, duplicates, space);
  }

  /** Returns the builder of a file of keys with nil values, which may be given a key twice. */
  public PartBuilder newTombstoneBuilder(int part, SortSpace space) {
    return layout().newBuilder(this, part, true, Duplicates.greatest(Arrays::compare), space);
  }

  KeyHash keyHash() {
    return KeyHash.foldhash(hashSeed);
  }
}
