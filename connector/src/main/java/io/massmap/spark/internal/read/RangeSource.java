package io.massmap.spark.internal.read;

import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.storage.OpenFiles;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;

/** The lookups of a range table. Each key is followed by the values of a query's bounds. */
public interface RangeSource {
  /** See {@link io.massmap.spark.internal.lookup.JoinTable#open}. The columns go by position. */
  FileLookup newLookup(
      OpenFiles files,
      RangeQuery query,
      List<DataType> types,
      int[] ordinals,
      List<Integer> columns);

  /** See {@link io.massmap.spark.internal.lookup.JoinTable#routing}. */
  Routing routing(RangeQuery query, List<Expression> probeKeys);

  /**
   * Shares out the work for some keys. One whose rows may lie in several parts comes under each of
   * them, and any other under {@link RangeRouter#NONE}.
   */
  Map<Integer, List<UnsafeRow>> byPart(
      RangeQuery query, List<DataType> types, List<UnsafeRow> keys);
}
