package io.massmap.spark.internal.option;

/** The mode of a join, which decides which executors read which parts of a table. */
public enum JoinMode {
  /** Routed if the table is larger than an executor can hold. */
  AUTO,
  /** Any executor reads any part, and nothing is shuffled. */
  BROADCAST,
  /** The probe side is shuffled, so that each task reads one part. */
  ROUTED
}
