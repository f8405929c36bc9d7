package io.massmap.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spellings of text are tested with the command line, whose reader this uses. */
class InputFilesTest {
  private static final String CSV = "id,name\n007,\"Zoë \"\"Z\"\"\nB\"\n7,\n";
  private static final String JSON =
      "{\"id\": \"007\", \"name\": \"Zoë \\\"Z\\\"\\nB\"}\n{\"id\": \"7\"}";
  private static final List<Row> ROWS =
      List.of(RowFactory.create("007", "Zoë \"Z\"\nB"), RowFactory.create("7", null));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {CSV, "\uFEFFCustomers\n\n" + CSV, JSON})
  void textBecomesRows(String content) throws IOException {
    Dataset<Row> rows = read(content);
    assertThat(rows.columns()).containsExactly("id", "name");
    assertThat(rows.collectAsList()).isEqualTo(ROWS);
  }

  @Test
  void mistakesNameTheFileAndTheCause() {
    assertThatThrownBy(() -> read("id,name\n")).hasMessageContaining("sample has no rows");
    assertThatThrownBy(() -> read("PAR1 and no more"))
        .hasMessageContaining("sample is not a Parquet file");
  }

  @Test
  void jsonKeepsItsDigitsAndItsNesting() throws IOException {
    String number = "12345678901234567890123456789";
    Row row = read("{\"id\": " + number + ", \"more\": {\"flags\": [true, null]}}").first();
    assertThat(row.getDecimal(0)).isEqualTo(new BigDecimal(number));
    assertThat(row.getStruct(1).getList(0)).containsExactly(true, null);
  }

  @Test
  void aParquetFolderKeepsPartitionValuesAsTyped() throws IOException {
    Path table = folder.resolve("table [copy]");
    read(CSV).write().partitionBy("id").parquet(table.toString());
    assertThat(read(table).select("id", "name").collectAsList())
        .containsExactlyInAnyOrderElementsOf(ROWS);
  }

  private Dataset<Row> read(String content) throws IOException {
    return read(Files.writeString(folder.resolve("sample"), content));
  }

  private Dataset<Row> read(Path path) throws IOException {
    return new InputFiles().read(TestSpark.SESSION, path, List.of("id"), folder);
  }
}
