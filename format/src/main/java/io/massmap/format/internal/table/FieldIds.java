package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ids that identify the columns in a table's files, whatever their names and positions.
 *
 * @param ids one for each column, or none if they count from 1
 * @param last the greatest that a column has ever had, or 0 with no {@code ids}
 */
public record FieldIds(List<Integer> ids, int last) implements Serializable {
  public static final FieldIds BY_POSITION = new FieldIds(List.of(), 0);

  public FieldIds {
    ids = List.copyOf(ids);
  }

  /** {@code ids} has the id of each column. */
  public static FieldIds of(List<Integer> ids, int last) {
    if (ids.isEmpty() || ids.stream().anyMatch(id -> id < 1 || id > last)) {
      throw JsonObject.invalid("fieldIds");
    }
    boolean byPosition =
        last == ids.size() && IntStream.range(0, last).allMatch(i -> ids.get(i) == i + 1);
    return byPosition ? BY_POSITION : new FieldIds(ids, last);
  }

  /** The id of the column at a position. */
  public int at(int position) {
    return ids.isEmpty() ? position + 1 : ids.get(position);
  }
}
