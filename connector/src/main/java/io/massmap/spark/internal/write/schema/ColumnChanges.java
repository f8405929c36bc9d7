package io.massmap.spark.internal.write.schema;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.FieldIds;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Applies changes of columns to a table's definition. A column keeps its field id through them all.
 */
public final class ColumnChanges {
  private static final String REWRITE =
      "rewrite the table by CREATE OR REPLACE TABLE ... AS SELECT";

  private final TableDefinition table;
  private final String name;
  private final boolean hasRows;
  private final Map<String, Integer> ids = new HashMap<>();
  private StructType schema;
  private int lastId;
  private @Nullable String orderBy;

  /** {@code name} is the table's name in errors. */
  public ColumnChanges(TableDefinition table, String name, boolean hasRows) {
    this.table = table;
    this.name = name;
    this.hasRows = hasRows;
    this.schema = RowLayout.of(table).schema();
    this.lastId = table.lastFieldId();
    this.orderBy = table.orderBy();
    table.columns().columns().forEach(column -> ids.put(column.name(), column.id()));
  }

  /** Adds the columns of some rows that the table lacks, after its own. */
  public ColumnChanges addMissing(StructType rows, boolean caseSensitive) {
    for (StructField column : rows.fields()) {
      if (new ColumnNames(schema, caseSensitive).find(column.name()).isEmpty()) {
        schema = schema.add(Constraints.added(column));
        ids.put(column.name(), ++lastId);
      }
    }
    return this;
  }

  public void apply(TableChange.ColumnChange change) {
    String column = change.fieldNames()[0];
    boolean isNested = change.fieldNames().length > 1;
    boolean changesValues =
        change instanceof TableChange.AddColumn
            || change instanceof TableChange.DeleteColumn
            || change instanceof TableChange.RenameColumn
            || change instanceof TableChange.UpdateColumnType;
    if (change instanceof TableChange.UpdateColumnType update && !changesType(update)) {
      return;
    }
    if (changesValues
        && (Constraints.identity(table).contains(column)
            || table.range().columns().contains(column))) {
      throw refusal(
          column,
          "it is a key, range or partition column, by which the files are laid out; "
              + REWRITE
              + ", with the new key");
    }
    if (changesValues && isNested) {
      checkNested(change);
    } else if (change instanceof TableChange.AddColumn add) {
      checkNew(add);
      if (new ColumnNames(schema, SQLConf.get().caseSensitiveAnalysis()).find(column).isPresent()) {
        throw refusal(column, "the table already has a column of that name; choose another");
      }
      ids.put(column, ++lastId);
    } else if (change instanceof TableChange.DeleteColumn && column.equals(orderBy)) {
      throw refusal(column, "it is the table's orderBy; " + REWRITE + ", with another");
    } else if (change instanceof TableChange.RenameColumn rename) {
      ids.put(rename.newName(), ids.get(column));
      orderBy = column.equals(orderBy) ? rename.newName() : orderBy;
    } else if (change instanceof TableChange.UpdateColumnType update) {
      checkWidening(update);
      replaceField(column, Constraints::withoutLength);
    } else if (change instanceof TableChange.UpdateColumnNullability update && !update.nullable()) {
      checkNoNulls(update);
      replaceField(column, Constraints::binding);
    }
    schema =
        CharVarcharUtils.replaceCharVarcharWithStringInSchema(Catalyst.altered(schema, change));
    if (change instanceof TableChange.AddColumn add && !isNested) {
      replaceField(
          column,
          field ->
              add.isNullable()
                  ? Constraints.added(field)
                  : Constraints.binding(notNull(Constraints.added(field))));
    }
  }

  public TableDefinition definition() {
    List<Problem> problems = SchemaCheck.ofInput(new ColumnNames(schema, true));
    if (!problems.isEmpty()) {
      throw new InvalidInputException(new Problem("Cannot alter " + name, "", problems));
    }
    return table.withColumns(
        schema.json(),
        RowLayout.of(table).withSchema(schema).valueType(),
        FieldIds.of(Arrays.stream(schema.fieldNames()).map(ids::get).toList(), lastId),
        orderBy);
  }

  private void checkNew(TableChange.AddColumn add) {
    if (hasRows && (!add.isNullable() || add.defaultValue() != null)) {
      throw refusal(
          add.fieldNames()[0],
          "it would be null in the rows that the table has; add it without NOT NULL and DEFAULT, fill it by UPDATE, and then SET DEFAULT for new rows");
    }
  }

  /** A nested value is stored whole, with its fields by position. */
  private void checkNested(TableChange.ColumnChange change) {
    String column = change.fieldNames()[0];
    boolean keepsBytes =
        change instanceof TableChange.UpdateColumnType update
            ? TypeWidening.keepsBytes(typeOf(update), update.newDataType())
            : change instanceof TableChange.RenameColumn && !table.fieldNames();
    if ((hasRows && !keepsBytes)
        || CharVarcharUtils.hasCharVarchar(Constraints.rawType(schema.apply(column)))) {
      throw refusal(
          String.join(".", change.fieldNames()),
          "this change inside a column would alter its stored values; add another column and fill it by UPDATE, or "
              + REWRITE);
    }
  }

  private void checkWidening(TableChange.UpdateColumnType update) {
    if (hasRows && !TypeWidening.leads(typeOf(update), update.newDataType())) {
      throw refusal(
          update.fieldNames()[0],
          "%s does not widen to %s. Integers, FLOAT, a decimal's precision and a VARCHAR's length do; for any other change, %s"
              .formatted(typeOf(update).sql(), update.newDataType().sql(), REWRITE));
    }
  }

  private void checkNoNulls(TableChange.UpdateColumnNullability update) {
    if (update.fieldNames().length > 1
        || (hasRows && schema.apply(update.fieldNames()[0]).nullable())) {
      throw refusal(
          String.join(".", update.fieldNames()),
          "it may hold nulls; " + REWRITE + ", and declare it NOT NULL");
    }
  }

  private boolean changesType(TableChange.UpdateColumnType update) {
    return !DataType.equalsIgnoreNullability(typeOf(update), update.newDataType());
  }

  private DataType typeOf(TableChange.ColumnChange change) {
    DataType type = Constraints.rawType(schema.apply(change.fieldNames()[0]));
    for (String step : List.of(change.fieldNames()).subList(1, change.fieldNames().length)) {
      if (type instanceof MapType map) {
        type = step.equals("key") ? map.keyType() : map.valueType();
      } else {
        type =
            type instanceof ArrayType array
                ? array.elementType()
                : ((StructType) type).apply(step).dataType();
      }
    }
    return type;
  }

  private void replaceField(String column, UnaryOperator<StructField> change) {
    schema =
        new StructType(
            Arrays.stream(schema.fields())
                .map(field -> field.name().equals(column) ? change.apply(field) : field)
                .toArray(StructField[]::new));
  }

  private static StructField notNull(StructField field) {
    return new StructField(field.name(), field.dataType(), false, field.metadata());
  }

  private InvalidInputException refusal(String column, String detail) {
    return new InvalidInputException("Cannot alter column '" + column + "' of " + name, detail);
  }
}
