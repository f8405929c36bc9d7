package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NamedTablesTest extends SparkSuite {
  @Test
  void aNamedTableIsRefusedWithTheWayOut() {
    try {
      assertThat(
              refusal(
                  () -> {
                    SPARK.sql(
                        "CREATE TABLE named (k INT) USING massmap OPTIONS (key 'k') LOCATION '"
                            + path("t")
                            + "'");
                    SPARK.table("named").count();
                  }))
          .contains("from Spark 4 on", "massmap.`/its/path`");
    } finally {
      SPARK.sql("DROP TABLE IF EXISTS named");
    }
  }
}
