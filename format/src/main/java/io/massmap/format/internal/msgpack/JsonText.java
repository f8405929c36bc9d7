package io.massmap.format.internal.msgpack;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns MessagePack and Java values into JSON as Rust's {@code serde_json} would print it: bytes
 * are an array of numbers, a number that is not finite is null, and a map's key is the text of
 * whatever it is.
 */
public final class JsonText {
  /** What a file of JSON values names as their type. */
  public static final String RUST_TYPE = "serde_json::value::Value";

  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonText() {}

  /** Reads one value. */
  public static String read(MessagePackReader in) {
    return of(PlainValues.read(in));
  }

  /** Returns a value on one line. What JSON has no form for, such as a date, is its text. */
  public static String of(@Nullable Object value) {
    return textOf(value, false, null);
  }

  /** Returns a value with each member and element on a line of its own. */
  public static String pretty(@Nullable Object value) {
    return textOf(value, false, new Indented());
  }

  /** Jackson's own style has spaces before colons and within empty brackets. */
  private static final class Indented extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1;
    private int depth;

    @Override
    public void beforeObjectEntries(JsonGenerator out) throws IOException {
      breakLine(out, ++depth);
    }

    @Override
    public void beforeArrayValues(JsonGenerator out) throws IOException {
      breakLine(out, ++depth);
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator out) throws IOException {
      writeArrayValueSeparator(out);
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator out) throws IOException {
      out.writeRaw(',');
      breakLine(out, depth);
    }

    @Override
    public void writeEndObject(JsonGenerator out, int members) throws IOException {
      end(out, members, '}');
    }

    @Override
    public void writeEndArray(JsonGenerator out, int elements) throws IOException {
      end(out, elements, ']');
    }

    private void end(JsonGenerator out, int inside, char bracket) throws IOException {
      if (inside > 0) {
        breakLine(out, --depth);
      }
      out.writeRaw(bracket);
    }

    private static void breakLine(JsonGenerator out, int depth) throws IOException {
      out.writeRaw("\n" + "  ".repeat(depth));
    }
  }

  private static String textOf(
      @Nullable Object value, boolean inKey, @Nullable PrettyPrinter style) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).setPrettyPrinter(style)) {
      write(value, out, inKey);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(@Nullable Object value, JsonGenerator out, boolean inKey)
      throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : map.entrySet()) {
        out.writeFieldName(nameOf(member.getKey(), inKey));
        write(member.getValue(), out, inKey);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object element : list) {
        write(element, out, inKey);
      }
      out.writeEndArray();
    } else if (value instanceof byte[] bytes) {
      out.writeArray(
          IntStream.range(0, bytes.length).map(i -> bytes[i] & 0xff).toArray(), 0, bytes.length);
    } else if (value != null && value.getClass().isArray()) {
      write(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList(),
          out,
          inKey);
    } else if (value == null
        || (value instanceof Number number && !Double.isFinite(number.doubleValue()))) {
      out.writeNull();
    } else if (value instanceof Number || value instanceof Boolean) {
      out.writeRawValue(
          value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString());
    } else {
      out.writeString(stringOf(value));
    }
  }

  /** A local time's own text drops its seconds when they are zero, which trips up parsers. */
  static String stringOf(Object value) {
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    return value instanceof LocalTime time
        ? DateTimeFormatter.ISO_LOCAL_TIME.format(time)
        : value.toString();
  }

  private static String nameOf(@Nullable Object key, boolean inKey) {
    if (key instanceof String
        || key instanceof Temporal
        || key instanceof TemporalAmount
        || key instanceof Double
        || key instanceof Float) {
      return stringOf(key);
    }
    // Each key within a key would double the backslashes of the text.
    if (inKey && (key instanceof Map || key instanceof List)) {
      throw new MessagePackException("a map's key holds a map whose keys JSON cannot show");
    }
    return textOf(key, true, null);
  }
}
