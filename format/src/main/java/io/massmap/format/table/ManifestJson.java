package io.massmap.format.table;

import com.fasterxml.jackson.jr.ob.JSON;
import io.massmap.format.DamagedFileException;
import io.massmap.format.Limits;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.bytes.BlockChecksums;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.key.KeyType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A manifest as a JSON object, whose last member is a checksum of all the bytes before it. */
final class ManifestJson {
  private static final int FORMAT_VERSION = 1;
  private static final String ROUTING = "spark-murmur3-42";
  private static final String TRAILER = ",\n  \"crc32c\" : \"%08x\"\n}\n";
  private static final int TRAILER_SIZE = TRAILER.formatted(0).length();
  private static final JSON PRINTER =
      JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT, JSON.Feature.WRITE_NULL_PROPERTIES);

  private ManifestJson() {}

  static byte[] write(Manifest manifest) throws IOException {
    TableDefinition table = manifest.definition();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("version", manifest.version());
    json.put("committedAt", manifest.committedAt().toString());
    json.put("schema", table.schema());
    json.put("key", table.key());
    json.put("keyType", table.keyType().rustName());
    json.put("valueType", table.valueType());
    json.put("routing", ROUTING);
    json.put("parts", table.parts());
    json.put("onDuplicate", table.onDuplicate().label());
    json.put("orderBy", table.orderBy());
    json.put("hashSeed", Long.toUnsignedString(table.hashSeed()));
    json.put("buckets", table.buckets());
    json.put("bucketSizeLimit", table.bucketSizeLimit());
    json.put("fieldNames", table.fieldNames());
    json.put("files", manifest.files().stream().map(ManifestJson::toJson).toList());

    String object = PRINTER.asString(json);
    String members = object.substring(0, object.lastIndexOf('}')).stripTrailing();
    byte[] checked = members.getBytes(StandardCharsets.UTF_8);
    return (members + trailer(checked, checked.length)).getBytes(StandardCharsets.UTF_8);
  }

  static Manifest read(Bytes stored) {
    String file = stored.name();
    if (stored.length() > Limits.MAX_MANIFEST_SIZE) {
      throw new DamagedFileException(
          file,
          "it is over the %d MiB that a manifest may have"
              .formatted(Limits.MAX_MANIFEST_SIZE >> 20));
    }
    byte[] bytes = new byte[(int) stored.length()];
    stored.read(0, bytes, 0, bytes.length);
    int checked = Math.max(0, bytes.length - TRAILER_SIZE);
    String found = new String(bytes, checked, bytes.length - checked, StandardCharsets.UTF_8);
    if (!found.equals(trailer(bytes, checked))) {
      throw new DamagedFileException(file, "it fails its checksum");
    }
    try {
      Members json = new Members(JSON.std.anyFrom(bytes));
      if (json.integer("formatVersion") != FORMAT_VERSION) {
        throw UnsupportedFormatException.ofVersion(
            file, json.integer("formatVersion"), FORMAT_VERSION);
      }
      return new Manifest(
          json.number("version"),
          Instant.parse(json.text("committedAt")),
          definition(json),
          json.list("files", Object.class).stream().map(f -> partFile(new Members(f))).toList());
    } catch (IOException | IllegalArgumentException | java.time.DateTimeException e) {
      throw new DamagedFileException(file, String.valueOf(e.getMessage()), e);
    }
  }

  /** The last member, for the bytes before it. */
  static String trailer(byte[] bytes, int length) {
    return TRAILER.formatted(BlockChecksums.crc(bytes, 0, length));
  }

  private static Map<String, Object> toJson(PartFile file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("part", file.part());
    json.put("name", file.name());
    json.put("length", file.length());
    json.put("rows", file.rows());
    json.put("buckets", file.buckets());
    json.put("digest", file.digest());
    return json;
  }

  private static PartFile partFile(Members json) {
    return new PartFile(
        json.integer("part"),
        json.text("name"),
        json.number("length"),
        json.number("rows"),
        json.integer("buckets"),
        json.text("digest"));
  }

  private static TableDefinition definition(Members json) {
    if (!json.text("routing").equals(ROUTING)) {
      throw Members.invalid("routing");
    }
    return new TableDefinition(
        json.text("schema"),
        json.list("key", String.class),
        KeyType.parse(json.text("keyType")).orElseThrow(() -> Members.invalid("keyType")),
        json.text("valueType"),
        json.integer("parts"),
        OnDuplicate.ofLabel(json.text("onDuplicate"))
            .orElseThrow(() -> Members.invalid("onDuplicate")),
        json.has("orderBy") ? json.text("orderBy") : null,
        Long.parseUnsignedLong(json.text("hashSeed")),
        json.has("buckets") ? json.integer("buckets") : null,
        json.number("bucketSizeLimit"),
        json.get("fieldNames", Boolean.class));
  }

  /** Typed access to a parsed object. */
  private static final class Members {
    private final Map<?, ?> members;

    Members(@Nullable Object parsed) {
      this.members = cast(parsed, Map.class, "an object");
    }

    boolean has(String name) {
      return members.get(name) != null;
    }

    <T> T get(String name, Class<T> type) {
      return cast(members.get(name), type, name);
    }

    String text(String name) {
      return get(name, String.class);
    }

    long number(String name) {
      return Long.parseLong(get(name, Number.class).toString());
    }

    int integer(String name) {
      return Integer.parseInt(get(name, Number.class).toString());
    }

    <T> List<T> list(String name, Class<T> type) {
      List<?> elements = get(name, List.class);
      return elements.stream().map(element -> cast(element, type, name)).toList();
    }

    private static <T> T cast(@Nullable Object value, Class<T> type, String name) {
      if (!type.isInstance(value)) {
        throw invalid(name);
      }
      return type.cast(value);
    }

    static IllegalArgumentException invalid(String name) {
      return new IllegalArgumentException("'" + name + "' is missing or invalid");
    }
  }
}
