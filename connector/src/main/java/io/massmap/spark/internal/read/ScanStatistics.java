package io.massmap.spark.internal.read;

import io.massmap.format.internal.table.ColumnSummary;
import io.massmap.spark.internal.option.ColumnNames;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.colstats.ColumnStatistics;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The statistics of a scan, for Spark's planner. */
record ScanStatistics(
    OptionalLong sizeInBytes,
    OptionalLong numRows,
    Map<NamedReference, ColumnStatistics> columnStats)
    implements Statistics {
  /** Spark counts this for a row, besides its columns. */
  private static final double ROW_BYTES = 8;

  private record OfColumn(
      OptionalLong distinctCount,
      OptionalLong nullCount,
      Optional<Object> min,
      Optional<Object> max,
      OptionalLong avgLen)
      implements ColumnStatistics {}

  /** For so many rows of some of a source's columns. */
  static ScanStatistics of(Source source, StructType columns, long rows) {
    double share = width(source, columns) / width(source, source.schema());
    double bytes = share * source.bytes() * rows / Math.max(1, source.rows());
    Map<NamedReference, ColumnStatistics> known = new HashMap<>();
    for (StructField column : columns.fields()) {
      source
          .summary(column.name())
          .filter(summary -> summary.min() != null || hasLength(column.dataType()))
          .ifPresent(
              summary ->
                  known.put(
                      Expressions.column(ColumnNames.quote(column.name())),
                      describe(source, column, summary, rows)));
    }
    return new ScanStatistics(OptionalLong.of((long) bytes + 1), OptionalLong.of(rows), known);
  }

  private static double width(Source source, StructType columns) {
    return ROW_BYTES
        + Arrays.stream(columns.fields())
            .mapToDouble(
                column ->
                    source
                        .summary(column.name())
                        .filter(summary -> hasLength(column.dataType()))
                        .map(
                            summary ->
                                (double) summary.bytes() / Math.max(1, source.summarizedRows()))
                        .orElse((double) column.dataType().defaultSize()))
            .sum();
  }

  private static ColumnStatistics describe(
      Source source, StructField column, ColumnSummary summary, long rows) {
    double present = Math.min(1, (double) summary.values() / Math.max(1, source.summarizedRows()));
    long values = Math.round(present * rows);
    boolean isUnique =
        source.hasUniqueKeys()
            && source.keyColumns().equals(List.of(column.name()))
            && source.partitions().size() == 1;
    DataType type = column.dataType();
    return new OfColumn(
        OptionalLong.of(isUnique ? values : Math.min(values, Math.max(1, summary.distinct()))),
        OptionalLong.of(rows - values),
        Optional.ofNullable(summary.min()).map(bound -> asSparkHoldsIt(bound, type)),
        Optional.ofNullable(summary.max()).map(bound -> asSparkHoldsIt(bound, type)),
        OptionalLong.of(
            hasLength(type)
                ? (summary.bytes() + summary.values() - 1) / Math.max(1, summary.values())
                : type.defaultSize()));
  }

  private static boolean hasLength(DataType type) {
    return type instanceof StringType || type instanceof BinaryType;
  }

  private static Object asSparkHoldsIt(Number bound, DataType type) {
    if (type instanceof DecimalType decimal) {
      return Decimal.apply(BigDecimal.valueOf(bound.longValue(), decimal.scale()));
    }
    return switch (type.typeName()) {
      case "boolean" -> bound.longValue() != 0;
      case "byte" -> bound.byteValue();
      case "short" -> bound.shortValue();
      case "integer", "date" -> bound.intValue();
      case "float" -> bound.floatValue();
      case "double" -> bound.doubleValue();
      default -> bound.longValue();
    };
  }
}
