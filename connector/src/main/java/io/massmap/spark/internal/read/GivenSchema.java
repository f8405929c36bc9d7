package io.massmap.spark.internal.read;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A schema that a user or a catalog gave for a read: some of the stored columns, by name. */
record GivenSchema(StructType wanted, boolean caseSensitive) {
  /** Gives a source these names, and these types where its files leave them open. */
  Source applyTo(Source source) {
    StructField[] asStored =
        Arrays.stream(wanted.fields())
            .map(
                field ->
                    find(field, source.schema())
                        .map(stored -> with(field, stored.name(), field.dataType()))
                        .orElse(field))
            .toArray(StructField[]::new);
    Source typed = source.withTypes(new StructType(asStored));
    StructType stored = typed.schema();
    StructField[] renamed = stored.fields().clone();
    for (StructField field : wanted.fields()) {
      find(field, stored)
          .ifPresent(found -> renamed[stored.fieldIndex(found.name())] = respell(found, field));
    }
    return Arrays.equals(renamed, stored.fields())
        ? typed
        : new RenamedSource(typed, new StructType(renamed));
  }

  /** Returns these columns of what {@link #applyTo} gave, or refuses those that do not fit. */
  StructType columnsOf(Source applied) {
    ColumnNames columns = new ColumnNames(applied.schema(), true);
    List<Problem> problems = new ArrayList<>();
    for (StructField field : wanted.fields()) {
      String check = "column '" + field.name() + "'";
      Optional<DataType> type = columns.find(field.name()).map(StructField::dataType);
      if (type.isEmpty()) {
        problems.add(Problem.of(check, whyNotFound(field.name(), applied.schema())));
      } else if (!DataType.equalsIgnoreNullability(type.get(), field.dataType())) {
        String detail = "it is stored as %s, not %s; read it as stored, and cast it";
        problems.add(Problem.of(check, detail.formatted(type.get().sql(), field.dataType().sql())));
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidInputException(
          new Problem("Cannot read " + applied + " with this schema", "", problems));
    }
    return new StructType(
        Arrays.stream(wanted.fieldNames())
            .map(applied.schema()::apply)
            .toArray(StructField[]::new));
  }

  /** The exact spelling wins, so that columns which differ only in case can still be read. */
  private Optional<StructField> find(StructField field, StructType stored) {
    List<StructField> matches = new ColumnNames(stored, caseSensitive).matches(field.name());
    return matches.size() == 1
        ? Optional.of(matches.get(0))
        : new ColumnNames(stored, true).find(field.name());
  }

  private String whyNotFound(String name, StructType stored) {
    ColumnNames columns = new ColumnNames(stored, caseSensitive);
    List<String> alike = columns.matches(name).stream().map(StructField::name).toList();
    return alike.isEmpty()
        ? columns.notFound(name)
        : "it differs only in case from %s; name each column once, as it is stored"
            .formatted(Spelling.list(alike));
  }

  private StructField respell(StructField stored, StructField given) {
    boolean isSameName = !caseSensitive && stored.name().equalsIgnoreCase(given.name());
    return with(
        stored,
        isSameName ? given.name() : stored.name(),
        respell(stored.dataType(), given.dataType()));
  }

  /** Changes nothing but the case of names. */
  private DataType respell(DataType stored, DataType given) {
    if (stored instanceof StructType struct
        && given instanceof StructType other
        && struct.size() == other.size()) {
      StructField[] fields = new StructField[struct.size()];
      Arrays.setAll(fields, i -> respell(struct.fields()[i], other.fields()[i]));
      return new StructType(fields);
    }
    if (stored instanceof ArrayType array && given instanceof ArrayType other) {
      return new ArrayType(respell(array.elementType(), other.elementType()), array.containsNull());
    }
    if (stored instanceof MapType map && given instanceof MapType other) {
      return new MapType(
          respell(map.keyType(), other.keyType()),
          respell(map.valueType(), other.valueType()),
          map.valueContainsNull());
    }
    return stored;
  }

  private static StructField with(StructField field, String name, DataType type) {
    return new StructField(name, type, field.nullable(), field.metadata());
  }
}
