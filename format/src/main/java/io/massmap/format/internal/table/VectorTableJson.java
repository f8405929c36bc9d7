package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a manifest that only a table of vectors has. */
final class VectorTableJson {
  private VectorTableJson() {}

  static void write(VectorManifest manifest, Map<String, @Nullable Object> json) {
    VectorShape shape = manifest.shape();
    json.put("elementType", shape.type().label());
    json.put("dimension", shape.isArray() ? shape.dimension() : null);
    json.put("files", manifest.files().stream().map(VectorTableJson::toJson).toList());
  }

  static VectorManifest read(Commit commit, JsonObject json) {
    ElementType type =
        ElementType.ofLabel(json.text("elementType"))
            .orElseThrow(() -> JsonObject.invalid("elementType"));
    VectorShape shape =
        json.has("dimension")
            ? VectorShape.array(type, json.integer("dimension"))
            : VectorShape.scalar(type);
    return new VectorManifest(
        commit, shape, json.objects("files").stream().map(file -> part(shape, file)).toList());
  }

  private static Map<String, Object> toJson(VectorPart file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", file.name());
    json.put("rows", file.rows());
    json.put("digest", file.digest());
    json.put("checksumsCrc32c", HexFormat.of().toHexDigits(file.checksumsCrc()));
    return json;
  }

  private static VectorPart part(VectorShape shape, JsonObject json) {
    int crc = HexFormat.fromHexDigits(json.text("checksumsCrc32c"));
    return new VectorPart(json.text("name"), shape, json.number("rows"), json.text("digest"), crc);
  }
}
