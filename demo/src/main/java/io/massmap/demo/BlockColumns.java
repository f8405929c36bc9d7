package io.massmap.demo;

import io.massmap.cli.internal.input.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a file that hold an address block and its country.
 *
 * @param first the column of the block, or of its first address
 * @param last the column of its last address, its netmask or its prefix length; or {@code first}
 * @param hasMask whether that is one of the latter two
 * @param country -1 if the file has nothing but blocks
 */
record BlockColumns(int first, int last, boolean hasMask, int country) {
  private static final List<String> FIRST_NAMES =
      List.of(".*(start|from|first|begin|low|min).*|lo");
  private static final List<String> LAST_NAMES = List.of(".*(end|last|high|max).*|.*to|hi");
  private static final List<String> MASK_NAMES = List.of(".*(mask|prefix|len|bits|cidr).*");
  private static final List<String> COUNTRY_NAMES =
      List.of("cc|.*country.?(iso.?)?code.*", "country", "country.?name");

  /** Whether a row has a block. Addresses that are written out count before numbers do. */
  static boolean areIn(List<String> row) {
    return firstOf(row) >= 0;
  }

  /**
   * Goes by the first row that has a block.
   *
   * @param header empty if there is none
   * @param chosen the country's column, by its name or from 1; null to find it
   */
  static BlockColumns of(List<String> header, List<String> row, @Nullable String chosen) {
    int first = firstOf(row);
    String next = first + 1 < row.size() ? row.get(first + 1) : "";
    boolean isBare = Block.address(row.get(first)).isPresent();
    boolean hasMask =
        isBare
            && (named(header, MASK_NAMES, column -> column == first + 1) >= 0
                || next.matches("/\\d+")
                || (header.isEmpty()
                    && next.startsWith("255.")
                    && !next.endsWith(".255")
                    && Block.prefixOf(next).isPresent()));
    int last = hasMask || Block.parse(row.get(first), next).isPresent() ? first + 1 : first;
    if (isBare && last == first && Block.isNumber(next)) {
      throw new InputException(
          "In %s, the number after the address could be a prefix length, a count or an id. Name its column prefix in a header, or write the blocks as 10.0.0.0/8."
              .formatted(row));
    }
    int namedFirst = named(header, FIRST_NAMES, column -> true);
    int namedLast = named(header, LAST_NAMES, column -> column != namedFirst);
    boolean areNamed =
        namedFirst >= 0
            && namedLast >= 0
            && Math.max(namedFirst, namedLast) < row.size()
            && Block.parse(row.get(namedFirst), row.get(namedLast)).isPresent();
    BlockColumns block =
        areNamed
            ? new BlockColumns(namedFirst, namedLast, false, -1)
            : new BlockColumns(first, last, hasMask, -1);
    return new BlockColumns(
        block.first,
        block.last,
        block.hasMask,
        chosen == null ? block.likelyCountry(header, row) : chosen(header, row, chosen));
  }

  Optional<Block> blockOf(List<String> row) {
    if (Math.max(first, last) >= row.size()) {
      return Optional.empty();
    }
    if (hasMask) {
      String mask = row.get(last);
      return Block.parse(
          row.get(first)
              + "/"
              + Block.prefixOf(mask).map(String::valueOf).orElse(mask.replaceFirst("^/", "")));
    }
    return first == last ? Block.parse(row.get(first)) : Block.parse(row.get(first), row.get(last));
  }

  private static int firstOf(List<String> row) {
    return IntStream.concat(
            IntStream.range(0, row.size()).filter(i -> Block.parse(row.get(i)).isPresent()),
            IntStream.range(0, row.size() - 1)
                .filter(i -> Block.parse(row.get(i), row.get(i + 1)).isPresent()))
        .findFirst()
        .orElse(-1);
  }

  private int likelyCountry(List<String> header, List<String> row) {
    IntPredicate isFree = column -> column != first && column != last;
    return Stream.of(
            IntStream.of(named(header, COUNTRY_NAMES, isFree)).filter(column -> column >= 0),
            IntStream.range(0, row.size())
                .filter(column -> row.get(column).matches("[A-Z]{2}|[?][?]|-|None")),
            IntStream.range(Math.max(first, last) + 1, row.size()),
            IntStream.range(0, row.size()).filter(isFree))
        .flatMap(IntStream::boxed)
        .findFirst()
        .orElse(-1);
  }

  private static int named(List<String> header, List<String> patterns, IntPredicate isFree) {
    return patterns.stream()
        .flatMap(
            pattern ->
                IntStream.range(0, header.size())
                    .filter(isFree)
                    .filter(i -> header.get(i).matches("(?i)" + pattern))
                    .boxed())
        .findFirst()
        .orElse(-1);
  }

  private static int chosen(List<String> header, List<String> row, String chosen) {
    int column =
        chosen.matches("\\d{1,4}")
            ? Integer.parseInt(chosen) - 1
            : named(header, List.of(Pattern.quote(chosen)), any -> true);
    if (column < 0 || column >= row.size()) {
      throw new InputException(
          "There is no column '%s'. Give --country a number from 1 to %d%s."
              .formatted(chosen, row.size(), header.isEmpty() ? "" : ", or one of " + header));
    }
    return column;
  }
}
