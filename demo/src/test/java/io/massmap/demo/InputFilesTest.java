package io.massmap.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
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
  private static final String WRAPPED =
      "{\"data\": [{\"id\": \"007\", \"name\": \"Zoë \\\"Z\\\"\\nB\"}, {\"ID\": 7, \"name\": NaN}]}";
  private static final List<Row> ROWS =
      List.of(RowFactory.create("007", "Zoë \"Z\"\nB"), RowFactory.create("7", null));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {CSV, "\uFEFFCustomers\n\n" + CSV, JSON, WRAPPED})
  void textBecomesRows(String content) throws IOException {
    Dataset<Row> rows = read(content);
    assertThat(rows.columns()).containsExactly("id", "name");
    assertThat(rows.collectAsList()).isEqualTo(ROWS);
  }

  @Test
  void mistakesNameTheFileAndTheCause() {
    assertThatThrownBy(() -> read("id,name\n")).hasMessageContaining("sample has no rows");
    assertThatThrownBy(() -> read("PAR1\u0015 and no more"))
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
  void noNumberOfJsonIsRounded() throws IOException {
    String wide = "12345678901234567890123";
    Map<String, List<String>> columns = new LinkedHashMap<>();
    columns.put("bigint", List.of("9007199254740993", "-1"));
    columns.put("double", List.of("0.30000000000000004", "NaN"));
    columns.put("decimal(23,0)", List.of(wide, "1"));
    columns.put("decimal(24,1)", List.of(wide + ".0", "1.5"));
    columns.put("decimal(23,23)", List.of("0." + wide, "-0." + wide));
    columns.put("decimal(17,1)", List.of("9007199254740993.0", "0.5"));
    columns.put("string", List.of(wide + wide, "1e999"));
    StringBuilder json = new StringBuilder();
    for (int row = 0; row < 2; row++) {
      json.append("{\"id\": ").append(row);
      for (Map.Entry<String, List<String>> column : columns.entrySet()) {
        json.append(", \"%s\": [%s]".formatted(column.getKey(), column.getValue().get(row)));
      }
      json.append("}\n");
    }
    Dataset<Row> table = read(json.toString());
    List<Row> rows = table.collectAsList();
    columns.forEach(
        (type, numbers) -> {
          assertThat(table.schema().apply(type).dataType().simpleString())
              .isEqualTo("array<" + type + ">");
          assertThat(rows.stream().map(row -> row.getList(row.fieldIndex(type)).get(0).toString()))
              .containsExactlyElementsOf(numbers);
        });
  }

  @Test
  void anArchiveIsExtracted() throws IOException {
    Path zip = folder.resolve("sample.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("sample.csv.bz2"));
      BZip2CompressorOutputStream packed = new BZip2CompressorOutputStream(out);
      packed.write(CSV.getBytes(StandardCharsets.UTF_8));
      packed.finish();
    }
    assertThat(read(zip).collectAsList()).isEqualTo(ROWS);
  }

  @Test
  void nanosecondsOfParquetAreTimestampsUnlessThatWouldCutThem() throws IOException {
    Path table = folder.resolve("times");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 fine (TIMESTAMP(NANOS,true)); required binary bytes;"
                + " required group nested { required int64 round (TIMESTAMP(NANOS,false)); } }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(table + "/id=007/a.parquet"))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      Group row = new SimpleGroup(schema).append("fine", -1L).append("bytes", "ab");
      row.addGroup("nested").append("round", 1_000L);
      writer.write(row);
    }
    assertThat(read(table).selectExpr("id", "fine", "hex(bytes)", "nested.round").first())
        .isEqualTo(
            RowFactory.create(
                "007",
                "1969-12-31T23:59:59.999999999Z",
                "6162",
                LocalDateTime.parse("1970-01-01T00:00:00.000001")));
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
