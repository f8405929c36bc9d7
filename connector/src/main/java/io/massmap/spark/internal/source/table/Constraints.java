package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.shim.Scala;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The constraints on a table's new rows: NOT NULL, and the lengths of CHAR and VARCHAR.
 *
 * <p>A stored column that is not nullable only says that it has no null so far. Marks in its
 * metadata say more, and readers never see them.
 */
public final class Constraints {
  /** The column's nullability, nested fields included, was declared by the user. */
  private static final String NOT_NULL = "massmap.notNull";

  /** Every value of this CHAR key or partition column is padded. Release 0.1.0 did not pad all. */
  private static final String PADDED = "massmap.padded";

  /** The column came after the table was created, so no column list has left it out on purpose. */
  private static final String ADDED = "massmap.added";

  private Constraints() {}

  /**
   * Returns the schema to store for a new table.
   *
   * @param isDeclared whether a statement declared the columns, or they came with the rows
   * @param identity the key and partition columns
   */
  public static StructType mark(StructType columns, boolean isDeclared, List<String> identity) {
    return map(
        unmarked(columns),
        field -> {
          MetadataBuilder marks = new MetadataBuilder().withMetadata(field.metadata());
          if (isDeclared && !field.equals(nullable(field))) {
            marks.putBoolean(NOT_NULL, true);
          }
          if (identity.contains(field.name()) && isChar(field)) {
            marks.putBoolean(PADDED, true);
          }
          return with(field, marks.build());
        });
  }

  /** Returns a column as it is stored when it is added to a table that exists. */
  public static StructField added(StructField column) {
    StructField bare = unmarked(new StructType(new StructField[] {nullable(column)})).fields()[0];
    return with(
        bare, new MetadataBuilder().withMetadata(bare.metadata()).putBoolean(ADDED, true).build());
  }

  public static boolean wasAdded(StructField stored) {
    return stored.metadata().contains(ADDED);
  }

  /** Returns a stored column whose nullability binds writers from now on. */
  public static StructField binding(StructField stored) {
    return stored.metadata().contains(NOT_NULL)
        ? stored
        : new StructField(
            stored.name(),
            stored.dataType().asNullable(),
            stored.nullable(),
            new MetadataBuilder()
                .withMetadata(stored.metadata())
                .putBoolean(NOT_NULL, true)
                .build());
  }

  /** Returns a stored schema as readers see it. */
  public static StructType unmarked(StructType stored) {
    return map(
        stored,
        field ->
            with(
                field,
                new MetadataBuilder()
                    .withMetadata(field.metadata())
                    .remove(NOT_NULL)
                    .remove(PADDED)
                    .remove(ADDED)
                    .build()));
  }

  /** Returns a stored schema as writers see it: nullable, except where NOT NULL was declared. */
  public static StructType forWriting(StructType stored) {
    return unmarked(
        map(stored, field -> field.metadata().contains(NOT_NULL) ? field : nullable(field)));
  }

  /**
   * Returns a stored schema as a write through a named table or a view must take it. Its own column
   * list may lack a NOT NULL, or have CHAR where the files have strings that are not padded.
   */
  public static StructType asDeclared(StructType stored, @Nullable StructType declared) {
    return declared == null
        ? stored
        : combine(stored, declared, (field, known) -> withCharOf(withNullsOf(field, known), known));
  }

  /** The same for a table's definition. The result is not to be stored. */
  public static TableDefinition asDeclared(TableDefinition table, @Nullable StructType declared) {
    return declared == null
        ? table
        : table.withSchema(
            asDeclared(RowLayout.of(table).schema(), declared).json(), table.valueType());
  }

  /** Whether two stored schemas have the same columns, and accept the same rows. */
  public static boolean areEqual(StructType one, StructType other) {
    UnaryOperator<StructField> bare =
        field ->
            new StructField(field.name(), rawType(field), field.nullable(), Metadata.empty())
                .withComment(field.getComment().getOrElse(() -> ""));
    StructType left = map(forWriting(one), bare);
    StructType right = map(forWriting(other), bare);
    return DataType.equalsIgnoreNullability(left, right)
        && Arrays.stream(left.fields())
            .allMatch(field -> field.getComment().equals(right.apply(field.name()).getComment()))
        && DataType.equalsStructurally(left, right, false);
  }

  /**
   * The CHAR key and partition columns in which some stored values may lack their padding, because
   * release 0.1.0 wrote them, or because only a column list {@linkplain #asDeclared declares} them
   * CHAR.
   */
  public static List<String> unpadded(TableDefinition table) {
    StructType stored = RowLayout.of(table).schema();
    return identity(table).stream()
        .filter(
            name -> isChar(stored.apply(name)) && !stored.apply(name).metadata().contains(PADDED))
        .toList();
  }

  /**
   * The columns that identify a row: the key, any first range column, and then the other partition
   * columns.
   */
  public static List<String> identity(TableDefinition table) {
    return identity(table.rowKey(), table.partitionBy());
  }

  public static List<String> identity(List<String> key, List<String> partitionBy) {
    return Stream.concat(key.stream(), partitionBy.stream()).distinct().toList();
  }

  /** A column's type with CHAR and VARCHAR, which Spark otherwise keeps in its metadata. */
  public static DataType rawType(StructField field) {
    return Scala.optional(CharVarcharUtils.getRawType(field.metadata())).orElse(field.dataType());
  }

  /** Returns a schema in which some columns take strings of any length, as they are. */
  public static StructType withoutLengths(StructType schema, Collection<String> columns) {
    return map(schema, field -> columns.contains(field.name()) ? withoutLengths(field) : field);
  }

  public static StructField withoutLengths(StructField column) {
    return with(column, Metadata.empty());
  }

  /** Unlike {@link #withoutLengths}, this keeps the column's comment, default and marks. */
  public static StructField withoutLength(StructField column) {
    return with(
        column, CharVarcharUtils.cleanAttrMetadata(DataTypeUtils.toAttribute(column)).metadata());
  }

  /** Returns a field that also admits a null wherever another does, and nowhere else. */
  public static StructField withNullsOf(StructField field, StructField other) {
    return new StructField(
        field.name(),
        withNullsOf(field.dataType(), other.dataType()),
        field.nullable() || other.nullable(),
        field.metadata());
  }

  private static DataType withNullsOf(DataType type, DataType other) {
    if (type instanceof StructType struct && other instanceof StructType declared) {
      return combine(struct, declared, Constraints::withNullsOf);
    }
    if (type instanceof ArrayType array && other instanceof ArrayType declared) {
      return new ArrayType(
          withNullsOf(array.elementType(), declared.elementType()),
          array.containsNull() || declared.containsNull());
    }
    if (type instanceof MapType map && other instanceof MapType declared) {
      return new MapType(
          withNullsOf(map.keyType(), declared.keyType()),
          withNullsOf(map.valueType(), declared.valueType()),
          map.valueContainsNull() || declared.valueContainsNull());
    }
    return type;
  }

  private static StructField withCharOf(StructField stored, StructField declared) {
    return isChar(declared) && !isChar(stored) && stored.dataType().equals(declared.dataType())
        ? with(
            stored,
            new MetadataBuilder()
                .withMetadata(stored.metadata())
                .withMetadata(declared.metadata())
                .build())
        : stored;
  }

  /** Changes each field by the one of its name in another schema, if that has one. */
  private static StructType combine(
      StructType schema, StructType other, BinaryOperator<StructField> change) {
    return map(
        schema,
        field ->
            Arrays.stream(other.fields())
                .filter(known -> known.name().equalsIgnoreCase(field.name()))
                .max(Comparator.comparing(known -> known.name().equals(field.name())))
                .map(known -> change.apply(field, known))
                .orElse(field));
  }

  private static boolean isChar(StructField field) {
    return rawType(field) instanceof CharType;
  }

  private static StructField nullable(StructField field) {
    return new StructField(field.name(), field.dataType().asNullable(), true, field.metadata());
  }

  private static StructField with(StructField field, Metadata metadata) {
    return new StructField(field.name(), field.dataType(), field.nullable(), metadata);
  }

  private static StructType map(StructType schema, UnaryOperator<StructField> change) {
    return new StructType(Arrays.stream(schema.fields()).map(change).toArray(StructField[]::new));
  }
}
