package io.massmap.format.internal.part.range;

import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.part.packed.encoding.BitField;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The index's record for each row. A bound is its base plus its field. A table of points has only
 * the start. See {@link IntervalLinks} for the other fields.
 */
record IntervalFormat(
    int size,
    long startBase,
    BitField start,
    long endBase,
    BitField end,
    BitField parent,
    BitField skip,
    BitField open) {
  static final int MAX_SIZE = 64;

  static IntervalFormat read(JsonObject map) {
    int size = map.integer("size");
    IntervalFormat format =
        new IntervalFormat(
            size,
            map.number("startBase"),
            BitField.read(map, "start", size),
            map.number("endBase"),
            BitField.read(map, "end", size),
            BitField.read(map, "parent", size),
            BitField.read(map, "skip", size),
            BitField.read(map, "open", size));
    if (size > MAX_SIZE
        || format.start.offset() != 0
        || format.start.width() == 0
        || Stream.of(format.parent, format.skip, format.open)
            .anyMatch(link -> link.width() >= Integer.SIZE)) {
      throw JsonObject.invalid("intervals");
    }
    return format;
  }

  void describe(Map<String, Object> map) {
    map.put("size", size);
    map.put("startBase", startBase);
    map.put("start", start.describe());
    map.put("endBase", endBase);
    map.put("end", end.describe());
    map.put("parent", parent.describe());
    map.put("skip", skip.describe());
    map.put("open", open.describe());
  }
}
