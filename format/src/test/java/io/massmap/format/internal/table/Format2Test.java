package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Retention;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a manifest in format 2 demands of readers and writers, and what they hand on. */
class Format2Test {
  @TempDir Path root;

  private ManifestLog log() {
    return new ManifestLog(new LocalFolder(root.resolve("t")));
  }

  private HashManifest append(TableDefinition table, int key) throws IOException {
    Transaction transaction = new Transaction(log());
    return Tables.append(
        transaction, table, Tables.stage(transaction, table, List.of(Entry.of(key, "v" + key))), 8);
  }

  private HashManifest append(int key) throws IOException {
    return append(
        log().latest().map(HashManifest::definition).orElse(Tables.definition(Layout.PACKED, 1)),
        key);
  }

  private Path newest() throws IOException {
    return root.resolve("t/_massmap/%019d.json".formatted(log().latest().orElseThrow().version()));
  }

  /** Changes the newest manifest as a later release might have written it. */
  private void edit(String from, String to) throws IOException {
    Path file = newest();
    String json = Files.readString(file);
    assertThat(json).contains(from);
    byte[] members =
        json.substring(0, json.length() - 28).replace(from, to).getBytes(StandardCharsets.UTF_8);
    Files.delete(file);
    Files.writeString(
        file,
        new String(members, StandardCharsets.UTF_8)
            + ManifestJson.trailer(members, members.length));
  }

  @Test
  void aTableThatUsesNothingNewStaysInFormat1() throws IOException {
    append(Tables.definition(Layout.MASSMAP, 1), 1);

    assertThat(newest())
        .content()
        .contains("\"formatVersion\" : 1")
        .doesNotContain("tableId", "Features", "layout", "fieldIds");
  }

  @Test
  void aTableKeepsItsIdAndACloneGetsItsOwn() throws IOException {
    String id = append(1).commit().tableId();
    ManifestLog clone = new ManifestLog(new LocalFolder(root.resolve("clone")));
    new Versions(log()).cloneTo(clone, "1");
    new Transaction(log())
        .commit(
            HashManifest.class,
            Operation.OVERWRITE,
            (newest, next) ->
                Optional.of(
                    new HashManifest(next, Tables.definition(Layout.MASSMAP, 1), List.of())));
    assertThat(newest()).content().contains("\"formatVersion\" : 1");
    new Versions(log()).rollback("1");

    assertThat(UUID.fromString(id)).hasToString(log().latest().orElseThrow().commit().tableId());
    assertThat(clone.latest().orElseThrow().commit().tableId()).isNotNull().isNotEqualTo(id);
  }

  @Test
  void aReaderRefusesAFeatureThatItDoesNotKnow() throws IOException {
    append(1);
    edit("[ \"packed\" ]", "[ \"packed\", \"later\" ]");

    assertThatThrownBy(log()::latest)
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContainingAll("[later]", "Upgrade");
  }

  @Test
  void aWritersFeatureLeavesTheTableReadableAndUnchanged() throws IOException {
    append(1);
    append(2);
    edit("\"writerFeatures\" : [ ]", "\"writerFeatures\" : [ \"later\" ]");
    List<Path> before = Tables.tree(root);

    for (ThrowingCallable change :
        List.<ThrowingCallable>of(
            () -> append(3),
            () -> new Versions(log()).tag("a", "1"),
            () -> new Versions(log()).rollback("1"),
            () ->
                new Versions(log())
                    .cloneTo(new ManifestLog(new LocalFolder(root.resolve("clone"))), "2"),
            () -> Compaction.compact(log(), Workers.here(log().folder(), share -> {})),
            () -> new Expiry(log(), new Retention(Duration.ZERO, 1)).run())) {
      assertThatThrownBy(change)
          .isInstanceOf(UnsupportedFormatException.class)
          .hasMessageContainingAll("[later]", "not change it");
    }
    assertThat(Tables.tree(root)).isEqualTo(before);
    assertThat(Tables.scan(log().folder(), log().latest().orElseThrow())).hasSize(2);
  }

  @Test
  void aWriterKeepsMembersThatItDoesNotKnow() throws IOException {
    append(1);
    edit(
        "\"parts\"",
        "\"later\" : { \"a\" : [ 0.12345678901234567890123, null ], \"b\" : null }, \"parts\"");
    edit("\"slots\"", "\"least\" : \"é\", \"slots\"");

    append(2);
    new Versions(log()).tag("a", "1");

    assertThat(Files.readString(newest()).replaceAll("\\s", ""))
        .containsOnlyOnce("\"later\":{\"a\":[0.12345678901234567890123,null],\"b\":null}")
        .containsOnlyOnce("\"least\":\"é\"")
        .containsOnlyOnce("crc32c");
  }

  @Test
  void aPackedFileIsReadByFieldIdsAndNotByPositions() throws IOException {
    append(1);
    String id =
        "{\\\"name\\\":\\\"id\\\",\\\"type\\\":\\\"long\\\",\\\"nullable\\\":false,\\\"metadata\\\":{}}";
    edit(id + ",", "");
    edit("}}]}", "}}," + id + "]}");
    edit("[ 1, 2 ]", "[ 2, 1 ]");
    edit("\"lastFieldId\" : 2", "\"lastFieldId\" : 5");

    HashManifest manifest = append(2);

    assertThat(Tables.scan(log().folder(), manifest))
        .containsExactly(Entry.of(1, "v1"), Entry.of(2, "v2"));
    assertThat(newest()).content().contains("[ 2, 1 ]", "\"lastFieldId\" : 5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tableId | other | tableId",
        "[ 1, 2 ] | [ 1, 3 ] | fieldIds",
        ".packed | .massmap | layout",
        "writerFeatures | other | writerFeatures"
      })
  void whatFormat2RequiresMustBeThere(String from, String to, String finding) throws IOException {
    append(1);
    edit(from, to);

    assertThatThrownBy(log()::latest)
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContaining(finding);
  }
}
