package io.massmap.spark.internal.join;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;

/**
 * The attributes that a join has at hand, and those of them that it returns.
 *
 * @param table the table's columns that are decoded
 * @param matched stands for whether an output row has a match
 */
record JoinAttributes(
    List<Attribute> probe, List<Attribute> table, Attribute matched, List<Attribute> output)
    implements Serializable {

  /** A probe row followed by a table row. */
  List<Attribute> pair() {
    return Stream.concat(probe.stream(), table.stream()).toList();
  }

  /** A probe row, a table row or nulls, and {@code matched}. */
  List<Attribute> all() {
    List<Attribute> all = new ArrayList<>(probe);
    table.forEach(column -> all.add(column.withNullability(true)));
    all.add(matched);
    return all;
  }
}
