package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.part.range.Splits;
import java.io.Serializable;
import java.util.List;

/**
 * The range columns and settings of a range table.
 *
 * @param columns a point, or the start and the end of an interval; none in any other table
 * @param splits where each part but the last ends, as {@link Splits} describes. There may be fewer,
 *     and then the last parts stay empty.
 */
public record TableRange(List<String> columns, List<String> splits) implements Serializable {
  public static final TableRange NONE = new TableRange(List.of(), List.of());

  /** What a manifest calls the feature. */
  static final String FEATURE = "range";

  public TableRange {
    columns = List.copyOf(columns);
    splits = List.copyOf(splits);
    if (!Splits.areValid(splits)) {
      throw JsonObject.invalid("splits");
    }
  }
}
