package io.massmap.spark.internal.join;

import java.io.Serializable;
import java.util.List;

/**
 * The way in which a join reads its probe side.
 *
 * @param notNull the positions of the columns in which a null drops the row before the join
 * @param mayReadAhead whether rows may be gathered into batches
 */
public record ProbeReading(List<Integer> notNull, boolean mayReadAhead) implements Serializable {
  public static ProbeReading defaults() {
    return new ProbeReading(List.of(), true);
  }
}
