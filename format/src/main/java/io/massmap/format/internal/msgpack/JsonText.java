package io.massmap.format.internal.msgpack;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns MessagePack into JSON as Rust's {@code serde_json} would print it: bytes are an array of
 * numbers, a number that is not finite is null, and a map's key is the text of whatever it is.
 */
public final class JsonText {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonText() {}

  /** Reads one value. */
  public static String read(MessagePackReader in) {
    return textOf(PlainValues.read(in), false);
  }

  private static String textOf(@Nullable Object value, boolean inKey) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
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
        out.writeFieldName(
            member.getKey() instanceof String name ? name : nameOf(member.getKey(), inKey));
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
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
      out.writeNull();
    } else {
      out.writeRawValue(String.valueOf(value));
    }
  }

  /** Each key within a key would double the backslashes of the text. */
  private static String nameOf(@Nullable Object key, boolean inKey) {
    if (inKey && (key instanceof Map || key instanceof List)) {
      throw new MessagePackException("a map's key holds a map whose keys JSON cannot show");
    }
    return textOf(key, true);
  }
}
