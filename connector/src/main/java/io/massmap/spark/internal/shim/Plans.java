package io.massmap.spark.internal.shim;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.TableOutputResolver;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.AppendData;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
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

  /** Runs an append of a query's rows to a table that no catalog knows. */
  public static void append(SparkSession spark, Table table, LogicalPlan rows) {
    LogicalPlan command =
        callWithDefaults(
            AppendData.class,
            "byName",
            DataSourceV2Relation.create(table, Option.empty(), Option.empty()),
            rows);
    spark.sessionState().executePlan(command, CommandExecutionMode.ALL()).assertCommandExecuted();
  }

  /** Converts a query's columns to a table's by name, as {@code INSERT} does. */
  public static LogicalPlan assign(
      String table, List<Attribute> columns, LogicalPlan rows, SQLConf conf)
      throws AnalysisException {
    return callWithDefaults(
        TableOutputResolver.class,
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

  /** Later Sparks add parameters, for which Scala's compiler makes methods that give defaults. */
  private static LogicalPlan callWithDefaults(Class<?> owner, String name, Object... first) {
    Method method =
        Arrays.stream(owner.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findAny()
            .orElseThrow();
    Object[] arguments = Arrays.copyOf(first, method.getParameterCount());
    try {
      for (int i = first.length; i < arguments.length; i++) {
        arguments[i] = owner.getMethod(name + "$default$" + (i + 1)).invoke(null);
      }
      return (LogicalPlan) method.invoke(null, arguments);
    } catch (InvocationTargetException e) {
      throw Scala.raise(Objects.requireNonNull(e.getCause()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Spark has another " + owner.getSimpleName(), e);
    }
  }
}
