package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.internal.table.TableDefinition;
import java.io.IOException;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** A bad export gives one error with every problem, and leaves nothing. */
class WriteErrorsTest extends SparkSuite {
  private String refused(DataFrameWriter<Row> writer) throws IOException {
    String message = refusal(() -> writer.save(path("new/t")));
    assertThat(folder.resolve("new")).doesNotExist();
    return message;
  }

  @Test
  void optionsAndSchemaAreReportedTogether() throws IOException {
    Dataset<Row> data = sql("SELECT 1 AS customer, 2 AS v, 3 AS v");
    assertThat(refused(writer(data, "key=custmer", "parts=0", "onDuplicat=keep", "onNullKey=dorp")))
        .isEqualTo(
            """
            Cannot export to %s
            +- options
            |  +- option 'onDuplicat': there is no such option; did you mean 'onDuplicate'?
            |  +- option 'key': there is no column 'custmer'; did you mean 'customer'?
            |  +- option 'parts': '0' is not a whole number from 1 to %d
            |  +- option 'onNullKey': 'dorp' is not valid; did you mean 'drop'?
            +- schema
               +- column 'v': several columns have this name; rename all but one"""
                .formatted(path("new/t"), TableDefinition.MAX_PARTS));
  }

  @Test
  void optionsThatAreMissingOrDoNotGoTogether() throws IOException {
    Dataset<Row> data = sql("SELECT 1 AS k, map(1, 2) AS m");
    assertThat(refused(writer(data, "onDuplicate=latest")))
        .contains("option 'key': it is missing", "option 'orderBy': onDuplicate=latest needs it");
    assertThat(refused(writer(data, "key=k,k", "orderBy=m")))
        .contains("names column 'k' twice", "has no order", "only with onDuplicate=latest");

    assertThat(refusal(() -> writer(data, "key=k").save())).contains("option 'path'");
  }

  @Test
  void keyTypesAreRefusedByName() throws IOException {
    Dataset<Row> data =
        sql("SELECT 1f a, 1d b, array(1) c, map(1, 1) d, struct(1) e, NULL f, INTERVAL 1 DAY g");
    assertThat(refused(writer(data, "key=a,b,c,d,e,f,g").mode("overwrite")))
        .contains(
            "'a' has type FLOAT",
            "'b' has type DOUBLE",
            "'c' has type ARRAY<INT>",
            "'d' has type MAP<INT, INT>",
            "'e' has type STRUCT<",
            "'f' has type VOID",
            "'g' has type INTERVAL DAY");
  }

  @Test
  void nullAndDuplicateKeysAreReportedTogether() throws IOException {
    Dataset<Row> data = range(50, "IF(id < 2, NULL, least(id, 47)) AS a", "'x' AS b");
    assertThat(refused(writer(data, "key=a,b", "parts=4")))
        .contains(
            "null keys: 2 rows",
            "column 'a': null in 2 rows",
            "duplicate keys: 1 key",
            "a = 47, b = 'x': 3 rows")
        .doesNotContain("column 'b'");
  }

  @Test
  void refusedRowsOfAnyKindLeaveNoFolder() throws IOException {
    Dataset<Row> twice = range(4, "least(id, 2) AS k", "id % 1 AS v");
    assertThat(refused(writer(twice, "key=k", "partitionBy=v", "parts=3")))
        .contains("duplicate keys");
    assertThat(refused(twice.write().format("mmap-vector").option("index", "k")))
        .contains("more than one row");
    assertThat(refused(twice.write().format("odht").option("key", "k"))).contains("duplicate");
  }

  @Test
  void anInputThatFailsPublishesNothing() throws IOException {
    Dataset<Row> data = range(50, "IF(id = 49, raise_error('bad input'), id) AS k");
    assertThatThrownBy(() -> writer(data, "key=k").save(path("t")))
        .hasStackTraceContaining("bad input");
    assertThat(files("t")).isEmpty();
  }
}
