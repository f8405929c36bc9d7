package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The table of which another is a copy.
 *
 * @param name as Spark's SQL takes it
 * @param dropsNullKeys whether its rows with a null key are left out, or fail a sync
 * @param state null if the source has no versions, or if the copy has been changed since its sync
 */
public record FollowedSource(String name, boolean dropsNullKeys, @Nullable State state)
    implements Serializable {
  /**
   * The version of the source whose rows the copy has.
   *
   * @param identity differs for another table of that name, and once a column that was copied has
   *     changed
   */
  public record State(String version, String identity) implements Serializable {}

  public FollowedSource at(@Nullable State other) {
    return new FollowedSource(name, dropsNullKeys, other);
  }

  static FollowedSource read(JsonObject json) {
    return new FollowedSource(
        json.text("name"),
        json.get("dropsNullKeys", Boolean.class),
        json.has("version") ? new State(json.text("version"), json.text("identity")) : null);
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("dropsNullKeys", dropsNullKeys);
    if (state != null) {
      json.put("version", state.version);
      json.put("identity", state.identity);
    }
    return json;
  }
}
