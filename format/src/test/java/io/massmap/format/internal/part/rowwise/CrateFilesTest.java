package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.massmap.format.Fixtures;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.sort.SortSpace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrateFilesTest {
  @TestFactory
  Stream<DynamicTest> readsThroughEveryBacking() throws IOException {
    return forEachFile(
        crate -> {
          for (Backing backing : Backing.values()) {
            try (MassMap map = MassMap.open(backing.open(crate.path()))) {
              checkInfo(map, crate);
              checkScans(map, crate);
              checkLookups(map, crate);
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> writesTheSameBytesUpToTheEndOfTheMetadata() throws IOException {
    return forEachFile(
        crate -> {
          byte[] inMemory = Maps.build(crate.options(), crate.entries());
          byte[] spilled =
              Maps.build(crate.options().space(SortSpace.ofBytes(4096)), crate.entries());
          assertThat(Maps.withoutTail(inMemory)).isEqualTo(Files.readAllBytes(crate.path()));
          assertThat(spilled).isEqualTo(inMemory);
          checkLookups(Maps.open(inMemory), crate);
        });
  }

  @Test
  void anUnknownHashAllowsScansOnly() throws IOException {
    CrateFile crate = CrateFile.named("hash-unknown");
    try (MassMap map = MassMap.open(crate.path())) {
      assertThat(Maps.scan(map.entries())).containsExactlyInAnyOrderElementsOf(crate.entries());
      assertThatThrownBy(() -> map.get("t0"))
          .isInstanceOf(UnsupportedFormatException.class)
          .hasMessageContainingAll("hash-unknown.massmap", "in-house");
      assertThatThrownBy(map::newLookup).isInstanceOf(UnsupportedFormatException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"layout-0.1.2", "layout-0.1.3"})
  void oldLayoutsAreTypedByTheirKeys(String name) throws IOException {
    CrateFile crate = CrateFile.named(name);
    try (MassMap map = MassMap.open(crate.path())) {
      assertThat(map.keyType()).contains(crate.keyType());
      assertThat(map.info().occupiedBuckets())
          .isEqualTo(crate.keys().stream().map(map::bucketOf).distinct().count());
      checkScans(map, crate);
      checkLookups(map, crate);
    }
  }

  @Test
  void shardsMergeToTheCratesBytes() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ShardMerge.write(List.of(open("shard-1"), open("shard-0")), out);
    assertThat(Fixtures.path("massmap/merged.massmap")).hasBinaryContent(out.toByteArray());
  }

  private static MassMap open(String name) throws IOException {
    return MassMap.open(Fixtures.path("massmap/" + name + ".massmap"));
  }

  private static Stream<DynamicTest> forEachFile(ThrowingConsumer<CrateFile> check)
      throws IOException {
    List<String> names = CrateFile.readable();
    assertThat(names).contains("strings", "hash-fnv1a64");
    return names.stream().map(name -> dynamicTest(name, () -> check.accept(CrateFile.named(name))));
  }

  private static void checkInfo(MassMap map, CrateFile crate) {
    IntSummaryStatistics occupied =
        crate.keys().stream().mapToInt(map::bucketOf).distinct().summaryStatistics();
    boolean empty = crate.entries().isEmpty();
    assertThat(map.info())
        .isEqualTo(
            new FileInfo(
                crate.entries().size(),
                crate.buckets(),
                occupied.getCount(),
                empty ? 0 : occupied.getMin(),
                empty ? 0 : occupied.getMax() + 1,
                crate.hash().name(),
                crate.hash().parameters(),
                crate.keyType().rustName(),
                crate.valueType()));
    assertThat(map.digest()).isEmpty();
  }

  private static void checkScans(MassMap map, CrateFile crate) {
    int[] buckets = crate.keys().stream().mapToInt(map::bucketOf).toArray();
    List<Entry> all = new ArrayList<>();
    for (int number = 0; number < crate.buckets(); number++) {
      int bucket = number;
      List<Entry> expected =
          IntStream.range(0, buckets.length)
              .filter(i -> buckets[i] == bucket)
              .mapToObj(crate.entries()::get)
              .toList();
      assertThat(Maps.scan(map.entries(bucket, bucket + 1))).isEqualTo(expected);
      all.addAll(expected);
    }
    assertThat(Maps.scan(map.entries())).isEqualTo(all);
  }

  private static void checkLookups(MassMap map, CrateFile crate) {
    List<String> keys = crate.entries().stream().map(Entry::key).toList();
    List<String> firstValues =
        keys.stream().map(key -> crate.entries().get(keys.indexOf(key)).value()).toList();
    assertThat(crate.keys().stream().map(map::get).map(Entry::hex).toList()).isEqualTo(firstValues);
    assertThat(map.batchGet(crate.keys()).stream().map(Entry::hex).toList()).isEqualTo(firstValues);
    assertThat(Maps.lookUp(map.newLookup(), keys)).isEqualTo(Maps.select(crate.entries(), keys));
  }
}
