package io.massmap.format.internal.table;

import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.json.JsonObject;
import java.io.Serializable;
import java.util.List;

/**
 * The members that a later release has put in a manifest, and that this one does not know.
 *
 * @param writerFeatures those that forbid this release to change the table
 * @param members as {@link JsonObject#unreadMembers} gives them; each commit hands them on
 */
public record UnknownFields(List<String> writerFeatures, String members) implements Serializable {
  public static final UnknownFields NONE = new UnknownFields(List.of(), "");

  public UnknownFields {
    writerFeatures = List.copyOf(writerFeatures);
  }

  /** Refuses a change that could break a rule which this release does not know. */
  public void checkWritable(String table) {
    if (!writerFeatures.isEmpty()) {
      throw new UnsupportedFormatException(
          "%s uses the features %s, with which this release can read it but not change it. Upgrade massmap to write to it."
              .formatted(table, writerFeatures));
    }
  }
}
