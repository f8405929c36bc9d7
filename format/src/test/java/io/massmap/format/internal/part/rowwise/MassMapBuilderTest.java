package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.InvalidInputException;
import io.massmap.format.MassMapException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MassMapBuilderTest {
  @TempDir Path folder;

  @Test
  void readsBackPlainValues() throws IOException {
    KeyType type = KeyType.of(KeyField.STRING, KeyField.STRING);
    try (MassMapBuilder builder = new BuildOptions(type, "i32").newBuilder()) {
      builder.add(List.of("ab", "c"), 1);
      builder.add(List.of("a", "bc"), null);
      MassMap map = Maps.open(Maps.write(builder));
      assertThat(map.get(List.of("ab", "c"))).isEqualTo(PlainValues.encode(1));
      assertThat(map.get(List.of("a", "bc"))).isEqualTo(PlainValues.encode(null));
      assertThat(map.get(List.of("abc", ""))).isNull();
      assertThat(map.batchGet(List.of())).isEmpty();
    }
  }

  @Test
  void buildsEverySmallSize() throws IOException {
    for (int count = 0; count < 70; count++) {
      checkContent(Maps.longKeys(), Maps.numbered(count), Maps.keys(-50, 150));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 64, 1000, 100_003})
  void placesKeysInAnyNumberOfBuckets(int buckets) throws IOException {
    for (BuildOptions options : List.of(Maps.longKeys(), Maps.longKeys().asPart(0, 1))) {
      byte[] file =
          checkContent(options.buckets(buckets), Maps.numbered(2000), Maps.keys(1800, 2100));
      assertThat(Maps.open(file).info().buckets()).isEqualTo(buckets);
    }
  }

  @Test
  void aPartDependsOnlyOnItsEntries() throws IOException {
    Random random = new Random(5);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      entries.add(Entry.of(random.nextInt(1000), "v".repeat(random.nextInt(20))));
    }
    for (Duplicates policy : List.of(Duplicates.keep(), Duplicates.greatest((a, b) -> 0))) {
      for (KeyHash hash : List.of(KeyHash.foldhash(1), new MaskedHash(0xff))) {
        Supplier<BuildOptions> part =
            () -> Maps.longKeys().asPart(0, 1).duplicates(policy).hash(hash);
        byte[] first = Maps.build(part.get(), entries);
        for (long budget : new long[] {4096, 50_000, 1 << 24}) {
          Collections.shuffle(entries, random);
          assertThat(Maps.build(part.get().space(SortSpace.ofBytes(budget)), entries))
              .isEqualTo(first);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {4096, 1 << 26})
  void holdsEntriesLargerThanPagesAndWindows(long budget) throws IOException {
    List<Entry> entries = new ArrayList<>(Maps.numbered(200));
    int[] sizes = {33_000, 131_072, 300_000, 2_200_000};
    for (int i = 0; i < sizes.length; i++) {
      entries.add(40 * i, Entry.of(200 + i, "x".repeat(sizes[i])));
    }
    checkContent(
        Maps.longKeys().buckets(64).space(SortSpace.ofBytes(budget)), entries, Maps.keys(190, 210));
  }

  @ParameterizedTest
  @ValueSource(longs = {100_000, 1 << 26})
  void oneKeyMayHoldMostEntries(long budget) throws IOException {
    List<Entry> entries =
        IntStream.range(0, 70_000).mapToObj(i -> Entry.of(i % 500 == 0 ? i / 500 : 7, i)).toList();
    checkContent(Maps.longKeys().space(SortSpace.ofBytes(budget)), entries, Maps.keys(0, 12));
  }

  /** A slot has 48 bits for an offset and a length, and a span of 17 MB needs 25 for each. */
  @Test
  void aSpanMayBeTooLongForASlot() throws IOException {
    byte[] megabyte = new byte[1 << 20];
    try (MassMapBuilder builder = Maps.longKeys().newBuilder()) {
      Maps.addAll(builder, Maps.numbered(100));
      for (int i = 0; i < 17; i++) {
        builder.add(-1, megabyte);
      }
      byte[] file = Maps.write(builder);
      MassMap map = Maps.open(file);
      assertThat(new SpecReader(file).longSpans()).isEqualTo(1);
      assertThat(new SpecReader(file).valuesOf(-1)).hasSize(17);
      assertThat(map.get(-1)).isEqualTo(PlainValues.encode(megabyte));
      assertThat(map.batchGet(List.of(5, -1)))
          .containsExactly(PlainValues.encode("value 5"), PlainValues.encode(megabyte));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,4096",
    "0,9999999",
    "7,4096",
    "7,9999999",
    "-1152921504606846976,4096",
    "1023,9999999"
  })
  void collidingHashesAreToldApart(long mask, long budget) throws IOException {
    List<Entry> entries = Maps.numbered(3000);
    List<String> keys = Maps.keys(mask == 0 ? 2900 : 0, 3100);
    for (BuildOptions options : List.of(Maps.longKeys(), Maps.longKeys().asPart(0, 1))) {
      options
          .hash(new MaskedHash(mask))
          .space(SortSpace.ofBytes(budget))
          .duplicates(Duplicates.fail());
      MassMap map =
          MassMap.open(ResidentBytes.wrap("file", Maps.build(options, entries)), options.hash);
      assertThat(Maps.lookUp(map.newLookup(), keys)).isEqualTo(Maps.select(entries, keys));
      assertThat(IntStream.range(0, 3000).filter(key -> map.get(key) == null)).isEmpty();
      assertThat(map.get(3000)).isNull();
    }
  }

  @Test
  void aPluggedInHashIsUsedOnlyWithTheRecordedParameters() throws IOException {
    byte[] masked = Maps.build(Maps.longKeys().hash(new MaskedHash(7)), Maps.numbered(50));
    MassMap map = MassMap.open(ResidentBytes.wrap("file", masked), new MaskedHash(3));
    assertThatThrownBy(() -> map.get(1)).isInstanceOf(UnsupportedFormatException.class);

    byte[] seeded = Maps.build(Maps.longKeys().hash(KeyHash.foldhash(1)), Maps.numbered(50));
    assertThat(MassMap.open(ResidentBytes.wrap("file", seeded), KeyHash.foldhash(2)).get(1))
        .isEqualTo(PlainValues.encode("value 1"));
  }

  @Test
  void oddKeysStayDistinct() throws IOException {
    String large = "k".repeat(100_000);
    List<String> keys = new ArrayList<>(List.of("a1ff", "a1fe", "a2c328", "a3efbfbd"));
    Stream.of("", "\0", "\0\0", "a", "a\0", large, large + "1", large + "2")
        .forEach(key -> keys.add(Entry.encode(key)));
    List<Entry> entries =
        keys.stream().map(key -> new Entry(key, Entry.encode(keys.indexOf(key)))).toList();
    keys.addAll(List.of("a1fd", Entry.encode(large + "3")));
    BuildOptions options = new BuildOptions(KeyType.of(KeyField.STRING), "i32");
    checkContent(
        options.duplicates(Duplicates.fail()).space(SortSpace.ofBytes(4096)), entries, keys);
  }

  @Test
  void aLargeFileHasSeveralShardsAndASmallTail() throws IOException {
    int count = 300_000;
    long[] keys = new Random(6).longs(2L * count).toArray();
    String padding = "p".repeat(35);
    try (MassMapBuilder builder =
        Maps.longKeys().asPart(0, 1).space(SortSpace.ofBytes(8 << 20)).newBuilder()) {
      for (int i = 0; i < count; i++) {
        builder.add(keys[i], padding + i);
      }
      byte[] file = Maps.write(builder);
      assertThat(file.length - Maps.withoutTail(file).length).isLessThanOrEqualTo(8 * count);

      List<byte[]> values = Maps.open(file).batchGet(Arrays.stream(keys).boxed().toList());
      IntPredicate isRight =
          i -> Arrays.equals(values.get(i), i < count ? PlainValues.encode(padding + i) : null);
      assertThat(IntStream.range(0, keys.length).filter(isRight).count()).isEqualTo(keys.length);

      SpecReader spec = new SpecReader(file);
      assertThat(spec.shards()).isGreaterThan(1);
      for (int i = 0; i < count; i += 1000) {
        assertThat(spec.valuesOf(keys[i])).containsExactly(Entry.encode(padding + i));
      }
    }
  }

  @Test
  void bucketSizeLimitIsExact() throws IOException {
    List<Entry> entries = Maps.numbered(20);
    int size = 3 + entries.stream().mapToInt(e -> 1 + (e.key() + e.value()).length() / 2).sum();
    checkContent(Maps.longKeys().buckets(1).bucketSizeLimit(size), entries, Maps.keys(0, 21));
    assertThatThrownBy(
            () -> Maps.build(Maps.longKeys().buckets(1).bucketSizeLimit(size - 1), entries))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("bucketSizeLimit", size + " bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "010203", "01a5", "cd01"})
  void anEncodedEntryMustBeOneKeyAndOneValue(String hex) throws IOException {
    try (MassMapBuilder builder = Maps.longKeys().newBuilder()) {
      byte[] followedByMore = Entry.bytes(hex + "00".repeat(10));
      assertThatThrownBy(() -> builder.addEncoded(followedByMore, 0, hex.length() / 2))
          .isInstanceOf(InvalidInputException.class);
    }
  }

  @Test
  void aKeyOfAnotherPartIsRefused() {
    assertThatThrownBy(() -> Maps.build(Maps.longKeys().asPart(0, 2), Maps.numbered(20)))
        .isInstanceOf(MassMapException.class)
        .hasMessageContaining("A key of part 1");
  }

  @Test
  void aRepeatedBinaryKeyIsNamedInHex() {
    BuildOptions options = new BuildOptions(KeyType.of(KeyField.BYTE_BUF), "i32");
    Entry entry = Entry.of(new byte[] {1, -1}, 0);
    assertThatThrownBy(
            () -> Maps.build(options.duplicates(Duplicates.fail()), List.of(entry, entry)))
        .hasMessageContaining("such as 0x01ff");
  }

  @Test
  void optionsOutOfRangeAreRefusedByName() {
    assertThatThrownBy(() -> Maps.longKeys().buckets(0)).hasMessageStartingWith("buckets: 0");

    assertThatThrownBy(() -> Maps.longKeys().bucketSizeLimit(1L << 32))
        .hasMessageStartingWith("bucketSizeLimit");
  }

  /** A spill file has no name on Linux while it is open, so its descriptor is what could leak. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void noSpillFileOutlivesItsBuilder() throws IOException {
    for (boolean refused : new boolean[] {false, true}) {
      BuildOptions options = Maps.longKeys().duplicates(Duplicates.fail());
      try (MassMapBuilder builder =
          options.space(SortSpace.ofBytes(4096).spillingTo(folder)).newBuilder()) {
        Maps.addAll(builder, Maps.numbered(1000));
        builder.add(refused ? 0 : -1, "last");
        assertThat(openFilesInFolder()).isPositive();
        assertThat(catchThrowable(() -> Maps.write(builder)) != null).isEqualTo(refused);
      }
      assertThat(openFilesInFolder()).isZero();
      assertThat(folder).isEmptyDirectory();
    }
  }

  private int openFilesInFolder() throws IOException {
    int open = 0;
    try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
      for (Path descriptor : descriptors) {
        try {
          open += Files.readSymbolicLink(descriptor).startsWith(folder.toRealPath()) ? 1 : 0;
        } catch (NoSuchFileException closedByAnotherThread) {
          continue;
        }
      }
    }
    return open;
  }

  /** Checks scans and lookups through the index, through Hadoop, and without the tail. */
  private byte[] checkContent(BuildOptions options, List<Entry> entries, List<String> keys)
      throws IOException {
    byte[] file = Maps.build(options, entries);
    Bytes remote = Backing.HADOOP.open(Files.write(folder.resolve("file"), file));
    List<String> allKeys = entries.stream().map(Entry::key).distinct().toList();
    for (MassMap opened :
        List.of(Maps.open(file), MassMap.open(remote), Maps.open(Maps.withoutTail(file)))) {
      try (MassMap map = opened) {
        List<Entry> scanned = Maps.scan(map.entries());
        assertThat(scanned).hasSameSizeAs(entries);
        assertThat(Maps.select(scanned, allKeys)).isEqualTo(Maps.select(entries, allKeys));
        assertThat(Maps.lookUp(map.newLookup(), keys)).isEqualTo(Maps.select(entries, keys));
      }
    }
    return file;
  }
}
