package io.massmap.spark.internal.lookup;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The plan that was chosen for a join against one scan, for the log and for {@code EXPLAIN}. Spark
 * plans a join several times, so only a change is logged. Safe to share between threads.
 */
public final class PlanChoice {
  private static final Logger LOG = LoggerFactory.getLogger(PlanChoice.class);

  private LookupMode.@Nullable Order order;
  private String fallback = "";
  private String asOfFallback = "";

  public synchronized void lookup(JoinTable table, LookupMode mode) {
    if (mode.order() != order) {
      order = mode.order();
      LOG.info("Lookup join against {}: mode={}, reason: {}", table, mode.label(), mode.reason());
    }
  }

  public synchronized void noLookup(JoinTable table, String reason) {
    order = null;
    if (!reason.equals(fallback)) {
      fallback = reason;
      LOG.info("No lookup join against {}: {}", table, reason);
    }
  }

  /** This reason outranks that of the plain join which Spark plans in the as-of join's place. */
  public synchronized void noAsOfLookup(JoinTable table, String reason) {
    asOfFallback = reason;
    LOG.info("No as-of lookup against {}: {}", table, reason);
  }

  /** The end of the scan's description, which says why it is not looked up; or nothing. */
  public synchronized String note() {
    if (!asOfFallback.isEmpty()) {
      return ", no as-of lookup: " + asOfFallback;
    }
    return fallback.isEmpty() ? "" : ", no lookup join: " + fallback;
  }
}
