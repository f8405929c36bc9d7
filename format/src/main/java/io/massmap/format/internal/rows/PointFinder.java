package io.massmap.format.internal.rows;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.lookup.ClosestLookup;
import io.massmap.format.internal.lookup.Direction;
import io.massmap.format.internal.lookup.RangeLookup;
import io.massmap.format.internal.lookup.RangeParts;
import io.massmap.format.internal.lookup.RangeRouter;
import io.massmap.format.internal.lookup.RowChooser;
import io.massmap.format.internal.part.range.Bounds;
import io.massmap.format.internal.part.range.RangeProbes;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.TableDefinition;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a range table at a point, which is the last value of each key. Those are the
 * intervals that hold it, the latest start first; both bounds count, and a null one is open. In a
 * table of points they are the rows at the last one that is not after it.
 */
final class PointFinder implements Finder {
  private final List<Field> given;
  private final Field start;
  private final RowCopier copier;
  private final RowBatch rows;
  private final ColumnValues starts;
  private final KeyCollector keys;
  private final RangeProbes probes;
  private final RangeLookup lookup;

  /** Null in a table of intervals. */
  private final @Nullable ClosestLookup closest;

  /** Where each key of the batch is among those that were given. */
  private final int[] positions = new int[BATCH_SIZE];

  private record Match(int key, Bounds start, Map<String, @Nullable Object> row) {}

  PointFinder(
      TableDefinition table, Schema schema, RangeParts parts, PartOpener opener, String name) {
    this.given = KeyCollector.columnsOf(table, schema);
    this.start = schema.range().get(0);
    this.copier = new RowCopier(schema, name);
    this.rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    this.starts = rows.columns(List.of(start))[0];
    this.keys = new KeyCollector(table, schema, parts.partitions());
    this.probes = new RangeProbes(schema, BATCH_SIZE);
    this.lookup = new RangeLookup(parts, RangeRouter.NONE, opener::forLookups, rows);
    this.closest =
        schema.range().size() == 2
            ? null
            : new ClosestLookup(
                parts, Direction.BACKWARD, new LatestStart(), () -> {}, opener::forLookups, rows);
  }

  @Override
  public void lookUp(
      List<?> all, int from, int to, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    keys.clear();
    probes.clear(keys.batch());
    for (int position = from; position < to; position++) {
      Object point = Keys.valuesOf(given, all.get(position)).get(given.size() - 1);
      if (point != null && keys.add(all.get(position))) {
        positions[keys.size() - 1] = position;
        want(keys.size() - 1, point);
      }
    }
    if (closest != null) {
      narrowToClosest(closest);
    }
    List<Match> matches = new ArrayList<>();
    for (lookup.start(probes); lookup.next(); ) {
      for (int row = 0; row < rows.size(); row++) {
        matches.add(new Match(rows.keyNumbers[row], startOf(row), copier.copy(rows, row)));
      }
    }
    matches.sort(
        Comparator.comparingInt(Match::key)
            .thenComparing((one, other) -> other.start.compare(0, one.start, 0)));
    matches.forEach(match -> found.accept(match.row, positions[match.key]));
  }

  private void want(int key, Object point) {
    probes.wantAll(key, key + 1);
    if (Keys.setBound(start, point, RoundingMode.FLOOR, probes.greatestStarts, key) < 0) {
      probes.refuse(key, RangeProbes.STARTS);
    }
    if (closest != null) {
      probes.refuse(key, RangeProbes.NULL_STARTS);
    } else if (Keys.setBound(start, point, RoundingMode.CEILING, probes.leastEnds, key) > 0) {
      probes.refuse(key, RangeProbes.ENDS);
    }
  }

  /** A key that has no closest row finds none afterwards either. */
  private void narrowToClosest(ClosestLookup latest) {
    for (latest.start(probes, probes.greatestStarts); latest.next(); ) {
      for (int row = 0; row < rows.size(); row++) {
        probes.leastStarts.set(rows.keyNumbers[row], starts, row);
      }
    }
  }

  private Bounds startOf(int row) {
    Bounds value = new Bounds(starts.type, 1);
    if (starts.nulls[row]) {
      value.setLeast(0);
    } else {
      value.set(0, starts, row);
    }
    return value;
  }

  private final class LatestStart implements RowChooser {
    private final Bounds[] best = new Bounds[BATCH_SIZE];

    @Override
    public boolean acceptsAll() {
      return true;
    }

    @Override
    public boolean accepts(int key, int row) {
      return true;
    }

    @Override
    public int compare(int key, int row) {
      return best[key].compare(0, startOf(row), 0);
    }

    @Override
    public void keep(int key, int row) {
      best[key] = startOf(row);
    }
  }
}
