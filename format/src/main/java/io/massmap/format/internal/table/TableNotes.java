package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The descriptive metadata of a table. No read depends on it.
 *
 * @param source null unless the table is a copy of another
 */
public record TableNotes(Map<String, String> properties, @Nullable FollowedSource source)
    implements Serializable {
  public static final TableNotes NONE = new TableNotes(Map.of(), null);

  private static final String COMMENT = "comment";

  public TableNotes {
    properties = Map.copyOf(properties);
  }

  public TableNotes withProperties(Map<String, String> others) {
    return new TableNotes(others, source);
  }

  public TableNotes withSource(@Nullable FollowedSource other) {
    return new TableNotes(properties, other);
  }

  /** The version of the source whose rows these are, or null. */
  public @Nullable String sourceVersion() {
    return source == null || source.state() == null ? null : source.state().version();
  }

  /** For a version with other rows, which are no longer known to be the source's. */
  TableNotes afterChange() {
    return source == null ? this : withSource(source.at(null));
  }

  /** Release 0.1.0 took a table's comment too, and dropped it. */
  boolean needsFormat2() {
    return source != null || !properties.keySet().stream().allMatch(COMMENT::equals);
  }

  static TableNotes read(JsonObject manifest) {
    return new TableNotes(
        manifest.has("properties") ? manifest.texts("properties") : Map.of(),
        manifest.has("source")
            ? FollowedSource.read(new JsonObject(manifest.get("source", Map.class)))
            : null);
  }

  void write(Map<String, @Nullable Object> manifest) {
    if (!properties.isEmpty()) {
      manifest.put("properties", new TreeMap<>(properties));
    }
    if (source != null) {
      manifest.put("source", source.toJson());
    }
  }
}
