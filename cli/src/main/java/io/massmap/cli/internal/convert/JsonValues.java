package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.JsonNumber;
import io.massmap.cli.internal.input.TextFile;
import io.massmap.format.internal.msgpack.PlainValues;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives JSON values the form in which Rust's {@code serde_json} stores them. */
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
  static @Nullable Object plain(TextFile file, long line, @Nullable Object value, boolean rounds) {
    try {
      return plain(value, rounds);
    } catch (NumberFormatException e) {
      throw new InputException(
          file, line, "the number " + e.getMessage() + " does not fit 64 bits. Put it in quotes.");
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
    return value instanceof JsonNumber number ? plain(number, rounds) : value;
  }

  private static Number plain(JsonNumber number, boolean rounds) {
    boolean isInteger = number.isInteger() && !number.text().equals("-0");
    if (isInteger) {
      BigInteger integer = new BigInteger(number.text());
      if (integer.bitLength() < Long.SIZE + (integer.signum() > 0 ? 1 : 0)) {
        return integer;
      }
    }
    double rounded = Double.parseDouble(number.text());
    if (Double.isInfinite(rounded) || (isInteger && !rounds)) {
      throw new NumberFormatException(number.text());
    }
    return rounded;
  }
}
