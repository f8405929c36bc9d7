package io.massmap.format.internal.table;

import io.massmap.format.internal.schema.Schema;
import java.io.Serializable;
import java.util.List;

/**
 * The columns that a table had when one of its files was written.
 *
 * @param schema see {@link TableDefinition#schema}
 * @param fieldIds one for each column
 */
public record EarlierSchema(String schema, List<Integer> fieldIds) implements Serializable {
  /** What a manifest calls the feature. */
  static final String FEATURE = "earlierSchemas";

  public EarlierSchema {
    fieldIds = List.copyOf(fieldIds);
  }

  /** Parses the columns. The key and the range of a table never change. */
  public Schema columns(TableDefinition table) {
    return Schema.fromJson(schema, fieldIds, table.key(), table.fieldNames())
        .withRange(table.range().columns());
  }
}
