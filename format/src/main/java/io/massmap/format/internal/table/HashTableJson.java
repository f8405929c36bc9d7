package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.key.KeyType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a manifest that only a table of hash parts has. */
final class HashTableJson {
  private static final String ROUTING = "spark-murmur3-42";

  private HashTableJson() {}

  static void write(Manifest manifest, Map<String, @Nullable Object> json) {
    TableDefinition table = manifest.definition();
    json.put("schema", table.schema());
    json.put("key", table.key());
    json.put("partitionBy", table.partitionBy());
    json.put("keyType", table.keyType().rustName());
    json.put("valueType", table.valueType());
    json.put("routing", ROUTING);
    json.put("parts", table.parts());
    json.put("fixedParts", table.fixedParts());
    json.put("onDuplicate", table.onDuplicate().label());
    json.put("orderBy", table.orderBy());
    json.put("hashSeed", Long.toUnsignedString(table.hashSeed()));
    json.put("buckets", table.buckets());
    json.put("bucketSizeLimit", table.bucketSizeLimit());
    json.put("fieldNames", table.fieldNames());
    json.put("files", manifest.files().stream().map(HashTableJson::toJson).toList());
  }

  static Manifest read(Commit commit, JsonObject json) {
    return new Manifest(
        commit,
        definition(json),
        json.objects("files").stream().map(HashTableJson::partFile).toList());
  }

  private static Map<String, Object> toJson(PartFile file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("partition", file.partition());
    json.put("part", file.part());
    json.put("deletes", file.deletes());
    json.put("name", file.name());
    json.put("length", file.length());
    json.put("rows", file.rows());
    json.put("buckets", file.positions());
    json.put("digest", file.digest());
    return json;
  }

  private static PartFile partFile(JsonObject json) {
    return new PartFile(
        json.text("partition"),
        json.integer("part"),
        json.get("deletes", Boolean.class),
        json.text("name"),
        json.number("length"),
        json.number("rows"),
        json.integer("buckets"),
        json.text("digest"));
  }

  private static TableDefinition definition(JsonObject json) {
    if (!json.text("routing").equals(ROUTING)) {
      throw JsonObject.invalid("routing");
    }
    return new TableDefinition(
        json.text("schema"),
        json.list("key", String.class),
        json.list("partitionBy", String.class),
        KeyType.parse(json.text("keyType")).orElseThrow(() -> JsonObject.invalid("keyType")),
        json.text("valueType"),
        json.integer("parts"),
        json.get("fixedParts", Boolean.class),
        OnDuplicate.ofLabel(json.text("onDuplicate"))
            .orElseThrow(() -> JsonObject.invalid("onDuplicate")),
        json.has("orderBy") ? json.text("orderBy") : null,
        Long.parseUnsignedLong(json.text("hashSeed")),
        json.has("buckets") ? json.integer("buckets") : null,
        json.number("bucketSizeLimit"),
        json.get("fieldNames", Boolean.class));
  }
}
