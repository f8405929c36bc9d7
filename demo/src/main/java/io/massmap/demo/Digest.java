package io.massmap.demo;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.xxhash64;

import java.math.BigDecimal;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A summary of every value in a result that does not depend on the order of the rows. */
record Digest(long rows, BigDecimal sumOfHashes) {
  static Digest of(Dataset<Row> result) {
    // Both sides hold a map's entries in the same order, which is what Spark doubts.
    result.sparkSession().conf().set("spark.sql.legacy.allowHashOnMapType", true);
    // The two sides of a join can share column names.
    String[] names =
        IntStream.range(0, result.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new);
    // xxhash64 passes over nulls, so by itself it cannot tell which column held one.
    Column[] values =
        Stream.of(names).flatMap(n -> Stream.of(col(n), col(n).isNull())).toArray(Column[]::new);
    Row row =
        result.toDF(names).agg(count(lit(1)), sum(xxhash64(values).cast("decimal(20,0)"))).first();
    return new Digest(row.getLong(0), row.isNullAt(1) ? BigDecimal.ZERO : row.getDecimal(1));
  }
}
