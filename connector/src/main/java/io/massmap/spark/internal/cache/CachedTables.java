package io.massmap.spark.internal.cache;

import io.massmap.spark.internal.shim.Callers;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import io.massmap.spark.internal.storage.Location;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CacheManager;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does for these tables what Spark does for Parquet: when a path changes, the cached DataFrames
 * that read it are computed again on their next use.
 */
public final class CachedTables {
  private static final Logger LOG = LoggerFactory.getLogger(CachedTables.class);

  private CachedTables() {}

  /** Follows a change at a location. It throws nothing, since the change has been committed. */
  public static void refresh(SparkSession spark, Location location) {
    try {
      Sessions.classic(spark)
          .withActive(
              () -> {
                reloadAll(spark, location);
                return location;
              });
    } catch (RuntimeException | LinkageError e) {
      LOG.warn("Cannot refresh the cached DataFrames that read {}; unpersist them", location, e);
    }
  }

  /** Whether this thread is adding a query to Spark's cache. */
  static boolean isCaching() {
    return Callers.include("CacheManager", "cacheQuery");
  }

  /** Makes {@code refreshByPath} reach a table, if the query that is being planned is cached. */
  public static void watchIfCaching(SparkSession spark, Reloadable table) {
    if (!isCaching()) {
      return;
    }
    List<LogicalPlan> cached = Plans.cached(spark);
    Set<Location> needed = new HashSet<>(Set.of(table.location()));
    cached.forEach(plan -> tablesIn(plan).forEach(other -> needed.add(other.location())));
    for (LogicalPlan plan : cached) {
      if (PathWatch.watchedBy(plan).filter(watched -> !needed.remove(watched)).isPresent()) {
        uncache(spark, plan);
      }
    }
    needed.forEach(location -> PathWatch.start(spark, location, () -> refresh(spark, location)));
  }

  private static void reloadAll(SparkSession spark, Location location) {
    // Several plans may share a table, and all must have moved before any is planned again.
    IdentityHashMap<Reloadable, Reloadable.Change> changes = new IdentityHashMap<>();
    List<LogicalPlan> cached = Plans.cached(spark);
    cached.stream()
        .flatMap(CachedTables::tablesIn)
        .filter(table -> table.location().equals(location))
        .flatMap(table -> Stream.concat(Stream.of(table), table.equalLoads().list().stream()))
        .forEach(table -> changes.computeIfAbsent(table, Reloadable::reload));
    Function<Reloadable.Change, Stream<LogicalPlan>> plansWith =
        change ->
            cached.stream()
                .filter(
                    plan ->
                        change
                            == tablesIn(plan)
                                .map(table -> changes.getOrDefault(table, Reloadable.Change.NONE))
                                .max(Comparator.naturalOrder())
                                .orElse(Reloadable.Change.NONE));
    plansWith.apply(Reloadable.Change.COLUMNS).forEach(plan -> uncache(spark, plan));
    plansWith
        .apply(Reloadable.Change.ROWS)
        .forEach(plan -> manager(spark).recacheByPlan(Sessions.classic(spark), plan));
  }

  private static Stream<Reloadable> tablesIn(LogicalPlan plan) {
    return Stream.concat(Stream.of(plan), Scala.<LogicalPlan>list(plan.subqueriesAll()).stream())
        .flatMap(query -> Scala.<LogicalPlan>list(query.collectLeaves()).stream())
        .flatMap(
            leaf ->
                leaf instanceof DataSourceV2Relation relation
                        && relation.table() instanceof LoadedTable table
                    ? Stream.of(table.source())
                    : Stream.empty());
  }

  private static void uncache(SparkSession spark, LogicalPlan plan) {
    manager(spark).uncacheQuery(Sessions.classic(spark), plan, true, false);
  }

  private static CacheManager manager(SparkSession spark) {
    return spark.sharedState().cacheManager();
  }
}
