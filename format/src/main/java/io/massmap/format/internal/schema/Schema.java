package io.massmap.format.internal.schema;

import io.massmap.format.internal.column.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A table's columns, and which of them are its key.
 *
 * @param key the columns that identify a row, in the order of an entry's key. In a range table the
 *     last of them is the first range column.
 * @param range a point, or the start and the end of an interval; or none
 * @param fieldNames whether rows and structs are encoded as maps, not arrays
 */
public record Schema(List<Field> columns, List<Field> key, List<Field> range, boolean fieldNames) {
  public Schema(List<Field> columns, List<Field> key, boolean fieldNames) {
    this(columns, key, List.of(), fieldNames);
  }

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

  /**
   * Returns the schema in which these columns are the range, and the key groups the rows.
   *
   * @throws IllegalArgumentException if they cannot be
   */
  public Schema withRange(List<String> names) {
    if (names.isEmpty()) {
      return this;
    }
    List<Field> bounds = select(names);
    if (bounds.size() > 2
        || bounds.stream().distinct().count() < bounds.size()
        || bounds.stream()
            .anyMatch(
                bound ->
                    isKey(bound)
                        || !bound.type().canBeRange()
                        || bound.type().valueType() != bounds.get(0).type().valueType())) {
      throw new IllegalArgumentException(names + " cannot be a range");
    }
    return new Schema(
        columns,
        Stream.concat(key.stream(), Stream.of(bounds.get(0))).toList(),
        bounds,
        fieldNames);
  }

  /** The columns whose hash finds a row: the key, without any range column. */
  public List<Field> hashed() {
    return range.isEmpty() ? key : key.subList(0, key.size() - 1);
  }

  /** How the values of a range table's range columns are held. */
  public ValueType rangeType() {
    return range.get(0).type().valueType();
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
            "'" + column.name() + "' is not a column that can be a key");
      }
    }
    return found;
  }

  /** Whether rows of another version of these columns are stored in just the same way. */
  public boolean storesLike(Schema other) {
    return storage().equals(other.storage());
  }

  /** The schema of a tombstone. */
  public Schema keyOnly() {
    return new Schema(key, key, range.stream().limit(1).toList(), false);
  }

  private List<List<Object>> storage() {
    return values().stream()
        .map(
            column ->
                List.<Object>of(
                    column.id(), column.type().valueType(), fieldNames ? column.name() : ""))
        .toList();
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
