package io.massmap.benchmarks.spark;

import static org.apache.spark.sql.functions.array_max;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.hash;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** Consumes every column of a result, and reduces it to a row that does not depend on order. */
final class Digest {
  /** Leaves room to add up billions of values without an overflow. */
  static final long LOW_BITS = (1 << 24) - 1;

  private Digest() {}

  static Dataset<Row> of(Dataset<Row> rows) {
    return rows.agg(count(lit(1)), sums(rows));
  }

  /** The same rows, which report their digest under this name as they pass. */
  static Dataset<Row> observe(Dataset<Row> rows, String name) {
    return rows.observe(name, count(lit(1)), sums(rows));
  }

  private static Column[] sums(Dataset<Row> rows) {
    return Stream.of(rows.schema().fields()).map(field -> sum(term(field))).toArray(Column[]::new);
  }

  /** Runs a digest. Unlike {@code first()}, this leaves the plan that ran in the same dataset. */
  static String collect(Dataset<Row> digest) {
    return digest.collectAsList().get(0).toString();
  }

  /** Sums of doubles depend on order and sums of decimals are slow, so those are hashed too. */
  private static Column term(StructField field) {
    Column column = col(field.name());
    if (field.dataType().equals(DataTypes.IntegerType)) {
      return column;
    }
    if (field.dataType() instanceof ArrayType) {
      return hash(array_max(column));
    }
    return field.dataType().equals(DataTypes.LongType) ? column.bitwiseAND(LOW_BITS) : hash(column);
  }
}
