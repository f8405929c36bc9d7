package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import java.util.HexFormat;

/** A key and a value as MessagePack in hex, which compares as the bytes do. */
public record Entry(String key, String value) {
  public static Entry of(Object key, Object value) {
    return new Entry(encode(key), encode(value));
  }

  public static Entry of(KeyType type, Object key, Object value) {
    MessagePackWriter out = new MessagePackWriter();
    type.write(key, out);
    return new Entry(hex(out.toByteArray()), encode(value));
  }

  static Entry copy(Entries entries, int entry) {
    return new Entry(hex(entries.copyKey(entry)), hex(entries.copyValue(entry)));
  }

  public static String encode(Object value) {
    return hex(PlainValues.encode(value));
  }

  public static String hex(byte[] bytes) {
    return bytes == null ? null : HexFormat.of().formatHex(bytes);
  }

  public static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }
}
