package io.massmap.spark.internal.codec;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.TableDefinition;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The position of each of a table's columns in an entry. Several key columns form a tuple. Several
 * value columns form an array, or a map with {@code fieldNames}; one stands bare, and none is nil.
 *
 * @param schema every column, in the order in which it was written
 * @param key the exact names of the key columns, in the order of the tuple. In a range table the
 *     last is the first range column.
 * @param range the exact names of any range columns
 */
public record RowLayout(StructType schema, List<String> key, List<String> range, boolean fieldNames)
    implements Serializable {

  /** Stands for nested values, whose Rust type is the reader's to choose. */
  static final String SELF_DESCRIBING_RUST_TYPE = "rmpv::Value";

  public RowLayout(StructType schema, List<String> key, boolean fieldNames) {
    this(schema, key, List.of(), fieldNames);
  }

  public static RowLayout of(TableDefinition table) {
    return new RowLayout(
        (StructType) DataType.fromJson(table.schema()),
        table.rowKey(),
        table.range().columns(),
        table.fieldNames());
  }

  public static boolean canBeKey(DataType type) {
    return StoredType.keyField(type).isPresent();
  }

  public static boolean canBeRange(DataType type) {
    return canBeKey(type)
        ? !(type instanceof BooleanType)
        : type instanceof FloatType || type instanceof DoubleType;
  }

  /** Returns the first type inside this one, or this one, that cannot be stored. */
  public static Optional<DataType> unsupportedWithin(DataType type) {
    return StoredType.unsupportedWithin(type);
  }

  /** How many arrays, maps and structs lie inside each other in a type. */
  public static int depthOf(DataType type) {
    return StoredType.childrenOf(type).stream()
        .mapToInt(child -> 1 + depthOf(child))
        .max()
        .orElse(0);
  }

  /** The same columns as {@code format} knows them, numbered from 1. */
  public Schema columns() {
    return Schema.fromJson(schema.json(), List.of(), hashed(), fieldNames).withRange(range);
  }

  /** The key without any range column. None of these is ever null. */
  public List<String> hashed() {
    return range.isEmpty() ? key : key.subList(0, key.size() - 1);
  }

  public RowLayout withSchema(StructType other) {
    return new RowLayout(other, key, range, fieldNames);
  }

  public List<StructField> keyFields() {
    return key.stream().map(schema::apply).toList();
  }

  public List<StructField> valueFields() {
    return Arrays.stream(schema.fields()).filter(field -> !key.contains(field.name())).toList();
  }

  /** The layout of a tombstone. */
  public RowLayout keyOnly() {
    return new RowLayout(
        new StructType(keyFields().toArray(new StructField[0])),
        key,
        range.stream().limit(1).toList(),
        false);
  }

  /** Of the {@link #hashed} columns. */
  public KeyType keyType() {
    return KeyType.of(
        hashed().stream()
            .map(name -> StoredType.keyField(schema.apply(name).dataType()).orElseThrow())
            .toArray(KeyField[]::new));
  }

  /** The Rust type name that a part records for its values. */
  public String valueType() {
    List<String> names =
        valueFields().stream()
            .map(f -> StoredType.of(f.dataType()).rustName(f.nullable()))
            .toList();
    if (names.size() == 1) {
      return names.get(0);
    }
    return hasNamedValues() ? SELF_DESCRIBING_RUST_TYPE : "(" + String.join(", ", names) + ")";
  }

  private boolean hasNamedValues() {
    return fieldNames && schema.size() - key.size() > 1;
  }
}
