package io.massmap.cli.internal.parquet;

import org.apache.parquet.example.data.Group;
import org.jspecify.annotations.Nullable;

/** Reads one field of a Parquet record as a value of an input row. */
interface FieldReader {
  /**
   * Reads one value.
   *
   * @param field the field's position in its group
   * @param index which of its repetitions to read
   */
  @Nullable Object read(Group group, int field, int index);
}
