package io.massmap.spark.internal.lookup;

import io.massmap.spark.internal.option.Settings;
import java.util.Optional;
import org.apache.spark.sql.connector.read.Scan;

/** A scan that a join may replace with lookups. */
public interface LookupScan extends Scan {
  /**
   * The partitions behind the scan. Any other filter that narrows the scan also stands above it in
   * the plan, so a join that applies those filters may ignore the scan.
   */
  JoinTable table();

  /** The settings of the read that this scan is for. */
  Settings settings();

  /** Whether it reads vectors: arrays that are best read as views, in batches with no nulls. */
  boolean givesArrayViews();

  /** Why lookups in the table cannot stand in for this scan, if they cannot. */
  Optional<String> whyNoLookup();

  /** What the planner has chosen for a join against this scan. */
  PlanChoice planChoice();
}
