package io.massmap.format.internal.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A table's columns, and which of them are its key.
 *
 * @param key some of the columns, in the order of the key's fields
 * @param fieldNames whether rows and structs are encoded as maps, not arrays
 */
public record Schema(List<Field> columns, List<Field> key, boolean fieldNames) {
  /**
   * Reads columns in Spark's JSON notation.
   *
   * @param ids the id of each column, or none if they count from 1
   * @throws IllegalArgumentException if these describe no table
   */
  public static Schema fromJson(
      String json, List<Integer> ids, List<String> key, boolean fieldNames) {
    List<Field> fields = FieldType.fromJson(json).children();
    if (!ids.isEmpty() && (ids.size() != fields.size() || Set.copyOf(ids).size() != ids.size())) {
      throw new IllegalArgumentException("the field ids are not one for each column");
    }
    List<Field> columns = new ArrayList<>();
    for (Field field : fields) {
      int id = ids.isEmpty() ? columns.size() + 1 : ids.get(columns.size());
      columns.add(new Field(id, field.name(), field.type()));
    }
    Schema keyless = new Schema(List.copyOf(columns), List.of(), fieldNames);
    return new Schema(keyless.columns, keyless.keyColumns(key), fieldNames);
  }

  /** The columns outside the key, in order. */
  public List<Field> values() {
    return columns.stream().filter(column -> !isKey(column)).toList();
  }

  public boolean isKey(Field column) {
    return key.stream().anyMatch(field -> field.id() == column.id());
  }

  /** The columns with these exact names. */
  public List<Field> select(List<String> names) {
    return names.stream().map(this::column).toList();
  }

  /** The same, for columns that must be of a type that a key can have. */
  public List<Field> keyColumns(List<String> names) {
    List<Field> found = select(names);
    for (Field column : found) {
      if (column.type().stored() == null) {
        throw new IllegalArgumentException(
            "'" + column.name() + "' is no column that can be a key");
      }
    }
    return found;
  }

  /** The schema of a tombstone. */
  public Schema keyOnly() {
    return new Schema(key, key, false);
  }

  private Field column(String name) {
    for (Field column : columns) {
      if (column.name().equals(name)) {
        return column;
      }
    }
    throw new IllegalArgumentException("there is no column '" + name + "'");
  }
}
