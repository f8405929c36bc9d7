package io.massmap.spark;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a table must hold, as a list in memory. Immutable.
 *
 * @param extra the name of the column that is added, renamed and dropped; null while there is none
 * @param isWide whether {@code v} has been widened
 */
record TableModel(
    String policy, boolean isPartitioned, String extra, boolean isWide, List<Item> rows) {
  record Item(long k, Integer p, int rank, int v, Integer extra) {
    Item withExtra(Integer other) {
      return new Item(k, p, rank, v, other);
    }

    @Override
    public String toString() {
      return Stream.of(k, p, rank, v, extra).map(Rows::text).collect(Collectors.joining(", "));
    }
  }

  TableModel with(Stream<Item> others) {
    return new TableModel(policy, isPartitioned, extra, isWide, others.toList());
  }

  TableModel withExtra(String name) {
    return new TableModel(
        policy,
        isPartitioned,
        name,
        isWide,
        name == null ? rows.stream().map(row -> row.withExtra(null)).toList() : rows);
  }

  TableModel widened() {
    return new TableModel(policy, isPartitioned, extra, true, rows);
  }

  String columns() {
    return "struct<k:bigint,p:int,rank:int,v:%s%s>"
        .formatted(isWide ? "bigint" : "int", extra == null ? "" : "," + extra + ":int");
  }

  boolean isSameKey(Item one, Item other) {
    return one.k == other.k && (!isPartitioned || Objects.equals(one.p, other.p));
  }

  List<Item> matches(Item row, List<Item> among) {
    return among.stream().filter(other -> isSameKey(row, other)).toList();
  }

  boolean repeatsAKey() {
    return !policy.equals("keep") && rows.stream().anyMatch(row -> matches(row, rows).size() > 1);
  }

  TableModel without(List<Item> keys) {
    return with(rows.stream().filter(row -> matches(row, keys).isEmpty()));
  }

  TableModel appended(List<Item> added) {
    if (policy.equals("keep")) {
      return with(Stream.concat(rows.stream(), added.stream()));
    }
    List<Item> winners =
        added.stream()
            .filter(
                row ->
                    policy.equals("fail")
                        || matches(row, rows).stream().noneMatch(old -> old.rank > row.rank))
            .toList();
    return with(Stream.concat(without(winners).rows.stream(), winners.stream()));
  }
}
