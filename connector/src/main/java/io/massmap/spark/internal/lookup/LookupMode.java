package io.massmap.spark.internal.lookup;

import java.io.Serializable;

/**
 * The way in which a join's probe rows reach the table's files.
 *
 * @param reason for {@code EXPLAIN}
 */
public record LookupMode(Order order, String reason) implements Serializable {
  /** In which order a task gets its keys. */
  public enum Order {
    /** As they come. */
    ANY,
    /** Its own keys, file by file. */
    SORTED,
    /** All the keys of a part, from a shuffle. */
    ROUTED
  }

  /** The value of the setting that has the same effect on where parts are read. */
  public String label() {
    return order == Order.ROUTED ? "routed" : "broadcast";
  }
}
