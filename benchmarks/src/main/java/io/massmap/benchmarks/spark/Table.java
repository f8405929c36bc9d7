package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.run.Settings;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A synthetic table, whose key and values are SQL functions of the row's index {@code i}. A probe
 * side therefore only has to pick indexes, and the outcome of a join is known without joining.
 */
record Table(String label, long rows, String key, List<String> values) {

  private static final long MAIN_ROWS = 10_000_000;

  /** XXH64 is a bijection on longs, so these keys are distinct. */
  private static final String RANDOM_KEY = "xxhash64(i)";

  private static final String UUID_KEY =
      "regexp_replace(md5(string(i)), '(.{8})(.{4})(.{4})(.{4})(.{12})', '$1-$2-$3-$4-$5')";
  private static final String TIERS = "'free', 'basic', 'silver', 'gold', 'platinum'";
  private static final List<String> VALUES =
      List.of(
          text(1) + " AS name",
          integer(2) + " AS score",
          real(3) + " AS balance",
          "elt(1 + " + integer(4) + " % 5, " + TIERS + ") AS tier");

  /** How a probe row, numbered {@code id}, picks an index for a table of {@code %1$d} rows. */
  enum Picks {
    UNIFORM("pmod(xxhash64(id, 101), %1$d)"),
    MOSTLY_MISSES("pmod(xxhash64(id, 101), 10L * %1$d)"),
    /** A log-uniform index is close to Zipf's law with exponent 1. */
    SKEWED("floor(pow(%1$d, pmod(xxhash64(id, 101), 1000000000) / 1e9)) - 1");

    private final String index;

    Picks(String index) {
      this.index = index;
    }
  }

  static Table main(double scale) {
    return ofRows(Settings.rows(MAIN_ROWS, scale));
  }

  /** The main table's columns. */
  static Table ofRows(long rows) {
    return new Table("main", rows, RANDOM_KEY, VALUES);
  }

  /** Rows of 256 bytes that no encoding shortens. */
  static Table ofNoise(long rows) {
    String noise =
        IntStream.range(0, 4)
            .mapToObj(j -> "sha2(string(i * 4 + " + j + "), 512)")
            .collect(Collectors.joining(", "));
    return new Table(
        "noise",
        rows,
        RANDOM_KEY,
        List.of("substr(unhex(concat(" + noise + ")), 1, 248) AS payload"));
  }

  static Table withStringKeys(double scale) {
    return new Table("strings", Settings.rows(MAIN_ROWS, scale), UUID_KEY, VALUES);
  }

  static Table withDenseKeys(long rows) {
    return new Table("dense", rows, "int(i)", VALUES);
  }

  static Table ofEmbeddings(long rows, int dimension) {
    String elements =
        IntStream.range(0, dimension)
            .mapToObj(j -> "float(hash(i, " + j + ") / 2e9)")
            .collect(Collectors.joining(", "));
    return new Table("embeddings", rows, "i", List.of("array(" + elements + ") AS embedding"));
  }

  /** The main table's columns, and more of the same types. The key counts as a column. */
  static Table wide(long rows, int columns) {
    Stream<String> more =
        IntStream.range(VALUES.size() + 1, columns)
            .mapToObj(c -> List.of(text(c), integer(c), real(c)).get(c % 3) + " AS c" + c);
    return new Table("wide", rows, RANDOM_KEY, Stream.concat(VALUES.stream(), more).toList());
  }

  Input input() {
    return generate(label, rows, List.of("id AS i"), values);
  }

  /** One of so many equal shares of the rows. */
  Input share(int number, int shares) {
    return generate(
        label + "_" + rows + "_share" + number,
        rows / shares,
        List.of("id * " + shares + " + " + number + " AS i"),
        values);
  }

  /**
   * Rows with other values, whose keys are spread over the table's, or are new in so many of ten.
   */
  Input changes(long count, int newInTen) {
    String index = "if(id %% 10 < %d, %d + id, id * %d)".formatted(newInTen, rows, rows / count);
    return generate(
        label + "_" + rows + "_changes" + newInTen,
        count,
        List.of(index + " AS i"),
        values.stream().map(value -> value.replace("(i, ", "(-1 - i, ")).toList());
  }

  Input probe(long probeRows, Picks picks) {
    return picked("probe", probeRows, picks, List.of());
  }

  /** The rows of an inner join with a uniform probe side, computed with no join. */
  Input joined(long probeRows) {
    return picked("joined", probeRows, Picks.UNIFORM, values);
  }

  private Input picked(String role, long count, Picks picks, List<String> tableColumns) {
    return generate(
        String.join("_", label, Long.toString(rows), picks.name().toLowerCase(Locale.ROOT), role),
        count,
        List.of(
            String.format(Locale.ROOT, picks.index, rows) + " AS i",
            "int(pmod(xxhash64(id, 102), 100)) AS quantity"),
        Stream.concat(Stream.of("quantity"), tableColumns.stream()).toList());
  }

  private Input generate(String name, long count, List<String> indexed, List<String> rest) {
    List<String> columns =
        Stream.concat(Stream.of(key + " AS " + Input.KEY), rest.stream()).toList();
    return Input.of(name, count, indexed, columns);
  }

  private static String text(int seed) {
    return "concat('user', lpad(hex(xxhash64(i, " + seed + ")), 16, '0'))";
  }

  private static String integer(int seed) {
    return "int(pmod(xxhash64(i, " + seed + "), 1000000))";
  }

  private static String real(int seed) {
    return "pmod(xxhash64(i, " + seed + "), 100000000) / 100d";
  }
}
