package io.massmap.spark.internal.codec;

import io.massmap.format.internal.vector.VectorShape;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;

/** Arrays of numbers, all of one length, that lie back to back in a batch. */
public final class ArrayColumn extends TypedVector {
  private final ColumnVector elements;
  private final VectorShape shape;
  private final byte[] data;
  private final boolean isWidened;

  /**
   * {@code elements} and {@code data} hold the same elements: as a column, and as the file has
   * them.
   */
  public ArrayColumn(ColumnVector elements, VectorShape shape, byte[] data) {
    super(DataTypes.createArrayType(elements.dataType(), false));
    this.elements = elements;
    this.shape = shape;
    this.data = data;
    this.isWidened = elements.dataType().defaultSize() != shape.type().size();
  }

  /** Returns an array of any column in its fastest form, which {@link #getArray} cannot. */
  public static ArrayData get(ColumnVector column, int row) {
    return column instanceof ArrayColumn arrays && !arrays.isWidened
        ? arrays.view(row)
        : column.getArray(row);
  }

  @Override
  public ColumnarArray getArray(int row) {
    return new ColumnarArray(elements, row * shape.dimension(), shape.dimension());
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    return elements;
  }

  private ArrayData view(int row) {
    return new NumberArray(shape.type(), data, row * shape.rowSize(), shape.dimension());
  }
}
