package io.massmap.format.internal.msgpack;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.Text;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Converts between MessagePack and plain Java values: null, {@code Boolean}, {@code Long} (or
 * {@code BigInteger} from 2^63), {@code Float}, {@code Double}, {@code String}, {@code byte[]},
 * {@code List} and {@code Map}. Narrower integers are accepted too.
 */
public final class PlainValues {
  private static final int MAX_SHOWN = 100;

  private PlainValues() {}

  public static byte[] encode(@Nullable Object value) {
    MessagePackWriter out = new MessagePackWriter();
    write(value, out);
    return out.toByteArray();
  }

  public static @Nullable Object decode(byte[] encoded) {
    return read(new MessagePackReader(encoded));
  }

  public static void write(@Nullable Object value, MessagePackWriter out) {
    write(value, out, 0);
  }

  private static void write(@Nullable Object value, MessagePackWriter out, int depth) {
    if (depth > Limits.MAX_DEPTH) {
      throw new InvalidInputException(
          "a value", "it is nested more than " + Limits.MAX_DEPTH + " deep; flatten it");
    }
    if (value == null) {
      out.writeNil();
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (isPrimitiveInteger(value)) {
      out.writeLong(((Number) value).longValue());
    } else if (value instanceof BigInteger big && big.bitLength() < Long.SIZE) {
      out.writeLong(big.longValue());
    } else if (value instanceof BigInteger big
        && big.signum() > 0
        && big.bitLength() == Long.SIZE) {
      out.writeUnsignedLong(big.longValue());
    } else if (value instanceof Float number) {
      out.writeFloat(number);
    } else if (value instanceof Double number) {
      out.writeDouble(number);
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof byte[] bytes) {
      out.writeBinary(bytes);
    } else if (value instanceof List<?> list) {
      out.writeArrayHeader(list.size());
      list.forEach(element -> write(element, out, depth + 1));
    } else if (value instanceof Map<?, ?> map) {
      out.writeMapHeader(map.size());
      map.forEach(
          (name, member) -> {
            write(name, out, depth + 1);
            write(member, out, depth + 1);
          });
    } else {
      throw new InvalidInputException(
          "value " + Text.shorten(describe(value), MAX_SHOWN),
          "a %s has no MessagePack form; use a number of up to 64 bits, a string, bytes, a list or a map"
              .formatted(value.getClass().getName()));
    }
  }

  /** Returns a value as a user would type it: bytes in hex, and dates and times in ISO 8601. */
  public static String describe(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PlainValues::describe).toList().toString();
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(member -> describe(member.getKey()) + "=" + describe(member.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    if (value != null && value.getClass().isArray()) {
      return describe(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    if (value instanceof BigDecimal decimal && Math.abs((long) decimal.scale()) <= MAX_SHOWN) {
      return decimal.toPlainString();
    }
    return value == null ? "null" : JsonText.stringOf(value);
  }

  /** Names a value whose type is at fault, as in "the String '5'". A long one is cut short. */
  public static String describeWithClass(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    String shown = Text.shorten(describe(value), MAX_SHOWN);
    String type = value instanceof List ? "List" : value.getClass().getSimpleName();
    return "the " + type + " " + (value instanceof String ? "'" + shown + "'" : shown);
  }

  public static boolean isPrimitiveInteger(@Nullable Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte;
  }

  /** Returns 64 bits, taken as unsigned, in the form that {@link #read} gives them. */
  public static Number unsigned(long bits) {
    return bits >= 0 ? Long.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
  }

  public static @Nullable Object read(MessagePackReader in) {
    return read(in, 0);
  }

  private static @Nullable Object read(MessagePackReader in, int depth) {
    checkDepth(depth);
    return switch (in.peekKind()) {
      case NIL -> {
        in.skip(1);
        yield null;
      }
      case BOOLEAN -> in.readBoolean();
      case INTEGER -> in.readInteger();
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      case STRING -> in.readString();
      case BINARY -> readBinary(in);
      case ARRAY -> readList(in, depth);
      case MAP -> readMap(in, depth);
    };
  }

  private static void checkDepth(int depth) {
    if (depth > Limits.MAX_DEPTH) {
      throw new MessagePackException("a value is nested more than " + Limits.MAX_DEPTH + " deep");
    }
  }

  private static byte[] readBinary(MessagePackReader in) {
    int length = in.readBinaryHeader();
    int start = in.readPayload(length);
    return Arrays.copyOfRange(in.data(), start, start + length);
  }

  private static List<@Nullable Object> readList(MessagePackReader in, int depth) {
    List<@Nullable Object> list = new ArrayList<>();
    for (int left = in.readArrayHeader(); left > 0; left--) {
      list.add(read(in, depth + 1));
    }
    return list;
  }

  private static Map<@Nullable Object, @Nullable Object> readMap(MessagePackReader in, int depth) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int left = in.readMapHeader(); left > 0; left--) {
      map.put(read(in, depth + 1), read(in, depth + 1));
    }
    return map;
  }
}
