package io.massmap.format.internal.schema;

/**
 * A column, or a field of a struct.
 *
 * @param id what identifies a table's column in its files, from 1; 0 for any other field
 */
public record Field(int id, String name, FieldType type) {
  public Field(String name, FieldType type) {
    this(0, name, type);
  }
}
