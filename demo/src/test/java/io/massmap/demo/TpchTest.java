package io.massmap.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.trino.tpch.LineItem;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.Order;
import io.trino.tpch.OrderGenerator;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class TpchTest {
  private static final double SCALE = 0.001;

  @Test
  void ordersAreThoseOfTheGenerator() {
    List<String> expected = new ArrayList<>();
    for (Order order : new OrderGenerator(SCALE, 1, 1)) {
      expected.add(order.toLine());
    }
    assertThat(lines(Tpch.orders(TestSpark.SESSION, SCALE))).isEqualTo(expected);
  }

  @Test
  void lineItemsAreThoseOfTheGenerator() {
    List<String> expected = new ArrayList<>();
    for (LineItem item : new LineItemGenerator(SCALE, 1, 1)) {
      expected.add(item.toLine());
    }
    Dataset<Row> items = Tpch.lineItems(TestSpark.SESSION, SCALE);
    // The generator prints quantities without decimals.
    assertThat(lines(items.withColumn("l_quantity", items.col("l_quantity").cast("int"))))
        .isEqualTo(expected);
  }

  private static List<String> lines(Dataset<Row> table) {
    return table.selectExpr("concat_ws('|', *, '')").as(Encoders.STRING()).collectAsList();
  }
}
