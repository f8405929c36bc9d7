package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.part.range.Bounds;
import io.massmap.format.internal.part.range.RangeProbes;
import io.massmap.format.internal.schema.Schema;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.lookup.RowLookup;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Gathers the keys of probe rows, and the bounds that go with each. For one thread. */
public final class RangeKeys implements ProbeKeys {
  public final RangeProbes probes;

  /** What each key's row is to be nearest to, if the query has such a point. */
  public final Bounds points;

  private final ProbeKeys keys;
  private final BoundEncoder[] bounds;

  /** {@code ordinals} says where in the probe rows each bound's value is. */
  public RangeKeys(
      ProbeKeys keys, Schema schema, DataType rangeType, RangeQuery query, int[] ordinals) {
    ValueType stored = schema.rangeType();
    this.keys = keys;
    this.probes = new RangeProbes(schema, RowLookup.BATCH_SIZE);
    this.points = new Bounds(stored, RowLookup.BATCH_SIZE);
    this.bounds = new BoundEncoder[ordinals.length];
    for (int i = 0; i < bounds.length; i++) {
      RangeQuery.Bound bound = query.bounds().get(i);
      Bounds target =
          switch (bound.role()) {
            case LEAST_START -> probes.leastStarts;
            case GREATEST_START -> probes.greatestStarts;
            case LEAST_END -> probes.leastEnds;
            case POINT -> points;
          };
      bounds[i] = new BoundEncoder(bound, ordinals[i], rangeType, stored, probes, target);
    }
  }

  @Override
  public KeyBatch batch() {
    return keys.batch();
  }

  @Override
  public void clear() {
    keys.clear();
    probes.clear(keys.batch());
    points.clear();
  }

  @Override
  public boolean add(InternalRow row) {
    if (!addAlone(row)) {
      return false;
    }
    for (BoundEncoder bound : bounds) {
      bound.set(batch().size() - 1, row);
    }
    return true;
  }

  /** Adds a key of which every row is wanted. */
  public boolean addAlone(InternalRow row) {
    if (!keys.add(row)) {
      return false;
    }
    probes.wantAll(batch().size() - 1, batch().size());
    return true;
  }

  @Override
  public OptionalInt addColumn(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    int first = batch().size();
    if (keys.addColumn(rows, rowIds, count, places).isEmpty()) {
      for (int place = 0; place < count; place++) {
        if (keys.add(rows.getRow(rowIds[place]))) {
          places[batch().size() - 1 - first] = place;
        }
      }
    }
    int added = batch().size() - first;
    probes.wantAll(first, first + added);
    for (BoundEncoder bound : bounds) {
      bound.setAll(first, added, rows, rowIds, places);
    }
    return OptionalInt.of(added);
  }
}
