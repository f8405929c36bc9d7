package io.massmap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that is compressed, or in an archive. */
class CompressedInputTest {
  private static final String FIRST = "id,name\n007,Bond\n";
  private static final String SECOND = "7,Zoë\n";
  private static final byte[] CSV = (FIRST + SECOND).getBytes(UTF_8);

  @TempDir Path folder;

  private Invocation convert(byte[] content) throws IOException {
    Path input = Files.write(folder.resolve("sample"), content);
    return Invocation.of("convert", "-i", input, "-o", folder.resolve("out"), "--key", "id");
  }

  private void assertBothRows(byte[] content) throws IOException {
    convert(content).lines();
    assertThat(Invocation.of("dump", folder.resolve("out")).lines())
        .containsExactlyInAnyOrder(
            "{\"key\":\"007\",\"value\":{\"name\":\"Bond\"}}",
            "{\"key\":\"7\",\"value\":{\"name\":\"Zoë\"}}");
  }

  /** Each piece is a stream of its own, as parallel compressors write them. */
  private static byte[] compress(String codec, byte[]... pieces) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] piece : pieces) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
        out.write(piece);
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(byte[] content, String... names) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write(content);
      }
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
  void everyStreamIsReadAndACutIsNoticed(String codec) throws IOException {
    byte[] compressed = compress(codec, FIRST.getBytes(UTF_8), SECOND.getBytes(UTF_8));
    assertBothRows(compressed);
    assertThat(convert(Arrays.copyOf(compressed, compressed.length - 3)).failure())
        .contains("sample is a " + codec, "truncated");
  }

  @Test
  void anArchiveOfOneFileIsThatFile() throws IOException {
    assertBothRows(zip(CSV, "d/", "d/é.csv", "d/.DS_Store", "__MACOSX/d/._é.csv"));
    assertBothRows(zip(compress("gz", CSV), "a.csv.gz"));
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
      TarArchiveEntry entry = new TarArchiveEntry("a.csv");
      entry.setSize(CSV.length);
      out.putArchiveEntry(entry);
      out.write(CSV);
      out.closeArchiveEntry();
    }
    assertBothRows(compress("bzip2", tar.toByteArray()));
  }

  @Test
  void theNameInsideSaysThatPairsAreOnLines() throws IOException {
    byte[] pair = "{\"key\":\"a\",\"value\":1}".getBytes(UTF_8);
    for (Path input :
        new Path[] {
          Files.write(folder.resolve("a.zip"), zip(pair, "pairs.jsonl")),
          Files.write(folder.resolve("pairs.jsonl.bz2"), compress("bzip2", pair))
        }) {
      Invocation.of("convert", "-i", input, "-o", folder.resolve("out")).lines();
      assertThat(Invocation.of("dump", folder.resolve("out")).lines())
          .containsExactly(new String(pair, UTF_8));
    }
  }

  static Stream<Arguments> mistakes() throws IOException {
    byte[] flipped = zip(CSV, "a.csv");
    flipped[new String(flipped, UTF_8).indexOf("Bond")] ^= 1;
    byte[] nested = CSV;
    for (int layer = 0; layer < 5; layer++) {
      nested = compress("gz", nested);
    }
    return Stream.of(
        argumentSet("two files", zip(CSV, "a.csv", "b.csv"), "2 files: [a.csv, b.csv]"),
        argumentSet("no file", zip(CSV), "no file in it"),
        argumentSet("Excel", zip(CSV, "[Content_Types].xml", "xl/a.xml"), "Save it as CSV"),
        argumentSet("a flipped bit", flipped, "damaged"),
        argumentSet("cut", Arrays.copyOf(zip(CSV, "a.csv"), 50), "truncated"),
        argumentSet("layers without end", nested, "more than 4 layers"),
        argumentSet("a bad row", zip("id,a\n1\n".getBytes(UTF_8), "a.csv"), "!a.csv, line 2"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsNamed(byte[] content, String cause) throws IOException {
    assertThat(convert(content).failure()).contains("sample", cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
