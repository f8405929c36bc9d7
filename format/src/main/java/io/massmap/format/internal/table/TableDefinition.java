package io.massmap.format.internal.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.Addresser;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.range.RangeAddresser;
import io.massmap.format.internal.part.range.Splits;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SortSpace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a table, apart from its rows.
 *
 * @param schema the columns, in Spark's JSON notation
 * @param key the names of the key columns, of which a range table may have none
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
    FieldIds fieldIds,
    TableRange range)
    implements Serializable {

  public static final int MAX_PARTS = 1_000_000;
  public static final int MAX_PARTITION_COLUMNS = 64;

  public TableDefinition {
    key = List.copyOf(key);
    partitionBy = List.copyOf(partitionBy);
    if (parts < 1 || parts > MAX_PARTS) {
      throw new IllegalArgumentException("a table has 1 to " + MAX_PARTS + " parts, not " + parts);
    }
    if (range.splits().size() >= parts
        || (range.columns().isEmpty() ? key.isEmpty() : layout != Layout.PACKED)) {
      throw new IllegalArgumentException("its key, range, parts and layout do not go together");
    }
  }

  public boolean hasRange() {
    return !range.columns().isEmpty();
  }

  /** The columns that identify a row within its partition: the key, and any first range column. */
  public List<String> rowKey() {
    return Stream.concat(key.stream(), range.columns().stream().limit(1)).toList();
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
        fieldIds,
        range);
  }

  /** Replaces the columns outside the key, of which {@link #orderBy} may have another name. */
  public TableDefinition withColumns(
      String otherSchema, String otherValueType, FieldIds ids, @Nullable String otherOrderBy) {
    return new TableDefinition(
        otherSchema,
        key,
        partitionBy,
        keyType,
        otherValueType,
        parts,
        fixedParts,
        onDuplicate,
        otherOrderBy,
        hashSeed,
        buckets,
        bucketSizeLimit,
        fieldNames,
        layout,
        ids,
        range);
  }

  /** The columns of some of the table's files, of which a null stands for an empty one. */
  public FileSchemas schemasOf(List<? extends @Nullable PartFile> files) {
    List<@Nullable EarlierSchema> ofFiles =
        files.stream()
            .<@Nullable EarlierSchema>map(file -> file == null ? null : file.earlierSchema())
            .toList();
    List<@Nullable EarlierSchema> distinct = ofFiles.stream().distinct().toList();
    if (distinct.stream().allMatch(Objects::isNull)) {
      return FileSchemas.PRESENT;
    }
    int[] positions = ofFiles.stream().mapToInt(distinct::indexOf).toArray();
    return new FileSchemas(
        distinct.stream()
            .map(earlier -> earlier == null ? columns() : earlier.columns(this))
            .toList(),
        file -> positions[file]);
  }

  /** The greatest id that a column has had. */
  public int lastFieldId() {
    return fieldIds.ids().isEmpty() ? columns().columns().size() : fieldIds.last();
  }

  /**
   * Returns files that were written under this definition, as a table with a later one lists them.
   */
  public List<PartFile> filesUnder(TableDefinition later, List<PartFile> files) {
    if (equals(later) || columns().storesLike(later.columns())) {
      return files;
    }
    EarlierSchema earlier =
        new EarlierSchema(schema, columns().columns().stream().map(Field::id).toList());
    return files.stream().map(file -> file.writtenWith(earlier)).toList();
  }

  /** In a range table, every row is then in the first part until {@link #withSplits}. */
  public TableDefinition withParts(int count, boolean isFixed) {
    return with(count, isFixed, List.of());
  }

  public TableDefinition withSplits(List<String> splits) {
    return with(parts, fixedParts, splits);
  }

  /** Whether another definition puts each row in the same part. */
  public boolean routesLike(TableDefinition other) {
    return parts == other.parts && range.equals(other.range);
  }

  /** Parses the {@link #schema}. */
  public Schema columns() {
    return Schema.fromJson(schema, fieldIds.ids(), key, fieldNames).withRange(range.columns());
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

  /** Returns what sends the key of an entry to its part. */
  public Addresser newAddresser() {
    return hasRange() ? newRangeAddresser() : Addresser.of(newHasher(parts));
  }

  /** The same, for a range table. */
  public RangeAddresser newRangeAddresser() {
    Schema stored = columns();
    return new RangeAddresser(stored, newHasher(1), splits(stored));
  }

  /** {@code stored} is the {@link #columns} of a range table. */
  public Splits splits(Schema stored) {
    return new Splits(range.splits(), stored.rangeType());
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

  private TableDefinition with(int count, boolean isFixed, List<String> splits) {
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
        fieldIds,
        new TableRange(range.columns(), splits));
  }
}
