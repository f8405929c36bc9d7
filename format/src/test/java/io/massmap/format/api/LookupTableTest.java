package io.massmap.format.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.OpenOptions;
import io.massmap.format.Released;
import io.massmap.format.Retention;
import io.massmap.format.Threads;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.packed.Sample;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.rows.Keys;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.OpenParts;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.SchemeFileSystem;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookupTableTest {
  private static final String RELEASE = "0.1.0";
  private static final List<Object> KEY =
      List.of(
          7,
          "é",
          new BigDecimal("1.5"),
          LocalDate.of(1500, 1, 2),
          Instant.parse("2026-01-31T12:00:00.000001Z"));

  @TempDir Path folder;

  private static LookupTable open(String name) throws IOException {
    return LookupTable.open(Released.path(RELEASE, name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"types", "field-names"})
  void columnsThatSparkWroteComeAsJavasTypes(String name) throws IOException {
    try (LookupTable table = open(name)) {
      Row row = table.get(KEY.toArray()).orElseThrow();
      assertThat(row.values().values())
          .containsExactly(
              (byte) 7,
              "é",
              new BigDecimal("1.50"),
              KEY.get(3),
              KEY.get(4),
              true,
              (short) -2,
              3,
              4L,
              0.5f,
              -0.0,
              new BigDecimal("-1e25").setScale(2),
              new byte[] {0, -1},
              LocalDateTime.of(2026, 1, 31, 12, 0),
              Arrays.asList(1, null),
              Map.of("k", LocalDate.of(2026, 1, 31)),
              Map.of("p", 1, "q", List.of("r")),
              null);
      assertThat(table.columns())
          .contains(
              new Column("w", "decimal(30,2)"),
              new Column("r", "struct<p:integer,q:array<string>>"));
      assertThat(table.get(KEY).orElseThrow().toString()).contains("\"2026-01-31T12:00:00\"");
      assertThat(row.get("i", Integer.class)).isEqualTo(3);
      assertThatThrownBy(() -> row.get("i", Long.class)).hasMessageContaining("ask for Integer");
      assertThatThrownBy(() -> row.get("I", Long.class)).hasMessageContaining("does not exist");
    }
  }

  @Test
  void rowsAreEqualByTheirContentAtAnyDepth() throws IOException {
    try (LookupTable table = open("types");
        LookupTable same = open("field-names")) {
      assertThat(table.get(KEY)).isEqualTo(same.get(KEY)).hasSameHashCodeAs(same.get(KEY));
    }
    IntFunction<List<Object>> values =
        n ->
            List.of(
                new byte[] {(byte) n},
                new float[] {Float.NaN, n},
                Arrays.asList(null, new byte[] {(byte) n}),
                Map.of(new byte[] {(byte) n}, Double.NaN),
                Map.of("inner", List.of(new long[] {n})));
    for (int i = 0; i < values.apply(0).size(); i++) {
      Row row = new Row(1, Map.of("v", values.apply(1).get(i)));
      Row later = new Row(2, Map.of("v", values.apply(1).get(i)));
      assertThat(row)
          .isEqualTo(later)
          .hasSameHashCodeAs(later)
          .isNotEqualTo(new Row(1, Map.of("v", values.apply(2).get(i))))
          .isNotEqualTo(new Row(1, Map.of("w", values.apply(1).get(i))));
    }
  }

  @Test
  void errorsShowKeysAsAUserTypesThem() throws IOException {
    try (LookupTable table = open("types")) {
      assertThatThrownBy(
              () ->
                  table.get(
                      LocalDate.of(2026, 1, 31),
                      LocalDateTime.of(2026, 1, 31, 12, 0),
                      new BigDecimal("1e-8"),
                      new byte[] {0, -1},
                      new int[] {1, 2},
                      Map.of("b", new byte[] {1})))
          .hasMessageContaining(
              "[2026-01-31, 2026-01-31T12:00:00, 0.00000001, 0x00ff, [1, 2], {b=0x01}]");
    }
    Path file = folder.resolve("bytes.massmap");
    try (MassMapWriter writer = new MassMapWriter("serde_bytes::bytebuf::ByteBuf", "u8");
        OutputStream out = Files.newOutputStream(file)) {
      writer.writeTo(out);
    }
    ResolvedPath place = ResolvedPath.of(file);
    try (OpenParts parts = new OpenParts(place.folder())) {
      Field key = RowSources.open(place, OpenOptions.defaults(), parts).keyColumns().get(0);
      assertThat(Keys.parse(key, "0x00ff")).isEqualTo(new byte[] {0, -1});
    }
  }

  @Test
  void aKeyThatCannotBeStoredIsAMissAndOneOfAnotherClassIsAMistake() throws IOException {
    List<Object> near =
        List.of(
            7 + 256,
            "e",
            new BigDecimal("1.501"),
            LocalDate.MAX,
            Instant.parse("2026-01-31T12:00:00.0000011Z"));
    try (LookupTable table = open("types")) {
      for (int column = 0; column < KEY.size(); column++) {
        Object[] key = KEY.toArray();
        key[column] = near.get(column);
        assertThat(table.batchGet(List.of(Arrays.asList(key), KEY)))
            .extracting(Optional::isPresent)
            .containsExactly(false, true);
        key[column] = null;
        assertThat(table.get(key)).isEmpty();
        key[column] = 7.0;
        assertThatThrownBy(() -> table.get(key))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("found the Double 7.0");
      }
      assertThatThrownBy(() -> table.get(7)).hasMessageContaining("each of [y, s, n, d, ts]");
    }
  }

  @Test
  void aPartThatIsCutWhileMappedIsNamed() throws IOException {
    Path part = folder.resolve(Sample.ofEveryEncoding(3000).export(folder, 0).name());
    List<Integer> keys = IntStream.range(0, 3000).boxed().toList();
    try (LookupTable table = LookupTable.open(folder)) {
      assertThat(table.batchGet(keys).get(8)).isPresent();
      Files.write(part, new byte[0]);

      assertThatThrownBy(() -> table.batchGet(keys))
          .isInstanceOf(DamagedFileException.class)
          .hasMessageContaining(part.toString());
    }
  }

  @Test
  void aBareNullIsAMiss() throws IOException {
    try (LookupTable table = open("changed")) {
      assertThat(table.get((Object[]) null)).isEmpty();
    }
  }

  @Test
  void halfASurrogatePairIsNotTheKeyOfAQuestionMark() throws IOException {
    String pair = Character.toString(0x1f600);
    String half = pair.substring(0, 1);
    Path path = folder.resolve("marks");
    try (MassMapWriter writer = new MassMapWriter("alloc::string::String", "u32");
        OutputStream out = Files.newOutputStream(path)) {
      writer.add("?", 1);
      writer.add(pair, 2);
      assertThatThrownBy(() -> writer.add(half, 3)).isInstanceOf(InvalidInputException.class);
      writer.writeTo(out);
    }
    try (LookupTable table = LookupTable.open(path)) {
      assertThat(table.batchGet(List.of("?", pair, half)))
          .extracting(Optional::isPresent)
          .containsExactly(true, true, false);
    }
  }

  @Test
  void aKeyOfAnotherClassIsNamedWithItAndCutShort() throws IOException {
    try (MassMapFile file = MassMapFile.open(write("one"))) {
      assertThatThrownBy(() -> file.get("5"))
          .hasMessageContaining("the String '5' is not a value of type (u32, ");
      assertThatThrownBy(() -> file.get("x".repeat(5000)))
          .hasMessageContaining("'" + "x".repeat(100) + "...'");
    }
  }

  @Test
  void runsPartitionsAndOtherKinds() throws IOException {
    try (LookupTable changed = open("changed");
        LookupTable partitioned = open("partitioned");
        LookupTable keep = open("keep");
        LookupTable vectors = open("vectors")) {
      assertThat(changed.batchGet(List.of(2, 1L, 0)))
          .extracting(row -> row.map(found -> found.get("v", String.class)).orElse("none"))
          .containsExactly("none", "new", "old");
      List<Row> all = new ArrayList<>();
      changed.forEach(all::add);
      assertThat(all).hasSize(3);
      assertThat(partitioned.keyColumns()).extracting(Column::name).containsExactly("day", "k");
      assertThat(partitioned.get(LocalDate.of(2026, 2, 1), "b").orElseThrow())
          .hasToString("{\"k\":\"b\",\"day\":\"2026-02-01\",\"v\":2}");
      assertThat(partitioned.get(LocalDate.of(2026, 2, 1), "a")).isEmpty();
      assertThat(keep.getAll(1))
          .extracting(row -> row.get("v", Integer.class))
          .containsExactly(4, 5);
      assertThat(vectors.batchGet(List.of(2, 3, -1, 0)))
          .extracting(row -> row.map(found -> found.get("value", float[].class)[0]).orElse(null))
          .containsExactly(2f, null, null, 0f);
    }
  }

  @Test
  void aFileIsWrittenReadAndReplaced() throws IOException {
    Path file = write("one");
    try (LookupTable table = LookupTable.open(file)) {
      assertThat(table.refresh()).isFalse();
      write("two");
      assertThat(table.get(1, "a").orElseThrow().get("value", String.class)).isEqualTo("one");
      assertThat(table.refresh()).isTrue();
      assertThat(table.get(1, "a").orElseThrow().values())
          .isEqualTo(Map.of("key", List.of(1L, "a"), "value", "two"));
    }
  }

  @Test
  void filesCanBeReadWithNoDecoding() throws IOException {
    try (MassMapFile file = MassMapFile.open(write("one"))) {
      assertThat(file.size()).isOne();
      assertThat(file.batchGet(List.of(List.of(1, "a"), List.of(2, "a"))))
          .containsExactly(PlainValues.encode("one"), null)
          .startsWith(file.get(List.of(1, "a")));
    }
    Path raw = Files.write(folder.resolve("raw"), new byte[] {1, 0, 2, 0, 3, 0});
    assertThat(MappedVectors.of(raw, "short", 1).gather(2, 0).asShortBuffer())
        .isEqualTo(ShortBuffer.wrap(new short[] {3, 1}));
    MappedVectors middle = MappedVectors.of(raw, "short", 1, 2, 1);
    assertThat(middle.size()).isOne();
    assertThat(middle.rows(0, 1).getShort()).isEqualTo((short) 2);
    assertThatThrownBy(() -> MappedVectors.of(raw, "f32", 1)).hasMessageContaining("choose from");
    assertThatThrownBy(() -> MappedVectors.ofNpy(raw)).hasMessageContaining("NumPy header");
  }

  private Path write(String value) throws IOException {
    try (MassMapWriter writer =
            new MassMapWriter("(u32, alloc::string::String)", "alloc::string::String", 7, 3);
        OutputStream out = Files.newOutputStream(folder.resolve("draft"))) {
      writer.add(List.of(1, "a"), value);
      writer.writeTo(out);
    }
    return Files.move(
        folder.resolve("draft"), folder.resolve("file"), StandardCopyOption.REPLACE_EXISTING);
  }

  @Test
  void aVersionThatCannotBeOpenedLeavesTheTableAsItWas() throws IOException {
    Path path = Released.copy(RELEASE, "changed", folder);
    Path third =
        Files.move(path.resolve("_massmap/0000000000000000003.json"), folder.resolve("third"));
    LookupTable table = LookupTable.open(path);
    Files.move(third, path.resolve("_massmap/0000000000000000003.json"));
    Files.delete(
        Arrays.stream(path.toFile().listFiles((in, name) -> name.startsWith("delete-")))
            .findAny()
            .orElseThrow()
            .toPath());
    assertThatThrownBy(table::refresh).isInstanceOf(DamagedFileException.class);
    assertThat(table.get(2).orElseThrow().version()).isEqualTo(2);
    table.close();
    assertThatThrownBy(table::version).hasMessageContaining("closed");
  }

  /** Through Hadoop a file that was closed too early would fail its next read. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noLookupFailsOrMixesVersionsWhileTheTableMoves(boolean throughHadoop) throws IOException {
    Path path = Released.copy(RELEASE, "changed", folder);
    ManifestLog log = new ManifestLog(new LocalFolder(path));
    TableDefinition definition = log.latest().orElseThrow().definition();
    AtomicBoolean isDone = new AtomicBoolean();
    Set<Long> seen = ConcurrentHashMap.newKeySet();
    overwrite(log, definition);
    try (LookupTable table =
        LookupTable.open(
            new ResolvedPath(throughHadoop ? SchemeFileSystem.folder(path) : log.folder(), null),
            OpenOptions.defaults())) {
      Threads.runTogether(
          3,
          thread -> {
            try {
              for (int round = 0; thread == 0 ? round < 12 : !isDone.get(); round++) {
                if (thread == 0) {
                  overwrite(log, definition);
                  assertThat(table.refresh()).isTrue();
                  new Expiry(log, new Retention(Duration.ZERO, 1)).run();
                } else {
                  List<Row> rows =
                      table.batchGet(IntStream.range(0, 300).boxed().toList()).stream()
                          .map(Optional::orElseThrow)
                          .toList();
                  assertThat(rows.stream().map(row -> row.get("v", String.class)).distinct())
                      .containsExactly("of " + rows.get(0).version());
                  seen.add(rows.get(0).version());
                }
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            } finally {
              isDone.set(true);
            }
          });
    }
    assertThat(seen).hasSizeGreaterThan(1);
  }

  private static void overwrite(ManifestLog log, TableDefinition definition) throws IOException {
    TableDefinition table = definition.withParts(1, true);
    new Transaction(log)
        .commit(
            HashManifest.class,
            Operation.OVERWRITE,
            (newest, next) -> {
              try (PartBuilder builder =
                  table.newBuilder(0, Duplicates.keep(), SortSpace.defaults())) {
                for (int key = 0; key < 300; key++) {
                  Maps.addAll(builder, List.of(Entry.of(key, "of " + next.version())));
                }
                return Optional.of(
                    new HashManifest(
                        next,
                        table,
                        new PartTarget("", "", 0, false, table.layout())
                            .write(log.folder(), builder).stream().toList()));
              }
            });
  }
}
