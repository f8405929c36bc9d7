package io.massmap.spark.internal.vector;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.PackedColumn;
import io.massmap.spark.internal.codec.TypedVector;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A column batch whose values stay in one array, as the file has them. */
final class VectorBatch {
  /** Keeps a batch in the processor's second cache. */
  private static final int MAX_BYTES = 256 << 10;

  final long[] indexes;

  /** The rows, back to back; empty if no value is wanted. */
  final byte[] data;

  final ColumnarBatch batch;

  VectorBatch(VectorShape shape, List<String> columns, int mostRows) {
    boolean withValues = columns.contains(VectorTable.VALUE);
    int capacity =
        withValues ? Math.max(1, Math.min(mostRows, MAX_BYTES / shape.rowSize())) : mostRows;
    indexes = new long[capacity];
    data = new byte[withValues ? capacity * shape.rowSize() : 0];
    int size = shape.type().size();
    DataType type = Numbers.typeOf(shape.type());
    ColumnVector elements =
        type.defaultSize() == size && size >= Integer.BYTES
            ? new WordColumn(type, data)
            : new PackedColumn(type, data, 0, size, size);
    ColumnVector values = shape.isArray() ? new ArrayColumn(elements, shape.dimension()) : elements;
    batch =
        new ColumnarBatch(
            columns.stream()
                .map(name -> name.equals(VectorTable.VALUE) ? values : new IndexColumn(indexes))
                .toArray(ColumnVector[]::new));
  }

  /** With a stride that is a constant, a loop over an array's elements checks its bounds once. */
  private static final class WordColumn extends TypedVector {
    private final byte[] data;

    WordColumn(DataType type, byte[] data) {
      super(type);
      this.data = data;
    }

    @Override
    public int getInt(int row) {
      return Words.getInt(data, row * Integer.BYTES);
    }

    @Override
    public long getLong(int row) {
      return Words.getLong(data, row * Long.BYTES);
    }

    @Override
    public float getFloat(int row) {
      return Words.getFloat(data, row * Float.BYTES);
    }

    @Override
    public double getDouble(int row) {
      return Double.longBitsToDouble(getLong(row));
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

  private static final class ArrayColumn extends TypedVector {
    private final ColumnVector elements;
    private final int dimension;

    ArrayColumn(ColumnVector elements, int dimension) {
      super(DataTypes.createArrayType(elements.dataType(), false));
      this.elements = elements;
      this.dimension = dimension;
    }

    @Override
    public ColumnarArray getArray(int row) {
      return new ColumnarArray(elements, row * dimension, dimension);
    }

    @Override
    public ColumnVector getChild(int ordinal) {
      return elements;
    }
  }
}
