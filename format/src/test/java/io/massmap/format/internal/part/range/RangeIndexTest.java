package io.massmap.format.internal.part.range;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RemoteBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.packed.PackedFuzzer;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeIndexTest {
  private static final Spans NUMBERS = new Spans("long");

  /** Text sorts as its numbers do, and ties in its first eight bytes. */
  @ParameterizedTest
  @CsvSource({
    "long, 1, 20000",
    "long, 3000, 20000",
    "long, 7, 300",
    "string, 1, 9000",
    "string, 40, 2000"
  })
  void findsWhatAScanWould(String type, int keys, int rows) throws IOException {
    Random random = new Random(rows + keys);
    LongFunction<Object> bound =
        value ->
            type.equals("long")
                ? (Object) (value - 500_000)
                : "at %d and then %07d".formatted(value / 250_000, value);
    List<Spans.Span> spans = new ArrayList<>();
    for (int n = 0; n < rows; n++) {
      long lo = 5 + random.nextInt(1_000_000);
      long hi = lo - 5 + random.nextInt(random.nextInt(50) == 0 ? 500_000 : 100);
      spans.add(
          new Spans.Span(
              random.nextInt(keys),
              random.nextInt(99) == 0 ? null : bound.apply(lo),
              random.nextInt(500) == 0 ? null : bound.apply(hi),
              n));
    }
    List<Spans.Span> wanted =
        random
            .longs(200, 0, 1_100_000)
            .mapToObj(
                x ->
                    new Spans.Span(
                        random.nextInt(keys + 1), bound.apply(x), bound.apply(x + x % 3 * 40), 0))
            .toList();
    Spans table = new Spans(type);
    byte[] file = table.build(spans, SortSpace.ofBytes(200_000));
    Collections.shuffle(spans, random);
    assertThat(table.build(spans, SortSpace.defaults())).isEqualTo(file);

    for (Bytes bytes : List.of(ResidentBytes.wrap("file", file), new RemoteBytes(file))) {
      RangePart part = RangePart.open(bytes);
      assertFindsAll(table.overlapping(part, table.table.newHasher(1), wanted), spans, wanted);
      assertThat(part.checkRows(table.schema, table.table.newHasher(1), 0)).isEmpty();
    }
  }

  /**
   * Neighbours share a bound, a key's last interval may be open, and the widest records take two
   * words.
   */
  @ParameterizedTest
  @CsvSource({"1, 1", "50, 1", "1, 10000000000"})
  void findsIntervalsThatLieApart(int keys, long unit) throws IOException {
    List<Spans.Span> spans =
        LongStream.range(0, 500)
            .mapToObj(
                n ->
                    new Spans.Span(
                        n % keys,
                        n * n * unit,
                        n == 499 ? null : (Object) ((n + n % 2 * keys) * (n + n % 2 * keys) * unit),
                        n))
            .toList();
    List<Spans.Span> wanted =
        LongStream.range(-3, 1600)
            .mapToObj(
                n -> {
                  long x = (n / 3 * (n / 3) + n % 3 - 1) * unit;
                  return new Spans.Span(n / 3 % keys, x, x + n % 7 / 6 * 900 * unit, 0);
                })
            .toList();
    RangePart part =
        RangePart.open(ResidentBytes.wrap("file", NUMBERS.build(spans, SortSpace.defaults())));
    assertFindsAll(NUMBERS.overlapping(part, NUMBERS.table.newHasher(1), wanted), spans, wanted);
  }

  @Test
  void tellsApartKeysThatShareAHash() throws IOException {
    // This hasher sees only a key's low byte.
    KeyHasher narrow = new KeyHasher(KeyType.of(KeyField.I8), KeyHash.foldhash(0), 1);
    List<Spans.Span> spans =
        LongStream.range(0, 600).mapToObj(n -> new Spans.Span(n % 3 * 256, n, n + 9, n)).toList();
    List<Spans.Span> wanted =
        LongStream.range(0, 40)
            .mapToObj(n -> new Spans.Span(n % 4 * 256, 9 * n, 9 * n, 0))
            .toList();
    RangePart part =
        RangePart.open(
            ResidentBytes.wrap("file", NUMBERS.build(spans, narrow, SortSpace.defaults())));
    assertThat(part.index.keys().hasCollisions).isTrue();
    assertFindsAll(NUMBERS.overlapping(part, narrow, wanted), spans, wanted);
  }

  @Test
  void readsFewPagesHoweverTheIntervalsLie() throws IOException {
    int rows = 100_000;
    Map<LongUnaryOperator, Integer> mostRequests =
        Map.of(
            lo -> lo == 0 ? 9L * rows : lo,
            8,
            // Each lies within the one before.
            lo -> lo == 0 ? 9L * rows : 2L * rows - lo,
            30);
    for (Map.Entry<LongUnaryOperator, Integer> shape : mostRequests.entrySet()) {
      RemoteBytes bytes =
          new RemoteBytes(
              NUMBERS.build(
                  LongStream.range(0, rows)
                      .mapToObj(lo -> new Spans.Span(0, lo, shape.getKey().applyAsLong(lo), lo))
                      .toList(),
                  SortSpace.defaults()));
      RangePart part = RangePart.open(bytes);
      bytes.requests.clear();
      assertThat(
              NUMBERS.overlapping(
                  part,
                  NUMBERS.table.newHasher(1),
                  List.of(new Spans.Span(0, 3L * rows, 3L * rows, 0))))
          .containsExactly(List.of(0L));
      assertThat(bytes.requests).hasSizeLessThanOrEqualTo(shape.getValue());
    }
  }

  @Test
  void verifyFindsAnIndexThatDisagreesWithItsRows() throws IOException {
    byte[] file =
        NUMBERS.build(
            LongStream.range(0, 100).mapToObj(n -> new Spans.Span(0, 3 * n, 3 * n + 2, n)).toList(),
            SortSpace.defaults());
    RangePart sound = RangePart.open(ResidentBytes.wrap("file", file));
    KeyHasher hasher = NUMBERS.table.newHasher(1);
    assertThat(
            RangeCheck.ofPlacement(
                    sound,
                    NUMBERS.schema,
                    hasher,
                    NUMBERS.table.splits(NUMBERS.schema),
                    0,
                    new RangeExtent("8000000000000100", false))
                .toString())
        .contains("15 are not in the part");

    file[(int) sound.index.intervals().recordOf(50)] ^= 1;
    assertThat(
            RangePart.open(ResidentBytes.wrap("file", PackedFuzzer.sealed(file)))
                .checkRows(NUMBERS.schema, hasher, 0)
                .toString())
        .contains("does not lead to 1 of the rows");
  }

  private static void assertFindsAll(
      List<List<Long>> found, List<Spans.Span> spans, List<Spans.Span> wanted) {
    for (int i = 0; i < wanted.size(); i++) {
      Spans.Span probe = wanted.get(i);
      assertThat(found.get(i).stream().sorted())
          .containsExactlyElementsOf(
              spans.stream()
                  .filter(
                      span ->
                          span.key() == probe.key()
                              && span.lo() != null
                              && isAtMost(span.lo(), probe.hi())
                              && (span.hi() == null || isAtMost(probe.lo(), span.hi())))
                  .map(Spans.Span::n)
                  .sorted()
                  .toList());
    }
  }

  private static boolean isAtMost(Object left, Object right) {
    return left instanceof String text
        ? text.compareTo((String) right) <= 0
        : (Long) left <= (Long) right;
  }
}
