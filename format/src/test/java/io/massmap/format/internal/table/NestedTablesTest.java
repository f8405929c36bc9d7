package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Retention;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table never deletes another's files, and a write that would nest two tables is refused. */
class NestedTablesTest {
  private static final Entry ROW = Entry.of(1, "row");

  @TempDir Path root;
  @TempDir Path elsewhere;
  private ObjectStore store;

  private Folder folder(String name) throws IOException {
    Path path = root.resolve(name);
    return store == null ? new LocalFolder(path) : store.folder(path);
  }

  private ManifestLog log(String name) throws IOException {
    return new ManifestLog(folder(name));
  }

  private void useObjectStore(boolean wanted) throws IOException {
    store = wanted ? new ObjectStore(ObjectStore.Kind.S3, elsewhere) : null;
  }

  /** Writes a table of which an expiry removes two files, and keeps the one that merges them. */
  private void create(String name, String partition) throws IOException {
    Tables.upsert(log(name), partition, ROW);
    Tables.upsert(log(name), partition, ROW);
    Compaction.compact(log(name), Workers.here(folder(name), share -> {}));
  }

  /** Every file is old enough to be taken for an orphan. */
  private List<String> expire(String name) throws IOException {
    Tables.age(root);
    List<String> files = new Expiry(log(name), new Retention(Duration.ZERO, 1)).run().files();
    return files.stream().filter(TableFiles::isPartName).toList();
  }

  private void assertWhole(String... names) throws IOException {
    for (String name : names) {
      Tables.assertWhole(folder(name));
    }
  }

  private void assertRefused(String other, ThrowingCallable write) throws IOException {
    List<Path> before = Tables.tree(root);
    assertThatThrownBy(write)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("cannot nest", root.toRealPath().resolve(other).toString());
    assertThat(Tables.tree(root)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "p=01, false",
    "p=01, true",
    "backup=old, false",
    "a=1/b=2, true",
    "p=01/p=01, false",
    "p=01/plain/a=1, false",
  })
  void tablesThatAreNestedExpireOnlyTheirOwnFiles(String place, boolean onObjectStore)
      throws IOException {
    useObjectStore(onObjectStore);
    String inner = "outer/" + place;
    create("outer", "01");
    create("moved", "");
    Tables.copy(root.resolve("moved"), root.resolve(inner));

    assertThat(expire(inner)).hasSize(2);
    assertWhole("outer", inner);
    assertThat(expire("outer")).hasSize(2);
    assertWhole("outer", inner);

    Tables.upsert(log(inner), "", Entry.of(2, "row"));
    Tables.upsert(log("outer"), "01", Entry.of(2, "row"));
    Tables.upsert(log("outer"), "02", ROW);
    Compaction.compact(log("outer"), Workers.here(folder("outer"), share -> {}));
    assertThat(expire("outer")).hasSize(2);
    assertThat(expire(inner)).isEmpty();
    assertWhole("outer", inner);
  }

  @Test
  void anOuterTablesFilesAreSparedInTheInnerOnesPartitionsAndAtAnyDepth() throws IOException {
    Transaction transaction = new Transaction(log("outer"));
    List<PartFile> run =
        Tables.run(folder("outer"), Tables.PARTITIONED, "01", "a=1/b=2/p=01/", Maps.numbered(1));
    Tables.append(transaction, Tables.PARTITIONED, run, 8);
    create("moved", "01");
    Tables.copy(root.resolve("moved"), root.resolve("outer/a=1"));
    Tables.copy(root.resolve("moved"), root.resolve("outer/a=1/b=2"));

    assertThat(expire("outer/a=1/b=2")).hasSize(2);
    assertThat(expire("outer/a=1")).hasSize(2);
    assertThat(expire("outer")).isEmpty();
    assertWhole("outer", "outer/a=1", "outer/a=1/b=2");
  }

  @Test
  void aCloneInsideItsSourceKeepsTheFilesThatTheSourceExpires() throws IOException {
    create("outer", "");
    new Versions(log("outer")).cloneTo(log("moved"), "2");
    Files.move(root.resolve("moved"), root.resolve("outer/backup=old"));
    assertThat(expire("outer")).hasSize(2);
    assertWhole("outer", "outer/backup=old");
  }

  @Test
  void tablesOfVectorsNeitherDeleteNorLoseFiles() throws IOException {
    create("outer", "01");
    Tables.appendVectors(log("moved"));
    Tables.copy(root.resolve("moved"), root.resolve("outer/p=01"));
    create("innermost", "");
    Files.move(root.resolve("innermost"), root.resolve("outer/p=01/q=1"));

    assertThat(expire("outer/p=01")).isEmpty();
    assertThat(expire("outer")).hasSize(2);
    assertWhole("outer", "outer/p=01", "outer/p=01/q=1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"other", "other/p=01", "outer", "outer/p=01"})
  void noOrphansAreSoughtBehindALink(String target) throws IOException {
    create("outer", "01");
    create("other", target.equals("other") ? "" : "01");
    Files.createSymbolicLink(root.resolve("outer/p=02"), root.resolve(target));
    assertThat(expire("outer")).hasSize(2);
    assertWhole("outer", "other");
    assertThat(root.resolve("outer/p=02")).isSymbolicLink();
  }

  @Test
  void aCopyThatLinksToItsSourcesPartitionsDeletesNothingInThem() throws IOException {
    create("source", "01");
    Tables.copy(root.resolve("source/_massmap"), root.resolve("copy/_massmap"));
    Files.createSymbolicLink(root.resolve("copy/p=01"), root.resolve("source/p=01"));
    assertThat(expire("copy")).isEmpty();
    assertWhole("source", "copy");
    assertRefused("source", () -> Tables.upsert(log("copy"), "01", ROW));
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "t/p=02"})
  void aPartitionMayLieBehindALink(String target) throws IOException {
    Files.createDirectories(root.resolve("t"));
    Files.createSymbolicLink(root.resolve("t/p=01"), Files.createDirectory(root.resolve(target)));
    create("t", "01");
    assertThat(expire("t")).hasSize(target.equals("disk") ? 2 : 4);
    assertThat(folder(target).list("")).hasSize(1);
    assertWhole("t");
  }

  @Test
  void anInnerTableIsKnownAsSuchUnderEitherPath() throws IOException {
    create("outer", "01");
    create("moved", "");
    Tables.copy(root.resolve("moved"), root.resolve("outer/p=01"));
    Files.createSymbolicLink(root.resolve("link"), root.resolve("outer/p=01"));
    assertThat(expire("link")).hasSize(2);
    assertWhole("outer", "link");

    Files.move(root.resolve("outer/p=01"), root.resolve("disk"));
    Files.createSymbolicLink(root.resolve("outer/p=01"), root.resolve("disk"));
    assertThat(expire("outer/p=01")).isEmpty();
    assertWhole("outer", "disk");
  }

  @Test
  void aFolderThatOnlyLooksLikeAPartitionLosesItsOrphans() throws IOException {
    create("tables/day=1", "");
    Tables.run(folder("tables/day=1"), Tables.definition(1), "", false, Maps.numbered(1));
    assertThat(expire("tables/day=1")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTableCannotStartInsideOrAroundAnother(boolean onObjectStore) throws IOException {
    useObjectStore(onObjectStore);
    create("all/a=1/t", "01");
    Tables.appendVectors(log("vectors"));
    for (String inside : List.of("p=01", "backup=old", "plain/deeper", "_massmap")) {
      assertRefused("all/a=1/t", () -> new Transaction(log("all/a=1/t/" + inside)));
    }
    assertRefused("vectors", () -> new Transaction(log("vectors/a=1")));
    assertRefused("all/a=1/t", () -> new Transaction(log("all")));
    Versions versions = new Versions(log("all/a=1/t"));
    assertRefused("all/a=1/t", () -> versions.cloneTo(log("all/a=1/t/backup=old"), "1"));
    assertThatThrownBy(() -> versions.cloneTo(log("all"), "1")).hasMessageContaining("not empty");
  }

  @Test
  void linksDoNotHideThatATableWouldNest() throws IOException {
    create("t", "01");
    Files.createSymbolicLink(root.resolve("link"), root.resolve("t/p=01"));
    assertRefused("t", () -> new Transaction(log("link/new")));
    Files.createSymbolicLink(root.resolve("t/p=02"), elsewhere);
    assertRefused("t", () -> new Transaction(log("t/p=02")));

    Files.createSymbolicLink(
        Files.createDirectory(root.resolve("clone")).resolve("p=01"), root.resolve("t/p=01"));
    assertThatThrownBy(() -> new Versions(log("t")).cloneTo(log("clone"), "3"))
        .hasMessageContaining("not empty");
    assertWhole("t");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPartitionCannotStartInAnotherTable(boolean onObjectStore) throws IOException {
    useObjectStore(onObjectStore);
    create("outer", "01");
    create("moved", "");
    Files.move(root.resolve("moved"), root.resolve("outer/p=02"));
    assertRefused("outer/p=02", () -> Tables.upsert(log("outer"), "02", ROW));
    assertRefused(
        "outer/p=02",
        () -> Tables.run(folder("outer"), Tables.PARTITIONED, "02", "p=02/q=1/", List.of(ROW)));
  }

  @Test
  void ofTwoTablesThatStartAtOnceTheLaterIsRefused() throws IOException {
    Transaction inner = new Transaction(log("outer/a=1"));
    create("outer", "");
    assertRefused(
        "outer",
        () -> {
          TableDefinition table = Tables.definition(1);
          Tables.append(inner, table, Tables.stage(inner, table, List.of(ROW)), 8);
        });

    Transaction outer = new Transaction(log("all"));
    create("all/a=1", "");
    assertRefused("all/a=1", () -> Tables.append(outer, Tables.definition(1), List.of(), 8));
  }

  @Test
  void aFolderAboveThatCannotBeReadStopsNoWriteAndLosesNoFile() throws IOException {
    useObjectStore(true);
    create("outer", "01");
    store.deniesListing = path -> !path.startsWith(root.resolve("outer/p=01").toString());
    create("outer/p=01", "");
    assertThat(expire("outer/p=01")).hasSize(2);
    store.deniesListing = path -> false;
    assertWhole("outer", "outer/p=01");
  }
}
