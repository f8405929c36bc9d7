package io.massmap.format.internal.table;

import com.fasterxml.jackson.jr.ob.JSON;
import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.json.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A manifest as a JSON object, whose last member is a checksum of all the bytes before it. */
public final class ManifestJson {
  private static final int FORMAT_VERSION = 2;
  private static final Set<String> KNOWN_FEATURES =
      Set.of(Layout.PACKED.label(), TableRange.FEATURE, EarlierSchema.FEATURE);

  private static final String TRAILER = ",\n  \"crc32c\" : \"%08x\"\n}\n";
  private static final int TRAILER_SIZE = TRAILER.formatted(0).length();
  private static final JSON PRINTER =
      JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT, JSON.Feature.WRITE_NULL_PROPERTIES);

  private ManifestJson() {}

  public static byte[] write(Manifest manifest) throws IOException {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    boolean isFormat2 = manifest.needsFormat2();
    json.put("formatVersion", isFormat2 ? FORMAT_VERSION : 1);
    if (isFormat2) {
      json.put("readerFeatures", manifest.features());
      json.put("writerFeatures", manifest.commit().unknownFields().writerFeatures());
    }
    if (manifest.commit().tableId() != null) {
      json.put("tableId", manifest.commit().tableId());
    }
    json.put("kind", manifest.kind());
    write(manifest.commit(), json);
    if (manifest instanceof HashManifest table) {
      HashTableJson.write(table, isFormat2, json);
    } else {
      VectorTableJson.write((VectorManifest) manifest, json);
    }

    JsonObject.restore(manifest.commit().unknownFields().members(), json);
    String object = PRINTER.asString(json);
    String members = object.substring(0, object.lastIndexOf('}')).stripTrailing();
    byte[] checked = members.getBytes(StandardCharsets.UTF_8);
    return (members + trailer(checked, checked.length)).getBytes(StandardCharsets.UTF_8);
  }

  private static void write(Commit commit, Map<String, @Nullable Object> json) {
    json.put("version", commit.version());
    json.put("committedAt", commit.time().toString());
    json.put("operation", commit.operation());
    json.put("rowsVersion", commit.rowsVersion());
    json.put("label", commit.label());
    json.put("tags", new TreeMap<>(commit.tags()));
    json.put("streams", new TreeMap<>(commit.streams()));
    json.put("expiredBefore", commit.expiredBefore());
    json.put("straysBefore", commit.orphansBefore().toString());
    commit.notes().write(json);
  }

  private static Commit commit(JsonObject json) {
    return new Commit(
        json.number("version"),
        Instant.parse(json.text("committedAt")),
        json.text("operation"),
        json.number("rowsVersion"),
        json.has("label") ? json.text("label") : null,
        json.numbers("tags"),
        json.numbers("streams"),
        json.number("expiredBefore"),
        Instant.parse(json.text("straysBefore")),
        json.has("tableId") ? json.text("tableId") : null,
        TableNotes.read(json),
        UnknownFields.NONE);
  }

  public static Manifest read(Bytes stored) {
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
      return read(JsonObject.parse(bytes), file);
    } catch (IOException | IllegalArgumentException | java.time.DateTimeException e) {
      throw new DamagedFileException(file, String.valueOf(e.getMessage()), e);
    }
  }

  private static Manifest read(JsonObject json, String file) throws IOException {
    int format = json.integer("formatVersion");
    if (format != 1 && format != FORMAT_VERSION) {
      throw UnsupportedFormatException.ofVersion(file, format, FORMAT_VERSION);
    }
    boolean isFormat2 = format == FORMAT_VERSION;
    if (isFormat2 && !unknown(json, "readerFeatures").isEmpty()) {
      throw new UnsupportedFormatException(
          "%s needs the features %s, which this release does not have. Upgrade massmap to read it."
              .formatted(file, unknown(json, "readerFeatures")));
    }
    Manifest version =
        switch (json.text("kind")) {
          case HashManifest.KIND -> HashTableJson.read(commit(json), isFormat2, json);
          case VectorManifest.KIND -> VectorTableJson.read(commit(json), json);
          default ->
              throw new UnsupportedFormatException(
                  "%s describes a table of the kind '%s'. Upgrade massmap to read it."
                      .formatted(file, json.text("kind")));
        };
    if (!isFormat2) {
      return version;
    }
    // Asking for the checksum keeps it from the members that are handed on.
    if (!json.has("tableId") || !json.has("crc32c")) {
      throw JsonObject.invalid("tableId");
    }
    return version.withCommit(
        version
            .commit()
            .withUnknowns(
                new UnknownFields(unknown(json, "writerFeatures"), json.unreadMembers())));
  }

  private static List<String> unknown(JsonObject json, String features) {
    return json.list(features, String.class).stream()
        .filter(feature -> !KNOWN_FEATURES.contains(feature))
        .toList();
  }

  /** The last member, for the bytes before it. */
  static String trailer(byte[] bytes, int length) {
    return TRAILER.formatted(BlockChecksums.crc(bytes, 0, length));
  }
}
