package io.massmap.spark.internal.shim;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.AssignmentUtils$;
import org.apache.spark.sql.catalyst.analysis.TableOutputResolver$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.AppendData$;
import org.apache.spark.sql.catalyst.plans.logical.Assignment;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.Sort$;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.CachedData;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.internal.SQLConf;
import scala.Option;

/** Plans, through the parts of Spark whose signatures differ from release to release. */
public final class Plans {
  private Plans() {}

  /** An append of a query's rows to a table, by the names of their columns. */
  public static LogicalPlan append(DataSourceV2Relation table, LogicalPlan rows) {
    return (LogicalPlan) Reflection.call(AppendData$.MODULE$, "byName", table, rows);
  }

  public static void run(SparkSession spark, LogicalPlan command) {
    spark.sessionState().executePlan(command, CommandExecutionMode.ALL()).assertCommandExecuted();
  }

  /** A relation with a plan's columns and no rows. */
  public static LogicalPlan noRows(LogicalPlan plan) {
    return LocalRelation.fromExternalRows(plan.output(), Scala.seq(List.of()));
  }

  /** A table that no catalog knows. */
  public static DataSourceV2Relation relation(Table table) {
    return DataSourceV2Relation.create(table, Option.empty(), Option.empty());
  }

  /**
   * Returns a value for each column, as Spark's {@code UPDATE} or the {@code INSERT} of a merge
   * does.
   */
  @SuppressWarnings("unchecked") // Both methods return assignments.
  public static List<Expression> align(
      List<Attribute> columns, List<Assignment> assignments, boolean isInsert) {
    Object aligned =
        Reflection.call(
            AssignmentUtils$.MODULE$,
            isInsert ? "alignInsertAssignments" : "alignUpdateAssignments",
            Scala.seq(columns),
            Scala.seq(assignments));
    return Scala.<Assignment>list((scala.collection.Iterable<Assignment>) aligned).stream()
        .map(Assignment::value)
        .toList();
  }

  /** Converts a query's columns to a table's by name, as {@code INSERT} does. */
  public static LogicalPlan assign(
      String table, List<Attribute> columns, LogicalPlan rows, SQLConf conf)
      throws AnalysisException {
    return (LogicalPlan)
        Reflection.call(
            TableOutputResolver$.MODULE$,
            "resolveOutputColumns",
            table,
            Scala.seq(columns),
            rows,
            true,
            conf);
  }

  /** Copies a node, with other values for its first constructor arguments. */
  public static LogicalPlan copy(LogicalPlan node, Object... first) {
    return copyWith(node, i -> i < first.length ? first[i] : node.productElement(i));
  }

  /** Copies a node, with the constructor argument that a function gives for each position. */
  public static <T extends TreeNode<T>> T copyWith(T node, IntFunction<Object> argument) {
    return node.makeCopy(IntStream.range(0, node.productArity()).mapToObj(argument).toArray());
  }

  /** The plans of all that is cached, which Spark keeps private. */
  public static List<LogicalPlan> cached(SparkSession spark) {
    Object manager = spark.sharedState().cacheManager();
    scala.collection.Iterable<?> entries =
        (scala.collection.Iterable<?>) Scala.privateValue(manager, "cachedData");
    return Scala.<Object>list(entries).stream().map(entry -> ((CachedData) entry).plan()).toList();
  }

  /** Whether a merge says {@code WITH SCHEMA EVOLUTION}, which Spark 3.5 does not have. */
  public static boolean evolvesSchema(MergeIntoTable merge) {
    return Boolean.TRUE.equals(merge.productElement(merge.productArity() - 1));
  }

  /** Analyzes and optimizes a plan. A command does not run. */
  public static LogicalPlan optimized(SparkSession spark, LogicalPlan plan) {
    return spark.sessionState().executePlan(plan, CommandExecutionMode.SKIP()).optimizedPlan();
  }

  public static LogicalPlan sortedWithinPartitions(List<SortOrder> order, LogicalPlan rows) {
    return (LogicalPlan) Reflection.call(Sort$.MODULE$, "apply", Scala.seq(order), false, rows);
  }
}
