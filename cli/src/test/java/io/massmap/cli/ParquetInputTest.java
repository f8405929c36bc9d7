package io.massmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.hadoop.HadoopStreams;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.airlift.compress.lzo.LzoHadoopStreams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Rows from Parquet, as Arrow and as the Java library write it. */
class ParquetInputTest {
  private static final String ID = "optional int32 id;";

  @TempDir Path folder;

  private Invocation convert(Path input, String... flags) {
    return Invocation.of(
        Stream.concat(
                Stream.of("convert", "-i", input, "-o", folder.resolve("out")), Stream.of(flags))
            .toArray());
  }

  private List<String> rows(Path input, String key) {
    convert(input, "--key", key).lines();
    return Invocation.of("dump", folder.resolve("out")).lines().stream()
        .map(line -> line.replace('"', '\''))
        .sorted()
        .toList();
  }

  private ExampleParquetWriter.Builder file(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return ExampleParquetWriter.builder(new LocalOutputFile(folder.resolve(name)));
  }

  @SafeVarargs
  private static void write(
      ExampleParquetWriter.Builder file, String fields, Consumer<Group>... rows)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    try (ParquetWriter<Group> writer = file.withType(schema).withRowGroupRowCountLimit(1).build()) {
      for (Consumer<Group> fill : rows) {
        Group row = new SimpleGroup(schema);
        fill.accept(row);
        writer.write(row);
      }
    }
  }

  /** pyarrow 25 wrote this file, and gave its columns each of its six codecs in turn. */
  private static Path fromArrow() throws URISyntaxException {
    return Path.of(ParquetInputTest.class.getResource("arrow.parquet").toURI());
  }

  @Test
  void everyTypeAndCodecOfArrow() throws URISyntaxException {
    List<String> rows = rows(fromArrow(), "ID");
    assertThat(rows.get(0))
        .isEqualTo(
            "{'key':'1','value':{'b':[0,255],'day':'1500-01-02','dec':'-19.90','f':0.1,'h':-1.5,"
                + "'i8':-3,'l':[[1,null],[],null],'m':{'1':{'a':'2026-01-31'}},"
                + "'ms':'1969-12-31T23:59:59.999Z','nan':null,'ns':'2023-11-14T22:13:20.123456789',"
                + "'ns0':'2023-11-14T22:13:20.123456Z','nul':null,'ok':true,'s':'Zoë',"
                + "'t':'01:00:00.000000001','u':'00000000-0000-0000-0000-000000000005',"
                + "'u32':4294967295,'u64':18446744073709551615,'u8':255,'wide':'"
                + "1".repeat(50)
                + "'}}");
    assertThat(rows.get(1)).matches("\\{'key':'2','value':\\{('\\w+':null,?){21}}}");
  }

  @Test
  void keysAreTheirText() throws URISyntaxException {
    convert(fromArrow(), "--key", "day,dec,b,ms", "--on-null-key", "drop").lines();
    String key = "[\"1500-01-02\", -19.90, \"00ff\", \"1969-12-31T23:59:59.999Z\"]";
    assertThat(Invocation.of("get", folder.resolve("out"), key).lines()).hasSize(1);
  }

  @Test
  void aFloatingKeyHasPlainDigits() throws IOException {
    write(
        file("a"),
        "optional double id;",
        row -> row.add("id", 12345678.0),
        row -> row.add("id", 0x1p60),
        row -> row.add("id", 0.5));
    assertThat(rows(folder.resolve("a"), "id"))
        .containsExactly(
            "{'key':'0.5','value':{}}",
            "{'key':'1152921504606846976','value':{}}",
            "{'key':'12345678','value':{}}");
  }

  @ParameterizedTest
  @EnumSource(names = {"LZ4", "LZO"})
  void theCodecsOfHadoop(CompressionCodecName codec) throws IOException {
    write(
        file("a").withCompressionCodec(codec).withCodecFactory(new HadoopBlocks(codec)),
        ID,
        row -> row.add("id", 5));
    assertThat(rows(folder.resolve("a"), "id")).containsExactly("{'key':'5','value':{}}");
  }

  @Test
  void theListsOfOlderWriters() throws IOException {
    write(
        file("a"),
        ID
            + "repeated int32 bare; optional group two (LIST) { repeated int32 element; }"
            + "optional group avro (LIST) { repeated group array { required int32 x; } }"
            + "optional group hive (LIST) { repeated group bag { optional int32 array_element; } }",
        row -> {
          row.append("id", 1).append("bare", 2).append("bare", 3).addGroup("two").add(0, 4);
          row.addGroup("avro").addGroup(0).add(0, 5);
          row.addGroup("hive").addGroup(0).add(0, 6);
        });
    assertThat(rows(folder.resolve("a"), "id"))
        .containsExactly(
            "{'key':'1','value':{'avro':[{'x':5}],'bare':[2,3],'hive':[6],'two':[4]}}");
  }

  @Test
  void aFolderGivesItsPartitionsAsText() throws IOException {
    write(file("t/day=007/a"), ID, row -> row.add("id", 1), row -> row.add("id", 2));
    write(file("t/day=a%3Ab+c%/a"), ID + "required int32 n;", r -> r.append("id", 3).add("n", 0));
    write(file("t/day=__HIVE_DEFAULT_PARTITION__/a"), ID, row -> row.add("id", 4));
    write(file("t/_temporary/a"), ID, row -> row.add("id", 5));
    Files.createFile(folder.resolve("t/_SUCCESS"));
    assertThat(rows(folder.resolve("t"), "id"))
        .containsExactly(
            "{'key':'1','value':{'day':'007'}}",
            "{'key':'2','value':{'day':'007'}}",
            "{'key':'3','value':{'day':'a:b+c%','n':0}}",
            "{'key':'4','value':{'day':null}}");

    Files.writeString(folder.resolve("t/notes.txt"), "no Parquet");
    assertThat(convert(folder.resolve("t"), "--key", "id").failure()).contains("notes.txt is not");
    Files.createDirectory(folder.resolve("t/_delta_log"));
    assertThat(convert(folder.resolve("t"), "--key", "id").failure()).contains("_delta_log");
  }

  @Test
  void aMistakeNamesItsRow() throws IOException {
    Path input = folder.resolve("a");
    write(
        file("a"),
        ID + "optional int32 day (DATE); optional binary s (STRING);",
        row -> row.append("id", 1).append("day", 20484).add("s", "some text"),
        row -> row.add("day", 20484));
    assertThat(convert(input).failure()).contains("--key");
    assertThat(convert(input, "--key", "k").failure()).contains("from [id, day, s]");
    assertThat(convert(input, "--key", "id").failure()).contains("row 2: the key 'id' is empty");
    assertThat(convert(input, "--key", "day").failure()).contains("\"2026-01-31\": rows 1, 2");

    byte[] bytes = Files.readAllBytes(input);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("some text")] ^= 1;
    assertThat(convert(Files.write(input, bytes), "--key", "day").failure()).contains("damaged");
    Files.write(input, Arrays.copyOf(bytes, bytes.length - 1));
    assertThat(convert(input, "--key", "id").failure()).contains("truncated");
  }

  @Test
  void whatWouldBeMisreadIsRefused() throws IOException {
    write(
        file("old").withExtraMetaData(Map.of("org.apache.spark.legacyDateTime", "")),
        "required int32 day (DATE);",
        row -> row.add("day", 0),
        row -> row.add("day", -200_000));
    assertThat(convert(folder.resolve("old"), "--key", "day").failure())
        .contains("row 2", "calendar");
    write(
        file("latin"),
        "required binary s (STRING);",
        row -> row.add("s", Binary.fromConstantByteArray(new byte[] {-23})));
    assertThat(convert(folder.resolve("latin"), "--key", "s").failure()).contains("not UTF-8");
  }

  /** Compresses as Hadoop's plug-ins do. */
  private record HadoopBlocks(CompressionCodecName codec)
      implements CompressionCodecFactory, CompressionCodecFactory.BytesInputCompressor {
    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      HadoopStreams streams =
          codec == CompressionCodecName.LZ4 ? new Lz4HadoopStreams() : new LzoHadoopStreams();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (OutputStream out = streams.createOutputStream(bytes)) {
        page.writeAllTo(out);
      }
      return BytesInput.from(bytes.toByteArray());
    }

    @Override
    public CompressionCodecName getCodecName() {
      return codec;
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName name) {
      return this;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void release() {}
  }
}
