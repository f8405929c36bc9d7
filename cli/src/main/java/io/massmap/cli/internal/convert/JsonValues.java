package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.Input;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.JsonNumber;
import io.massmap.cli.internal.input.ValueText;
import io.massmap.format.internal.msgpack.PlainValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Conversion of values to the form in which Rust's {@code serde_json} stores them. What JSON has no
 * form for is text, but bytes are an array of numbers.
 */
final class JsonValues {
  /** The order of UTF-8's bytes. */
  static final Comparator<String> BY_BYTES =
      Comparator.comparing(name -> name.getBytes(StandardCharsets.UTF_8), Arrays::compareUnsigned);

  private JsonValues() {}

  /**
   * Returns a value as {@link PlainValues} takes it.
   *
   * @param rounds whether an integer of over 64 bits may become a double, as in the Rust tool
   */
  static @Nullable Object plain(Input file, long line, @Nullable Object value, boolean rounds) {
    try {
      return plain(value, rounds);
    } catch (NumberFormatException e) {
      throw new InputException(
          file,
          line,
          "the number "
              + e.getMessage()
              + " does not fit in 64 bits. Put it in quotes, or use --key with --columns.");
    }
  }

  private static @Nullable Object plain(@Nullable Object value, boolean rounds) {
    if (value instanceof Map<?, ?> members) {
      Map<String, @Nullable Object> sorted = new TreeMap<>(BY_BYTES);
      members.forEach((name, member) -> sorted.put((String) name, plain(member, rounds)));
      return sorted;
    }
    if (value instanceof List<?> elements) {
      return elements.stream().map(element -> plain(element, rounds)).toList();
    }
    if (value instanceof byte[] bytes) {
      return IntStream.range(0, bytes.length).mapToObj(i -> bytes[i] & 0xff).toList();
    }
    if (value instanceof BigDecimal || value instanceof Temporal) {
      return ValueText.of(value);
    }
    return value instanceof JsonNumber number ? plain(number, rounds) : value;
  }

  private static Number plain(JsonNumber number, boolean rounds) {
    boolean isInteger = number.isInteger();
    if (isInteger) {
      BigInteger integer = new BigInteger(number.text());
      if (integer.bitLength() < Long.SIZE + (integer.signum() > 0 ? 1 : 0)) {
        return integer;
      }
    }
    double rounded = number.toDouble();
    if ((number.isFinite() && Double.isInfinite(rounded)) || (isInteger && !rounds)) {
      throw new NumberFormatException(number.text());
    }
    return rounded;
  }
}
