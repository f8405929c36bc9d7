package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.sort.SortSpace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Each policy against a model, in memory and spilling, as a single file and as a part. */
@ParameterizedClass
@CsvSource({"false,false", "false,true", "true,false", "true,true"})
class DuplicatesTest {
  private static final Comparator<byte[]> BY_RANK =
      Comparator.comparing(value -> (Long) ((List<?>) PlainValues.decode(value)).get(1));

  @Parameter(0)
  boolean spills;

  @Parameter(1)
  boolean isPart;

  /** Values are a serial number and a rank, of which there are few, so that ranks tie. */
  private final List<Entry> entries = new ArrayList<>();

  @BeforeEach
  void generate() {
    Random random = new Random(4);
    for (int i = 0; i < 1500; i++) {
      entries.add(Entry.of(random.nextInt(400), List.of(random.nextInt(1000), random.nextInt(3))));
    }
  }

  @Test
  void keepStoresEveryEntry() throws IOException {
    entries.addAll(List.copyOf(entries.subList(0, 100)));
    List<Entry> expected =
        isPart ? entries.stream().sorted(Comparator.comparing(Entry::value)).toList() : entries;
    check(build(Duplicates.keep(), entries), expected);
  }

  @Test
  void failCountsTheRepeatedKeysAndWritesNothing() throws IOException {
    Map<String, Long> counts =
        entries.stream().collect(Collectors.groupingBy(Entry::key, Collectors.counting()));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (MassMapBuilder builder = options(Duplicates.fail()).newBuilder()) {
      Maps.addAll(builder, entries);
      DuplicateKeysException refusal =
          catchThrowableOfType(DuplicateKeysException.class, () -> builder.writeTo(out));
      assertThat(refusal.keys()).isEqualTo(counts.values().stream().filter(n -> n > 1).count());
      assertThat(refusal.examples())
          .hasSize(10)
          .allSatisfy(
              example ->
                  assertThat(example.occurrences())
                      .isGreaterThan(1)
                      .isEqualTo(counts.get(Entry.hex(example.key()))));
      assertThat(refusal)
          .hasMessageContaining("such as " + PlainValues.decode(refusal.examples().get(0).key()));
    }
    assertThat(out.size()).isZero();
  }

  @Test
  void greatestBreaksTiesByBytes() throws IOException {
    check(build(Duplicates.greatest(BY_RANK), entries), greatest());
  }

  @Test
  void combineIsCalledOnceForEachPairInOrder() throws IOException {
    AtomicInteger calls = new AtomicInteger();
    Duplicates pairUp =
        Duplicates.combine(
            (left, right) -> {
              calls.incrementAndGet();
              return Entry.bytes("92" + Entry.hex(left) + Entry.hex(right));
            });
    Map<String, Entry> model = new LinkedHashMap<>();
    for (Entry entry : entries) {
      model.merge(entry.key(), entry, (a, b) -> new Entry(a.key(), "92" + a.value() + b.value()));
    }
    check(build(pairUp, entries), List.copyOf(model.values()));
    assertThat(calls).hasValue(entries.size() - model.size());
  }

  @Test
  void aCombinedValueMustBeOneValue() {
    Duplicates two = Duplicates.combine((left, right) -> new byte[] {1, 2});
    assertThatThrownBy(() -> build(two, entries))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("combining function");
  }

  /** The winners, in the order in which they were added. */
  private List<Entry> greatest() {
    Comparator<Integer> order =
        Comparator.<Integer, byte[]>comparing(i -> Entry.bytes(entries.get(i).value()), BY_RANK)
            .thenComparing(i -> entries.get(i).value());
    Map<String, Integer> winners = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      winners.merge(entries.get(i).key(), i, BinaryOperator.maxBy(order));
    }
    return winners.values().stream().sorted().map(entries::get).toList();
  }

  private BuildOptions options(Duplicates policy) {
    BuildOptions options =
        Maps.longKeys()
            .buckets(13)
            .duplicates(policy)
            .space(SortSpace.ofBytes(spills ? 4096 : 1 << 24));
    return isPart ? options.asPart(0, 1) : options;
  }

  private MassMap build(Duplicates policy, List<Entry> first) throws IOException {
    try (MassMapBuilder builder = options(policy).newBuilder()) {
      Maps.addAll(builder, first);

      assertThat(builder.hasSpilled()).isEqualTo(spills);
      return Maps.open(Maps.write(builder));
    }
  }

  private void check(MassMap map, List<Entry> expected) {
    List<String> keys = Maps.keys(-10, 450);
    assertThat(map.info().entries()).isEqualTo(expected.size());
    assertThat(Maps.lookUp(map.newLookup(), keys)).isEqualTo(Maps.select(expected, keys));
    if (!isPart) {
      Comparator<Entry> byBucket =
          Comparator.comparing(entry -> map.bucketOf(PlainValues.decode(Entry.bytes(entry.key()))));
      assertThat(Maps.scan(map.entries())).isEqualTo(expected.stream().sorted(byBucket).toList());
    }
  }
}
