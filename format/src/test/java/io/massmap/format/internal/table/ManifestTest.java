package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.LocalFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  private static final String PART_NAME = "part-00002-6f1c2a9e-3b7d-4c55-9a10-0e8d4b2f7c31.massmap";

  @TempDir Path root;

  @Test
  void everyFieldSurvives() throws IOException {
    TableDefinition definition =
        new TableDefinition(
            "{\"é 語\": \"\\\n}",
            List.of("a,b", "😀"),
            List.of("day"),
            KeyType.of(KeyField.I128, KeyField.BYTE_BUF),
            "()",
            TableDefinition.MAX_PARTS,
            true,
            OnDuplicate.LATEST,
            "seen",
            -1,
            77,
            1234,
            true,
            Layout.MASSMAP,
            FieldIds.BY_POSITION,
            TableRange.NONE);
    PartFile file =
        new PartFile(
            "9107", 2, true, "day=7/" + PART_NAME, 1L << 40, 1L << 33, 77, "ab".repeat(32));
    HashManifest manifest =
        new HashManifest(
            new Commit(
                1L << 35,
                Instant.ofEpochSecond(1_700_000_000, 123_000),
                "later",
                7,
                "é",
                Map.of("a b", 3L),
                Map.of("query", 1L << 40),
                5,
                Instant.ofEpochSecond(9),
                "an id",
                new TableNotes(Map.of("comment", "é"), null),
                UnknownFields.NONE),
            definition,
            List.of(file));
    Tables.publish(log(), manifest);
    assertThat(log().latest()).contains(manifest);
  }

  @Test
  void theExampleOnThePageIsWhatACommitWrites() throws IOException {
    TableDefinition definition =
        new TableDefinition(
            "{\"type\":\"struct\",\"fields\":[{\"name\":\"id\",\"type\":\"long\",\"nullable\":false,\"metadata\":{}},{\"name\":\"name\",\"type\":\"string\",\"nullable\":true,\"metadata\":{}}]}",
            List.of("id"),
            List.of(),
            KeyType.of(KeyField.I64),
            "alloc::string::String",
            1,
            false,
            OnDuplicate.FAIL,
            null,
            0,
            2,
            BuildOptions.MAX_BUCKET_SIZE,
            false,
            Layout.MASSMAP,
            FieldIds.BY_POSITION,
            TableRange.NONE);
    PartFile written;
    try (PartBuilder builder = definition.newBuilder(0, Duplicates.keep(), SortSpace.defaults())) {
      Maps.addAll(
          builder, List.of(Entry.of(1, "one"), Entry.of(7, "seven"), Entry.of(-1, "minus one")));
      written =
          new PartTarget("", "", 0, false, Layout.MASSMAP)
              .write(new LocalFolder(root), builder)
              .orElseThrow();
    }
    PartFile file =
        new PartFile(
            "",
            0,
            false,
            PART_NAME.replace("00002", "00000"),
            written.length(),
            written.rows(),
            written.positions(),
            written.digest());
    Tables.publish(
        log(),
        new HashManifest(
            Commit.first(Operation.CREATE, Instant.parse("2026-01-31T12:00:00Z")),
            definition,
            List.of(file)));
    assertThat(Files.readString(Path.of("..", "docs", "format.md")))
        .contains(Files.readString(root.resolve(Tables.FIRST_MANIFEST)));
  }

  @Test
  void everyFlippedByteAndEveryCutIsDamage() throws IOException {
    byte[] json = sample().getBytes(StandardCharsets.UTF_8);
    for (int at = 0; at < json.length; at++) {
      byte[] flipped = json.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      assertRefused(flipped, DamagedFileException.class, "checksum");
      assertRefused(Arrays.copyOf(json, at), DamagedFileException.class, "checksum");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../", "/", "hdfs://host/", "sub/", "part-1-/../../", "a=b/../", "../a=b/"})
  void aManifestCannotPointOutsideItsTable(String prefix) throws IOException {
    assertRefused(
        edited(PART_NAME, prefix + PART_NAME),
        DamagedFileException.class,
        "not the name of a part");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "part" : 2       | "part" : 3           | out of range
      "parts" : 3      | "parts" : 0          | parts
      "parts" : 3      | "parts" : "3"        | 'parts'' is missing'
      "parts" : 3      | "parts" : 9999999999 | 9999999999
      "version" : 1    | "version" : 0        | count from 1
      "i64"            | "f64"                | keyType
      spark-murmur3-42 | other                | routing
      "files" : [      | "files" : {          | Unexpected
      """)
  void aSoundChecksumDoesNotExcuseBadContent(String from, String to, String finding)
      throws IOException {
    assertRefused(edited(from, to), DamagedFileException.class, finding);
  }

  @Test
  void aNewerManifestIsNotCalledDamaged() throws IOException {
    assertRefused(
        edited("\"formatVersion\" : 1", "\"formatVersion\" : 3"),
        UnsupportedFormatException.class,
        "version 3");
  }

  @Test
  void unknownMembersAreIgnored() throws IOException {
    Files.write(
        root.resolve(Tables.FIRST_MANIFEST), edited("\"parts\"", "\"later\" : [ 1 ], \"parts\""));
    assertThat(log().latest().orElseThrow().definition())
        .isEqualTo(Tables.definition(Layout.MASSMAP, 3));
  }

  private ManifestLog log() {
    return new ManifestLog(new LocalFolder(root));
  }

  private String sample() throws IOException {
    PartFile file = new PartFile("", 2, false, PART_NAME, 400, 3, 1, "ab".repeat(32));
    Tables.publish(
        log(),
        new HashManifest(Tables.commit(1), Tables.definition(Layout.MASSMAP, 3), List.of(file)));
    return Files.readString(root.resolve(Tables.FIRST_MANIFEST));
  }

  /** Changes the sample, and gives it the checksum that docs/format.md describes. */
  private byte[] edited(String from, String to) throws IOException {
    String json = sample();
    assertThat(json).contains(from);
    String members = json.substring(0, json.length() - 28).replace(from, to);
    CRC32C crc = new CRC32C();
    crc.update(members.getBytes(StandardCharsets.UTF_8));
    return (members + ",\n  \"crc32c\" : \"%08x\"\n}\n".formatted(crc.getValue()))
        .getBytes(StandardCharsets.UTF_8);
  }

  private void assertRefused(byte[] json, Class<? extends MassMapException> type, String finding)
      throws IOException {
    Files.delete(root.resolve(Tables.FIRST_MANIFEST));
    Files.write(root.resolve(Tables.FIRST_MANIFEST), json);
    assertThatThrownBy(log()::latest)
        .isInstanceOf(type)
        .hasMessageContainingAll(Tables.FIRST_MANIFEST, finding);
  }
}
