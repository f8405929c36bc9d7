package io.massmap.format.internal.table;

import io.massmap.format.internal.schema.Schema;
import java.io.Serializable;

/**
 * The columns that a table had when one of its files was written.
 *
 * @param schema see {@link TableDefinition#schema}
 */
public record EarlierSchema(String schema, FieldIds fieldIds) implements Serializable {
  /** What a manifest calls the feature. */
  static final String FEATURE = "earlierSchemas";

  /** Parses the columns. The key and the range of a table never change. */
  public Schema columns(TableDefinition table) {
    return Schema.fromJson(schema, fieldIds.ids(), table.key(), table.fieldNames())
        .withRange(table.range().columns());
  }
}
