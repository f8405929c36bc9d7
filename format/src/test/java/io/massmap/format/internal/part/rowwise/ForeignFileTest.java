package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Files as other programs write them, made here so that no fixture is needed. */
class ForeignFileTest {
  @Test
  void oneNegativeKeyAmongManySettlesTheWidthOfAnUnnamedInteger() throws IOException {
    List<Entry> entries = new ArrayList<>(Maps.numbered(5000));
    entries.add(Entry.of(-7, "negative"));
    MassMap map = unnamed(KeyType.of(KeyField.I32), entries);
    assertThat(map.keyType()).contains(KeyType.of(KeyField.I32));
    assertThat(map.get(-7)).isEqualTo(PlainValues.encode("negative"));
  }

  @Test
  void unnamedKeysOfEveryFormAreFound() throws IOException {
    Map<KeyType, IntFunction<Object>> forms =
        Map.of(
            KeyType.of(KeyField.U64), i -> BigInteger.ONE.shiftLeft(i + 14),
            KeyType.of(KeyField.U128), i -> BigInteger.ONE.shiftLeft(2 * i),
            KeyType.of(KeyField.BYTE_BUF), i -> new byte[i + 16],
            KeyType.of(KeyField.BYTE_VEC), i -> new byte[] {(byte) i, 1},
            KeyType.of(KeyField.I16, KeyField.STRING, KeyField.I64), i -> List.of(-i, "k", i));
    for (KeyType type : forms.keySet()) {
      List<Object> keys = IntStream.range(0, 50).mapToObj(forms.get(type)).toList();
      MassMap map = unnamed(type, keys.stream().map(key -> Entry.of(type, key, 1)).toList());
      assertThat(map.keyType()).contains(type);
      assertThat(map.batchGet(keys)).doesNotContainNull();
    }
  }

  @Test
  void keysThatAreNotWhereTheHashPutsThemAllowScansOnly() throws IOException {
    MassMap map =
        Maps.open(
            Maps.inOldestLayout(Maps.build(Maps.longKeys().buckets(8), Maps.numbered(40)), 1));
    assertThat(map.whyNoLookup()).contains("its keys are not where foldhash puts them");
    assertThatThrownBy(() -> map.get(1)).isInstanceOf(UnsupportedFormatException.class);
    assertThat(Maps.scan(map.entries())).hasSize(40);
  }

  @Test
  void severalFilesAreAskedAsOne() throws IOException {
    List<Entry> all = new ArrayList<>();
    List<BatchLookup> lookups = new ArrayList<>();
    Random random = new Random(3);
    for (int file = 0; file < 3; file++) {
      List<Entry> entries =
          random
              .ints(700, 0, 300)
              .mapToObj(key -> Entry.of(key, "x".repeat(random.nextInt(key == 5 ? 900_000 : 50))))
              .toList();
      all.addAll(entries);
      lookups.add(
          Maps.open(
                  Maps.withoutTail(
                      Maps.build(Maps.longKeys().hash(KeyHash.foldhash(file)), entries)))
              .newLookup());
    }
    BatchLookup merged = BatchLookup.ofAll(lookups);
    for (List<String> keys : List.of(Maps.keys(-5, 400), Maps.keys(0, 0), Maps.keys(4, 7))) {
      assertThat(Maps.lookUp(merged, keys)).isEqualTo(Maps.select(all, keys));
    }
  }

  @Test
  void onlyShardsThatAreAlikeAndApartMerge() throws IOException {
    MassMap whole = Maps.open(Maps.build(Maps.longKeys().buckets(8), Maps.numbered(100)));
    List<MassMap> shards = new ArrayList<>();
    for (int[] range : new int[][] {{3, 8}, {0, 3}, {3, 3}}) {
      shards.add(
          Maps.open(
              Maps.build(
                  Maps.longKeys().buckets(8), Maps.scan(whole.entries(range[0], range[1])))));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(ShardMerge.write(shards, out)).isEqualTo(whole.info());
    assertThat(out.toByteArray())
        .isEqualTo(Maps.withoutTail(Maps.build(Maps.longKeys().buckets(8), Maps.numbered(100))));

    MassMap unlike = Maps.open(Maps.build(Maps.longKeys().buckets(9), List.of()));
    assertThatThrownBy(
            () ->
                ShardMerge.write(
                    List.of(shards.get(0), whole, unlike), OutputStream.nullOutputStream()))
        .hasMessageContainingAll("overlaps", "it has 9 buckets");
  }

  private static MassMap unnamed(KeyType type, List<Entry> entries) throws IOException {
    return Maps.open(
        Maps.inOldestLayout(Maps.build(new BuildOptions(type, "").buckets(1024), entries), 0));
  }
}
