package io.massmap.spark.internal.write.task;

import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.shim.Scala;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;

/** Orders encoded values by one column, as {@code ORDER BY} does, with null the least. */
public final class GreatestValue {
  private GreatestValue() {}

  public static boolean canOrder(DataType type) {
    return RowOrdering.isOrderable(type);
  }

  /** Returns a comparator for one thread. */
  public static Comparator<byte[]> by(RowLayout layout, String column) {
    DataType type = layout.schema().apply(column).dataType();
    Function<byte[], InternalRow> decoder = TableBatch.valueDecoder(layout, column);
    UnsafeProjection pack = UnsafeProjection.create(new DataType[] {type});
    return Comparator.comparing(
        value -> pack.apply(decoder.apply(value)).copy(),
        RowOrdering.createNaturalAscendingOrdering(Scala.seq(List.of(type))));
  }
}
