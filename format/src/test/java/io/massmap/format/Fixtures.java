package io.massmap.format;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Files that the Rust crate wrote. Asking for one skips the test if their folder is absent. */
public final class Fixtures {
  private Fixtures() {}

  public static Path path(String name) {
    String folder = System.getProperty("massmap.fixtures", "");
    assumeTrue(
        !folder.isEmpty() && Files.isDirectory(Path.of(folder)),
        "massmap.fixtures does not name a folder");
    return Path.of(folder, name);
  }

  /** The rows of a tab-separated file, without its heading. */
  public static List<String[]> rows(String name) throws IOException {
    return Files.readAllLines(path(name)).stream().skip(1).map(row -> row.split("\t")).toList();
  }

  public static Object parse(String json) throws IOException {
    return JSON.std.anyFrom(json);
  }

  /** Turns a key as JSON gives it into its plain Java value. */
  public static Object key(KeyType type, Object json) {
    if (!type.isTuple()) {
      return field(type.fields().get(0), json);
    }
    return IntStream.range(0, type.fields().size())
        .mapToObj(i -> field(type.fields().get(i), ((List<?>) json).get(i)))
        .toList();
  }

  public static byte[] bytes(Object json) {
    List<?> numbers = (List<?>) json;
    byte[] bytes = new byte[numbers.size()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = ((Number) numbers.get(i)).byteValue();
    }
    return bytes;
  }

  private static Object field(KeyField field, Object json) {
    return field == KeyField.BYTE_BUF || field == KeyField.BYTE_VEC ? bytes(json) : json;
  }
}
