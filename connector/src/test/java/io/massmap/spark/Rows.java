package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.spark.internal.shim.Scala;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Compares results as text that shows binary by content and floating point by its bits. */
final class Rows {
  private Rows() {}

  /** The rows of a query, sorted, such as {@code [1, a]}. */
  static List<String> of(Dataset<Row> query) {
    return query.collectAsList().stream().map(Rows::text).sorted().toList();
  }

  static void assertSame(String what, Dataset<Row> actual, Dataset<Row> expected) {
    Map<String, Integer> surplus = new TreeMap<>();
    of(actual).forEach(row -> surplus.merge(row, 1, Integer::sum));
    of(expected).forEach(row -> surplus.merge(row, -1, Integer::sum));
    assertThat(surplus.entrySet().stream().filter(row -> row.getValue() != 0).limit(6))
        .as(() -> "surplus (+) and missing (-) rows of " + what + "\n" + Plan.of(actual))
        .isEmpty();
  }

  static String text(Object value) {
    if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    if (value instanceof Double number) {
      return number + "/" + Long.toHexString(Double.doubleToRawLongBits(number));
    }
    if (value instanceof Float number) {
      return number + "/" + Integer.toHexString(Float.floatToRawIntBits(number));
    }
    if (value instanceof Row row) {
      return text(row.toSeq());
    }
    if (value instanceof scala.Tuple2<?, ?> entry) {
      return text(entry._1()) + " -> " + text(entry._2());
    }
    if (value instanceof scala.collection.Iterable<?> elements) {
      return Scala.<Object>list(elements).stream().map(Rows::text).toList().toString();
    }
    return value == null ? "NULL" : value.toString();
  }
}
