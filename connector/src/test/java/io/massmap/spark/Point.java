package io.massmap.spark;

import java.io.Serializable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.SQLUserDefinedType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;

/** A value of a user-defined type. */
@SQLUserDefinedType(udt = Point.Type.class)
public record Point(int x, int y) implements Serializable {
  /** Stores a point as a struct. */
  public static final class Type extends UserDefinedType<Point> {
    private static final long serialVersionUID = 1;

    @Override
    public DataType sqlType() {
      return StructType.fromDDL("x INT, y INT");
    }

    @Override
    public Object serialize(Point point) {
      return new GenericInternalRow(new Object[] {point.x, point.y});
    }

    @Override
    public Point deserialize(Object stored) {
      return new Point(((InternalRow) stored).getInt(0), ((InternalRow) stored).getInt(1));
    }

    @Override
    public Class<Point> userClass() {
      return Point.class;
    }
  }
}
