package io.massmap.spark.internal.write.schema;

import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.VarcharType;

/** The changes of type under which every stored value can still be read, and means the same. */
final class TypeWidening {
  private TypeWidening() {}

  /** For a column. */
  static boolean leads(DataType from, DataType to) {
    if (from instanceof CharType || to instanceof CharType) {
      return false;
    }
    if (to instanceof VarcharType longer) {
      return from instanceof VarcharType text && text.length() <= longer.length();
    }
    if (from instanceof DecimalType narrow && to instanceof DecimalType wide) {
      return narrow.scale() == wide.scale() && narrow.precision() <= wide.precision();
    }
    return (from instanceof IntegralType
            && to instanceof IntegralType
            && from.defaultSize() <= to.defaultSize())
        || (from instanceof FloatType && to instanceof DoubleType)
        || ((from instanceof VarcharType || from instanceof StringType)
            && to instanceof StringType);
  }

  /** For a part of a column, which no reader converts. */
  static boolean keepsBytes(DataType from, DataType to) {
    return leads(from, to)
        && !(from instanceof FloatType)
        && DecimalType.isByteArrayDecimalType(from) == DecimalType.isByteArrayDecimalType(to);
  }
}
