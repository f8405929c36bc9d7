package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.schema.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The members of a manifest that only a table of hash parts has. */
final class HashTableJson {
  private static final String ROUTING = "spark-murmur3-42";
  private static final String RANGE_ROUTING = "splits";

  private HashTableJson() {}

  static void write(HashManifest manifest, boolean isFormat2, Map<String, @Nullable Object> json)
      throws IOException {
    TableDefinition table = manifest.definition();
    json.put("schema", table.schema());
    json.put("key", table.key());
    json.put("partitionBy", table.partitionBy());
    json.put("keyType", table.keyType().rustName());
    json.put("valueType", table.valueType());
    json.put("routing", table.hasRange() ? RANGE_ROUTING : ROUTING);
    if (table.hasRange()) {
      json.put("range", table.range().columns());
      json.put("splits", table.range().splits());
    }
    json.put("parts", table.parts());
    json.put("fixedParts", table.fixedParts());
    json.put("onDuplicate", table.onDuplicate().label());
    json.put("orderBy", table.orderBy());
    json.put("hashSeed", Long.toUnsignedString(table.hashSeed()));
    json.put("buckets", table.buckets());
    json.put("bucketSizeLimit", table.bucketSizeLimit());
    json.put("fieldNames", table.fieldNames());
    if (isFormat2) {
      List<Integer> ids = table.columns().columns().stream().map(Field::id).toList();
      json.put("layout", table.layout().label());
      json.put("fieldIds", ids);
      json.put("lastFieldId", table.lastFieldId());
    }
    manifest.summary().write(json);
    List<EarlierSchema> earlier =
        manifest.files().stream()
            .flatMap(file -> Stream.ofNullable(file.earlierSchema()))
            .distinct()
            .toList();
    if (!earlier.isEmpty()) {
      json.put("earlierSchemas", earlier.stream().map(HashTableJson::toJson).toList());
    }
    List<Map<String, @Nullable Object>> files = new ArrayList<>();
    for (PartFile file : manifest.files()) {
      files.add(toJson(file, earlier));
    }
    json.put("files", files);
  }

  static HashManifest read(Commit commit, boolean isFormat2, JsonObject json) throws IOException {
    TableDefinition table = definition(json, isFormat2);
    List<EarlierSchema> earlier =
        isFormat2 && json.has("earlierSchemas")
            ? json.objects("earlierSchemas").stream()
                .map(schema -> earlierSchema(schema, table))
                .toList()
            : List.of();
    List<PartFile> files = new ArrayList<>();
    for (JsonObject file : json.objects("files")) {
      files.add(partFile(file, table, earlier, isFormat2));
    }
    return new HashManifest(commit, table, files, TableSummary.read(json));
  }

  private static Map<String, Object> toJson(EarlierSchema earlier) {
    return new TreeMap<>(Map.of("schema", earlier.schema(), "fieldIds", earlier.fieldIds()));
  }

  private static EarlierSchema earlierSchema(JsonObject json, TableDefinition table) {
    EarlierSchema earlier =
        new EarlierSchema(json.text("schema"), json.list("fieldIds", Integer.class));
    if (!earlier.columns(table).key().equals(table.columns().key())) {
      throw JsonObject.invalid("earlierSchemas");
    }
    return earlier;
  }

  private static Map<String, @Nullable Object> toJson(PartFile file, List<EarlierSchema> earlier)
      throws IOException {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("partition", file.partition());
    json.put("part", file.part());
    json.put("deletes", file.deletes());
    json.put("name", file.name());
    json.put("length", file.length());
    json.put("rows", file.rows());
    json.put(file.layout().positions, file.positions());
    json.put("digest", file.digest());
    RangeExtent reach = file.reach();
    if (reach != null) {
      json.put("reach", reach.end());
      json.put("open", reach.isOpen());
    }
    if (file.earlierSchema() != null) {
      json.put("earlierSchema", earlier.indexOf(file.earlierSchema()));
    }
    JsonObject.restore(file.unknownMembers(), json);
    return json;
  }

  private static PartFile partFile(
      JsonObject json, TableDefinition table, List<EarlierSchema> earlier, boolean isFormat2)
      throws IOException {
    Integer schema = isFormat2 && json.has("earlierSchema") ? json.integer("earlierSchema") : null;
    if (schema != null && (schema < 0 || schema >= earlier.size())) {
      throw JsonObject.invalid("earlierSchema");
    }
    return new PartFile(
        json.text("partition"),
        json.integer("part"),
        json.get("deletes", Boolean.class),
        json.text("name"),
        json.number("length"),
        json.number("rows"),
        json.integer(table.layout().positions),
        json.text("digest"),
        table.hasRange()
            ? new RangeExtent(json.text("reach"), json.get("open", Boolean.class))
            : null,
        schema == null ? null : earlier.get(schema),
        isFormat2 ? json.unreadMembers() : "");
  }

  private static TableDefinition definition(JsonObject json, boolean isFormat2) {
    boolean hasRange = isFormat2 && json.text("routing").equals(RANGE_ROUTING);
    if (!hasRange && !json.text("routing").equals(ROUTING)) {
      throw JsonObject.invalid("routing");
    }
    return new TableDefinition(
        json.text("schema"),
        json.list("key", String.class),
        json.list("partitionBy", String.class),
        hasRange && json.text("keyType").equals(KeyType.NONE.rustName())
            ? KeyType.NONE
            : KeyType.parse(json.text("keyType")).orElseThrow(() -> JsonObject.invalid("keyType")),
        json.text("valueType"),
        json.integer("parts"),
        json.get("fixedParts", Boolean.class),
        OnDuplicate.ofLabel(json.text("onDuplicate"))
            .orElseThrow(() -> JsonObject.invalid("onDuplicate")),
        json.has("orderBy") ? json.text("orderBy") : null,
        Long.parseUnsignedLong(json.text("hashSeed")),
        json.has("buckets") ? json.integer("buckets") : null,
        json.number("bucketSizeLimit"),
        json.get("fieldNames", Boolean.class),
        isFormat2
            ? Layout.ofLabel(json.text("layout")).orElseThrow(() -> JsonObject.invalid("layout"))
            : Layout.MASSMAP,
        isFormat2
            ? FieldIds.of(json.list("fieldIds", Integer.class), json.integer("lastFieldId"))
            : FieldIds.BY_POSITION,
        hasRange
            ? new TableRange(json.list("range", String.class), json.list("splits", String.class))
            : TableRange.NONE);
  }
}
