package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class OdhtSourceTest extends SparkSuite {
  private void save(Dataset<Row> data, String mode, String... options) {
    writer(data, options).format("odht").mode(mode).save(path("d/t.odht"));
  }

  private Dataset<Row> table(String schema) {
    Dataset<Row> table = SPARK.read().format("odht").schema(schema).load(path("d/t.odht"));
    table.createOrReplaceTempView("massmap_t");
    return table;
  }

  @Test
  void saveModes() throws IOException {
    save(range(0, "id", "int(id)").toDF("k", "v"), "error", "key=k");
    save(range(5, "id", "int(id)").toDF("k", "v"), "ignore", "key=k");
    assertThat(table("key bigint").count()).isZero();
    for (String mode : List.of("error", "append")) {
      assertThat(refusal(() -> save(range(1, "id"), mode, "key=id")))
          .contains("use mode 'overwrite'");
    }
    save(
        range(2, "smallint(id + 7) AS v", "id AS k"),
        "overwrite",
        "key=k",
        "hash=unhash",
        "loadFactor=50");
    assertThat(Rows.of(SPARK.read().format("odht").load(path("d/t.odht"))))
        .containsExactly("[0x0000000000000000, 0x0700]", "[0x0100000000000000, 0x0800]");
    assertThat(files("d")).hasSize(1);
    Files.writeString(folder.resolve("d/t.odht"), "someone else's data, of some length");
    assertThat(refusal(() -> save(range(1, "id"), "overwrite", "key=id")))
        .contains("no save mode replaces");
  }

  @Test
  void aWrongHashOrWidthIsRefusedOnOpening() {
    save(range(100, "id", "float(id) AS v"), "error", "key=id");
    assertThat(
            refusal(
                () -> SPARK.read().format("odht").option("hash", "unhash").load(path("d/t.odht"))))
        .contains("'unhash'");
    assertThat(refusal(() -> table("key int, value string").collect()))
        .contains("column 'key': the file gives it 8 bytes", "column 'value'");
  }

  @Test
  void keysOfAnotherWidthMissAndFloatKeysAreLeftToSpark() {
    Dataset<Row> rows = range(300, "smallint(id - 150) AS key", "double(id) AS value");
    save(rows, "error", "key=key");
    rows.createOrReplaceTempView("reference_t");
    table("key smallint, value double");
    assertAsSpark(
        1, "SELECT * FROM range(400) LEFT JOIN #t ON (id - 200) * IF(id % 2 = 0, 1, 65537) = key");
    assertThat(assertAsSpark(0, "SELECT * FROM #t WHERE key IN (3, 999)").toString())
        .contains("keys looked up: 2");

    rows = range(3, "-0.0d * id AS z", "id").selectExpr("IF(id = 0, z, id) AS key");
    save(rows, "overwrite", "key=key");
    rows.createOrReplaceTempView("reference_t");
    table("key double");
    assertAsSpark(0, "SELECT * FROM range(3) JOIN #t ON double(id) = key");
  }

  @Test
  void badRowsAndColumnsAreNamed() throws IOException {
    assertThat(refusal(() -> save(range(9, "id % 8 AS k"), "error", "key=k")))
        .contains("row 8: an earlier row has its key 0");
    assertThat(
            refusal(
                () ->
                    save(
                        range(12, "IF(id = 3, NULL, id) AS k", "binary(string(id)) AS v"),
                        "error",
                        "key=k")))
        .contains("row 3: column 'k' is null", "row 10: column 'v' has 2 bytes");
    assertThat(
            refusal(
                () -> save(range(1, "id", "'a' AS s", "1 AS more"), "error", "key=id", "hash=fnv")))
        .contains("option 'hash'", "STRING has no fixed width", "column 'more'");
    assertThat(files("d")).isEmpty();
  }
}
