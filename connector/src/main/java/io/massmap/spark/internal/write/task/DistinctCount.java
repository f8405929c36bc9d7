package io.massmap.spark.internal.write.task;

import java.io.Serializable;

/**
 * A HyperLogLog of hashes, right to about 7%. Spark's own boxes every value, which an export would
 * feel.
 */
final class DistinctCount implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int BITS = 8;
  private static final int REGISTERS = 1 << BITS;
  private static final double BIAS = 0.7213 / (1 + 1.079 / REGISTERS);

  private final byte[] ranks = new byte[REGISTERS];

  void add(long hash) {
    int register = (int) hash & (REGISTERS - 1);
    ranks[register] = (byte) Math.max(ranks[register], Long.numberOfLeadingZeros(hash) + 1);
  }

  void addAll(DistinctCount other) {
    for (int i = 0; i < REGISTERS; i++) {
      ranks[i] = (byte) Math.max(ranks[i], other.ranks[i]);
    }
  }

  long estimate() {
    double sum = 0;
    int empty = 0;
    for (byte rank : ranks) {
      sum += Math.scalb(1.0, -rank);
      empty += rank == 0 ? 1 : 0;
    }
    double raw = BIAS * REGISTERS * REGISTERS / sum;
    return Math.round(
        raw <= 2.5 * REGISTERS && empty > 0
            ? REGISTERS * Math.log((double) REGISTERS / empty)
            : raw);
  }
}
