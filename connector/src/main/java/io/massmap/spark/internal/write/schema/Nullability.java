package io.massmap.spark.internal.write.schema;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Lets a table's schema admit the nulls that a write brings. It changes only for real ones, since a
 * stream that reads the table cannot go on through such a change.
 */
public final class Nullability {
  private Nullability() {}

  /** The columns that may have a null in the input where the table has none. */
  public static List<StructField> atRisk(StructType table, StructType input) {
    return Arrays.stream(input.fields())
        .map(given -> table.apply(given.name()))
        .filter(
            stored -> !Constraints.withNullsOf(stored, input.apply(stored.name())).equals(stored))
        .toList();
  }

  /** Whether a value is or holds a null that its type does not admit. */
  public static boolean hasForbidden(
      SpecializedGetters row, int ordinal, DataType type, boolean nullable) {
    if (row.isNullAt(ordinal)) {
      return !nullable;
    }
    if (type instanceof ArrayType array) {
      return hasForbidden(row.getArray(ordinal), array.elementType(), array.containsNull());
    }
    if (type instanceof MapType map) {
      MapData entries = row.getMap(ordinal);
      return hasForbidden(entries.keyArray(), map.keyType(), false)
          || hasForbidden(entries.valueArray(), map.valueType(), map.valueContainsNull());
    }
    if (type instanceof StructType struct) {
      InternalRow fields = row.getStruct(ordinal, struct.size());
      return IntStream.range(0, struct.size())
          .anyMatch(
              i ->
                  hasForbidden(
                      fields, i, struct.fields()[i].dataType(), struct.fields()[i].nullable()));
    }
    return false;
  }

  /** Returns the table with the nulls that another schema of it admits in some columns. */
  public static TableDefinition admit(
      TableDefinition table, StructType other, Collection<String> columns) {
    RowLayout old = RowLayout.of(table);
    StructField[] fields =
        Arrays.stream(old.schema().fields())
            .map(
                field ->
                    columns.contains(field.name())
                        ? Constraints.withNullsOf(field, other.apply(field.name()))
                        : field)
            .toArray(StructField[]::new);
    RowLayout layout = old.withSchema(new StructType(fields));
    return table.withSchema(layout.schema().json(), layout.valueType());
  }

  private static boolean hasForbidden(ArrayData elements, DataType type, boolean nullable) {
    return IntStream.range(0, elements.numElements())
        .anyMatch(i -> hasForbidden(elements, i, type, nullable));
  }
}
