package io.massmap.format.internal.part.range;

import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.part.Probes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The boundaries between the parts of a range table. Rows are ordered by the hash of their key, and
 * then by their start, with null as the least. So most keys lie in one part, and a huge one in
 * several. Immutable.
 *
 * <p>In a manifest a split is 16 hex digits of the hash and then, if it cuts through a key, a colon
 * and the last start that is still in the part.
 */
public final class Splits {
  private static final Pattern SPLIT = Pattern.compile("[0-9a-f]{16}(:([0-9a-f]{2})*+)?");
  private static final int HASH_DIGITS = 16;

  private final long[] hashes;
  private final Bounds starts;
  private final boolean cutsAKey;

  /** The splits must be valid, and in order. */
  public Splits(List<String> splits, ValueType type) {
    this.hashes = new long[splits.size()];
    this.cutsAKey = splits.stream().anyMatch(split -> split.length() > HASH_DIGITS);
    this.starts = new Bounds(type, splits.size());
    for (int i = 0; i < hashes.length; i++) {
      String split = splits.get(i);
      hashes[i] = HexFormat.fromHexDigitsToLong(split, 0, HASH_DIGITS) ^ Long.MIN_VALUE;
      if (split.length() == HASH_DIGITS) {
        starts.setGreatest(i);
      } else {
        starts.setHex(i, split.substring(HASH_DIGITS + 1));
      }
    }
  }

  public static boolean areValid(List<String> splits) {
    return splits.stream().allMatch(SPLIT.asMatchPredicate())
        && IntStream.range(1, splits.size())
            .allMatch(i -> sortable(splits.get(i - 1)).compareTo(sortable(splits.get(i))) < 0);
  }

  /** The split that comes just after a row. */
  static String after(long hash, Bounds start, int i) {
    return after(scrambled(hash)) + ":" + start.toHex(i);
  }

  /** For keys of which nothing is known. */
  public static List<String> even(int parts) {
    long step = Long.divideUnsigned(-1, parts);
    return LongStream.range(1, parts)
        .mapToObj(part -> after(Long.MIN_VALUE + part * step))
        .toList();
  }

  /**
   * Cuts a table into at most so many parts of about one size. A key is cut only if it has a good
   * share of a part.
   *
   * @param sample the split after each of some rows, and how many rows that one stands for
   */
  public static List<String> balanced(Map<String, Double> sample, int parts) {
    double share = sample.values().stream().mapToDouble(weight -> weight).sum() / parts;
    Map<String, Double> byKey = new HashMap<>();
    sample.forEach(
        (row, weight) -> byKey.merge(row.substring(0, HASH_DIGITS), weight, Double::sum));
    TreeMap<String, Double> units = new TreeMap<>();
    sample.forEach(
        (row, weight) -> {
          String key = row.substring(0, HASH_DIGITS);
          units.merge(byKey.getOrDefault(key, 0.0) > share / 2 ? row : key, weight, Double::sum);
        });
    units.pollLastEntry();
    List<String> splits = new ArrayList<>();
    double sum = 0;
    for (Map.Entry<String, Double> unit : units.entrySet()) {
      sum += unit.getValue();
      if (splits.size() < parts - 1 && sum >= share * (splits.size() + 1)) {
        splits.add(unit.getKey());
      }
    }
    return splits;
  }

  /** Whether some key may lie in several parts. */
  public boolean cutsAKey() {
    return cutsAKey;
  }

  /** Adds to the file of each key the number of its part. Only unless it {@link #cutsAKey}. */
  public void addParts(Probes keys) {
    for (int key = 0; hashes.length > 0 && key < keys.size; key++) {
      long scrambled = scrambled(keys.hashes[key]);
      int part = 0;
      for (int left = hashes.length + 1; left > 1; left -= left >> 1) {
        part += (left >> 1) & SortedColumn.isLess(hashes[part + (left >> 1) - 1], scrambled);
      }
      keys.files[key] += part;
    }
  }

  /** Whether the part before one may have rows of a key from some start on. */
  public boolean goesOnBefore(int part, long hash, Bounds least, int i) {
    return part > 0
        && hashes[part - 1] == scrambled(hash)
        && starts.compare(part - 1, least, i) >= 0;
  }

  /** Whether the part after one may have rows of a key up to some start. */
  public boolean goesOnAfter(int part, long hash, Bounds greatest, int i) {
    return part < hashes.length
        && hashes[part] == scrambled(hash)
        && starts.compare(part, greatest, i) < 0;
  }

  /** The part in which a key has, or would have, the rows with some start. */
  public int partOf(long hash, Bounds start, int i) {
    long scrambled = scrambled(hash);
    int part = 0;
    for (int left = hashes.length + 1; left > 1; left -= (left >> 1)) {
      int split = part + (left >> 1) - 1;
      int isBefore =
          hashes[split] != scrambled
              ? SortedColumn.isLess(hashes[split], scrambled)
              : starts.areBytes
                  ? starts.compare(split, start, i) >> 1
                  : SortedColumn.isLess(starts.codes[split], start.codes[i]);
      part += (left >> 1) & isBefore;
    }
    return part;
  }

  private static long scrambled(long hash) {
    return PerfectHash.signature(hash, 0);
  }

  private static String after(long scrambled) {
    return HexFormat.of().toHexDigits(scrambled ^ Long.MIN_VALUE);
  }

  private static String sortable(String split) {
    return split.length() == HASH_DIGITS ? split + ";" : split;
  }
}
