package io.massmap.spark.internal.lookup;

/** Marks the strategy that plans lookups, so that a scan can tell whether its session has it. */
public interface LookupPlanner {}
