package io.massmap.spark.internal.cache;

/** One of our tables, as a plan holds it. */
public interface LoadedTable {
  Reloadable source();
}
