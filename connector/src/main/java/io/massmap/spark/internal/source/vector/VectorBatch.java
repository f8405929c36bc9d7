package io.massmap.spark.internal.source.vector;

import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.spark.internal.codec.ArrayColumn;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.StridedColumn;
import io.massmap.spark.internal.codec.TypedVector;
import java.util.List;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** A column batch whose values stay in one array, as the file has them. */
final class VectorBatch {
  /** Keeps a batch in the processor's second cache. */
  private static final int MAX_BYTES = 256 << 10;

  final long[] indexes;

  /** The rows, back to back; empty if no value is wanted. */
  final byte[] data;

  final ColumnarBatch batch;

  private final ElementType elementType;

  /**
   * Single numbers again, in the class that Spark's own sources use, which keeps the calls that
   * they share inlined. Arrays are read by {@link ArrayColumn#get}, and need no such copy.
   */
  private final @Nullable OnHeapColumnVector words;

  VectorBatch(VectorShape shape, List<String> columns, int mostRows) {
    boolean withValues = columns.contains(VectorTable.VALUE);
    int capacity =
        withValues ? Math.max(1, Math.min(mostRows, MAX_BYTES / shape.rowSize())) : mostRows;
    indexes = new long[capacity];
    data = new byte[withValues ? capacity * shape.rowSize() : 0];
    int size = shape.type().size();
    DataType type = Numbers.typeOf(shape.type());
    elementType = shape.type();
    words =
        withValues && !shape.isArray() && type.defaultSize() == size && size >= Integer.BYTES
            ? new OnHeapColumnVector(capacity, type)
            : null;
    ColumnVector elements = words == null ? new StridedColumn(type, data, 0, size, size) : words;
    ColumnVector values = shape.isArray() ? new ArrayColumn(elements, shape, data) : elements;
    batch =
        new ColumnarBatch(
            columns.stream()
                .map(name -> name.equals(VectorTable.VALUE) ? values : new IndexColumn(indexes))
                .toArray(ColumnVector[]::new));
  }

  /** Makes the batch the first rows of {@link #indexes} and {@link #data}. */
  void fill(int rows) {
    batch.setNumRows(rows);
    if (words != null) {
      switch (elementType) {
        case INT -> words.putIntsLittleEndian(0, rows, data, 0);
        case LONG -> words.putLongsLittleEndian(0, rows, data, 0);
        case FLOAT -> words.putFloatsLittleEndian(0, rows, data, 0);
        default -> words.putDoublesLittleEndian(0, rows, data, 0);
      }
    }
  }

  private static final class IndexColumn extends TypedVector {
    private final long[] indexes;

    IndexColumn(long[] indexes) {
      super(DataTypes.LongType);
      this.indexes = indexes;
    }

    @Override
    public long getLong(int row) {
      return indexes[row];
    }
  }
}
