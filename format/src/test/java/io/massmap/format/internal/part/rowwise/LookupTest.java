package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.massmap.format.Threads;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LookupTest {
  private static final KeyType TYPE = KeyType.of(KeyField.I64);
  private static final KeyHash HASH = KeyHash.foldhash(0);
  private static final int CROWDED_KEY = 50;

  @TempDir Path folder;
  private final List<MassMap> opened = new ArrayList<>();

  @AfterEach
  void closeFiles() {
    opened.forEach(MassMap::close);
  }

  @ParameterizedTest
  @CsvSource({"MEMORY,1", "MEMORY,5", "MEMORY,200", "MAPPING,3", "HADOOP,1", "HADOOP,200"})
  void entriesComeInTheOrderOfTheirKeys(Backing backing, int parts) throws IOException {
    List<Entry> entries = mixedEntries();
    MassMap[] files = buildParts(backing, parts, entries);
    assertThat(Arrays.asList(files).contains(null)).isEqualTo(parts == 200);
    List<Integer> asked = new CopyOnWriteArrayList<>();
    BatchLookup lookup =
        lookUpIn(
            parts,
            part -> {
              asked.add(part);
              return files[part];
            });
    Random random = new Random(7);
    for (int capacity : new int[] {1, 2, 3, 1000}) {
      for (int size : new int[] {1, 400, 0, 30}) {
        List<String> keys = random.ints(size, -20, 120).mapToObj(Entry::encode).toList();
        assertThat(Maps.lookUp(lookup, keys, capacity)).isEqualTo(Maps.select(entries, keys));
      }
    }
    assertThat(Set.copyOf(asked).size() == asked.size())
        .as("only a part that is not resident is asked for again")
        .isEqualTo(backing != Backing.HADOOP);
  }

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "HADOOP"})
  void aBatchMayReadMoreThanFitsAWindow(Backing backing) throws IOException {
    List<Entry> entries =
        IntStream.range(0, 250).mapToObj(key -> Entry.of(key, "x".repeat(20_000 + key))).toList();
    MassMap[] files = buildParts(backing, 2, entries);
    BatchLookup lookup = lookUpIn(2, part -> files[part]);
    List<String> keys = Maps.keys(-5, 255);
    assertThat(Maps.lookUp(lookup, keys)).isEqualTo(entries);
    assertThat(lookup.bytesRead()).isGreaterThan(250 * 20_000L);
  }

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "HADOOP"})
  void skipRestOfDropsOnlyThatKeysEntries(Backing backing) throws IOException {
    List<Entry> entries = mixedEntries();
    BatchLookup lookup = buildParts(backing, 1, entries)[0].newLookup();
    List<String> keys = new ArrayList<>(Maps.keys(-3, 105));
    keys.addAll(Collections.nCopies(3, Entry.encode(CROWDED_KEY)));
    List<Entry> expected = new ArrayList<>();
    for (int key = 0; key < keys.size(); key++) {
      Maps.select(entries, List.of(keys.get(key))).stream()
          .limit(key % 3 == 0 ? Long.MAX_VALUE : 1)
          .forEach(expected::add);
    }

    List<Entry> taken = new ArrayList<>();
    Entries found = new Entries(1);
    lookup.start(Maps.batch(keys));
    while (lookup.next(found)) {
      taken.add(Entry.copy(found, 0));
      if (found.keyNumber(0) % 3 != 0) {
        lookup.skipRestOf(found.keyNumber(0));
      }
    }
    assertThat(taken).isEqualTo(expected);
  }

  @Test
  void aBatchMayBeAbandonedHalfWay() throws IOException {
    List<Entry> entries = mixedEntries();
    BatchLookup lookup = buildParts(Backing.MEMORY, 1, entries)[0].newLookup();
    for (int key : new int[] {CROWDED_KEY, 3}) {
      lookup.start(Maps.batch(Maps.keys(key, key + 5)));
      assertThat(lookup.next(new Entries(1))).isTrue();
      assertThat(Maps.lookUp(lookup, Maps.keys(0, 9)))
          .isEqualTo(Maps.select(entries, Maps.keys(0, 9)));
    }
  }

  @Test
  void allocatesNothingPerKey() throws IOException {
    MassMap[] files = buildParts(Backing.MEMORY, 3, Maps.numbered(5000));
    BatchLookup lookup = lookUpIn(3, part -> files[part]);
    KeyBatch keys = Maps.batch(Maps.keys(0, 10_000));
    Entries found = new Entries(1024);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    countHits(lookup, keys, found, 5);

    long before = threads.getCurrentThreadAllocatedBytes();
    long hits = countHits(lookup, keys, found, 20);
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;

    assertThat(before).isPositive();
    assertThat(hits).isEqualTo(20 * 5000);
    assertThat(allocated).isLessThan(hits / 10);
  }

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "HADOOP"})
  void manyThreadsShareAFile(Backing backing) throws IOException {
    List<Entry> entries = Maps.numbered(5000);
    MassMap map = buildParts(backing, 1, entries)[0];
    Threads.runTogether(
        8,
        thread -> {
          Random random = new Random(thread);
          BatchLookup lookup = map.newLookup();
          for (int round = 0; round < 10; round++) {
            int from = random.nextInt(4800);
            assertThat(Maps.lookUp(lookup, Maps.keys(from, from + 200)))
                .isEqualTo(entries.subList(from, from + 200));
            assertThat(map.get(from)).isEqualTo(PlainValues.encode("value " + from));
          }
          assertThat(Set.copyOf(Maps.scan(map.entries()))).isEqualTo(Set.copyOf(entries));
        });
  }

  private static long countHits(BatchLookup lookup, KeyBatch keys, Entries found, int rounds) {
    long hits = 0;
    for (int round = 0; round < rounds; round++) {
      lookup.start(keys);
      while (lookup.next(found)) {
        hits += found.size();
      }
    }
    return hits;
  }

  /** Keys with 0 to 3 entries, and one with so many that it is streamed. In a part's order. */
  private static List<Entry> mixedEntries() {
    List<Entry> entries = new ArrayList<>();
    for (int key = 0; key < 100; key++) {
      for (int i = 0; i < (key == CROWDED_KEY ? 700 : key % 4); i++) {
        entries.add(Entry.of(key, List.of(i, "v".repeat(key == CROWDED_KEY ? 200 : key))));
      }
    }
    return entries;
  }

  private MassMap[] buildParts(Backing backing, int parts, List<Entry> entries) throws IOException {
    MassMap[] files = new MassMap[parts];
    for (Map.Entry<Integer, List<Entry>> part : Maps.route(entries, parts).entrySet()) {
      byte[] file = Maps.build(Maps.longKeys().asPart(part.getKey(), parts), part.getValue());
      files[part.getKey()] =
          MassMap.open(backing.open(Files.write(folder.resolve("part" + part.getKey()), file)));
      opened.add(files[part.getKey()]);
    }
    return files;
  }

  private static BatchLookup lookUpIn(int parts, IntFunction<MassMap> files) {
    return new RoutedLookup(new KeyHasher(TYPE, HASH, parts), new Lookup(parts, files));
  }
}
