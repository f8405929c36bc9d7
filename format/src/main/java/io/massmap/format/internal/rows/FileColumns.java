package io.massmap.format.internal.rows;

import com.fasterxml.jackson.jr.ob.JSON;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.msgpack.JsonText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The columns that {@code convert --columns} records in a file. They are a comment after the name
 * of the value type, which the Rust crate keeps and does not check.
 *
 * @param key the columns that are stored in the key, as text; the value is an object of the others
 * @param schema all the columns, in Spark's JSON notation
 */
public record FileColumns(List<String> key, String schema) {
  private static final String START = JsonText.RUST_TYPE + " /* ";
  private static final String END = " */";

  /** The rest of a file's info is small. */
  private static final int ROOM_FOR_OTHER_INFO = 1 << 16;

  /** Returns the columns in the name of a value type, if it has any. */
  public static Optional<FileColumns> of(String rustType) {
    if (!rustType.startsWith(START) || !rustType.substring(START.length()).endsWith(END)) {
      return Optional.empty();
    }
    try {
      Object json =
          JSON.std.anyFrom(rustType.substring(START.length(), rustType.length() - END.length()));
      return json instanceof Map<?, ?> members
              && members.get("key") instanceof List<?> key
              && members.get("schema") instanceof Map<?, ?> schema
          ? Optional.of(
              new FileColumns(key.stream().map(String::valueOf).toList(), JsonText.of(schema)))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public String toRustType() {
    String name = START + "{\"key\":" + JsonText.of(key) + ",\"schema\":" + schema + "}" + END;
    Limits.check(
        "the list of columns",
        (long) name.getBytes(StandardCharsets.UTF_8).length + ROOM_FOR_OTHER_INFO,
        Limits.MAX_INFO_SIZE,
        "leave --columns out");
    return name;
  }
}
