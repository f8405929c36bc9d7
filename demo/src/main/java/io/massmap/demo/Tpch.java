package io.massmap.demo;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.date_from_unix_date;

import io.trino.tpch.LineItem;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.Order;
import io.trino.tpch.OrderGenerator;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * TPC-H tables as DataFrames. Scale 1 has 1.5 million orders and about 6 million line items.
 *
 * <p>Rows are generated on the executors, anew for each action. The generator keeps 300 MB of
 * comment text on the heap of each JVM that runs it.
 */
public final class Tpch {
  private static final String ORDERS =
      """
      o_orderkey BIGINT, o_custkey BIGINT, o_orderstatus STRING, o_totalprice DECIMAL(12,2),
      o_orderdate INT, o_orderpriority STRING, o_clerk STRING, o_shippriority INT,
      o_comment STRING
      """;
  private static final String LINE_ITEMS =
      """
      l_orderkey BIGINT, l_partkey BIGINT, l_suppkey BIGINT, l_linenumber INT,
      l_quantity DECIMAL(12,2), l_extendedprice DECIMAL(12,2), l_discount DECIMAL(12,2),
      l_tax DECIMAL(12,2), l_returnflag STRING, l_linestatus STRING, l_shipdate INT,
      l_commitdate INT, l_receiptdate INT, l_shipinstruct STRING, l_shipmode STRING,
      l_comment STRING
      """;

  private Tpch() {}

  /** The table {@code orders}, whose key is {@code o_orderkey}. */
  public static Dataset<Row> orders(SparkSession spark, double scale) {
    Dataset<Row> rows =
        generate(
            spark, scale, ORDERS, (part, n) -> new OrderGenerator(scale, part, n), Tpch::orderRow);
    return withDates(rows, "o_orderdate");
  }

  /** The table {@code lineitem}, whose {@code l_orderkey} refers to an order. */
  public static Dataset<Row> lineItems(SparkSession spark, double scale) {
    Dataset<Row> rows =
        generate(
            spark,
            scale,
            LINE_ITEMS,
            (part, n) -> new LineItemGenerator(scale, part, n),
            Tpch::lineItemRow);
    return withDates(rows, "l_shipdate", "l_commitdate", "l_receiptdate");
  }

  private static <T> Dataset<Row> generate(
      SparkSession spark, double scale, String columns, Generator<T> generator, ToRow<T> toRow) {
    int parts = Math.max(spark.sparkContext().defaultParallelism(), (int) Math.ceil(scale));
    FlatMapFunction<Long, Row> rowsOfPart =
        part ->
            StreamSupport.stream(generator.part(part.intValue(), parts).spliterator(), false)
                .map(toRow::apply)
                .iterator();
    return spark
        .range(1, parts + 1L, 1, parts)
        .flatMap(rowsOfPart, Encoders.row(StructType.fromDDL(columns)));
  }

  /** Dates travel as days since 1970, since the class that a Row needs depends on a setting. */
  private static Dataset<Row> withDates(Dataset<Row> rows, String... columns) {
    for (String column : columns) {
      rows = rows.withColumn(column, date_from_unix_date(col(column)));
    }
    return rows;
  }

  private static Row orderRow(Order order) {
    return RowFactory.create(
        order.getOrderKey(),
        order.getCustomerKey(),
        String.valueOf(order.getOrderStatus()),
        BigDecimal.valueOf(order.getTotalPriceInCents(), 2),
        order.getOrderDate(),
        order.getOrderPriority(),
        order.getClerk(),
        order.getShipPriority(),
        order.getComment());
  }

  private static Row lineItemRow(LineItem item) {
    return RowFactory.create(
        item.getOrderKey(),
        item.getPartKey(),
        item.getSupplierKey(),
        item.getLineNumber(),
        BigDecimal.valueOf(item.getQuantity()),
        BigDecimal.valueOf(item.getExtendedPriceInCents(), 2),
        BigDecimal.valueOf(item.getDiscountPercent(), 2),
        BigDecimal.valueOf(item.getTaxPercent(), 2),
        item.getReturnFlag(),
        item.getStatus(),
        item.getShipDate(),
        item.getCommitDate(),
        item.getReceiptDate(),
        item.getShipInstructions(),
        item.getShipMode(),
        item.getComment());
  }

  private interface Generator<T> extends Serializable {
    Iterable<T> part(int numberFromOne, int parts);
  }

  private interface ToRow<T> extends Serializable {
    Row apply(T entity);
  }
}
