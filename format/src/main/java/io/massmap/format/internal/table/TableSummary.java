package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Statistics of all the rows that have been written to a table since it was last empty.
 *
 * @param columns by field id
 */
public record TableSummary(long rows, Map<Integer, ColumnSummary> columns) implements Serializable {
  /** For a table to which some rows were written without statistics. */
  public static final TableSummary UNKNOWN = new TableSummary(0, Map.of());

  private static final String MEMBER = "statistics";

  public TableSummary {
    columns = Map.copyOf(columns);
  }

  /** Has the columns that both know. */
  public TableSummary plus(TableSummary added) {
    if (added.rows == 0) {
      return this;
    }
    Map<Integer, ColumnSummary> both = new HashMap<>();
    columns.forEach(
        (id, column) ->
            Optional.ofNullable(added.columns.get(id))
                .ifPresent(more -> both.put(id, column.plus(more))));
    return both.isEmpty() ? UNKNOWN : new TableSummary(rows + added.rows, both);
  }

  /** Forgets the columns that are gone, or whose values are now held in another way. */
  TableSummary keptFor(Schema before, Schema after) {
    Map<Integer, ColumnSummary> kept = new HashMap<>(columns);
    for (Field old : before.columns()) {
      if (after.columns().stream()
          .noneMatch(
              now -> now.id() == old.id() && now.type().valueType() == old.type().valueType())) {
        kept.remove(old.id());
      }
    }
    return new TableSummary(rows, kept);
  }

  static TableSummary read(JsonObject manifest) {
    if (!manifest.has(MEMBER)) {
      return UNKNOWN;
    }
    JsonObject json = new JsonObject(manifest.get(MEMBER, Map.class));
    Map<Integer, ColumnSummary> columns = new HashMap<>();
    json.objects("columns")
        .forEach(column -> columns.put(column.integer("id"), ColumnSummary.read(column)));
    return new TableSummary(json.number("rows"), columns);
  }

  void write(Map<String, @Nullable Object> manifest) {
    if (columns.isEmpty()) {
      return;
    }
    List<Map<String, Object>> all = new ArrayList<>();
    new TreeMap<>(columns)
        .forEach(
            (id, column) -> {
              Map<String, Object> json = new LinkedHashMap<>(Map.of("id", id));
              column.write(json);
              all.add(json);
            });
    manifest.put(MEMBER, new TreeMap<>(Map.of("rows", rows, "columns", all)));
  }
}
