package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import io.massmap.spark.internal.source.table.PartFunction;
import io.massmap.spark.internal.write.task.ExportSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionByExpression;
import org.apache.spark.sql.catalyst.plans.physical.HashPartitioning;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A write that has passed its checks, and has changed nothing yet.
 *
 * @param rows the input, converted to the table's columns
 * @param samples whether the rows are to decide where the parts of a range table end
 */
record CheckedWrite(
    WriteRequest request,
    LogicalPlan rows,
    ExportSpec export,
    WriteCommit commit,
    boolean samples) {
  void run() {
    Plans.run(request.spark(), command());
  }

  /** Spark shuffles, commits and aborts only for a V2 write, so this runs as an append. */
  LogicalPlan command() {
    TableDefinition table = export.definition();
    if (!table.hasRange() && !export.sharesTasks()) {
      return append(export, table.key(), rows);
    }
    List<Attribute> rowKey = table.rowKey().stream().map(this::column).toList();
    if (export.sharesTasks()) {
      return append(export, null, byWholeParts(rowKey));
    }
    if (samples) {
      table =
          table.withSplits(
              new SplitSample(table)
                  .splitsOf(
                      Sessions.dataset(request.spark(), new Project(Scala.seq(rowKey), rows))));
    }
    // A V2 write can ask for a shuffle only by columns.
    return append(
        export.withDefinition(table),
        null,
        new RepartitionByExpression(
            Scala.seq(List.of(PartFunction.of(table, rowKey))),
            rows,
            Option.apply(table.parts()),
            Option.empty()));
  }

  /**
   * Returns the write for Spark to run on rows that it has converted itself. A task then gets whole
   * partitions of a range table.
   */
  Write toWrite(StructType converted) {
    if (!typesOf(converted).equals(typesOf(export.input()))) {
      throw new InvalidInputException(
          "Cannot export to " + export.location(),
          "it has the columns (%s), and the statement gives (%s); load it again, or alter the named table to match"
              .formatted(export.input().toDDL(), converted.toDDL()));
    }
    return begin(
        new ExportSpec(
            export.location(),
            export.definition(),
            converted,
            export.kind(),
            export.dropNullKeys(),
            false),
        export.definition().hasRange()
            ? export.definition().partitionBy()
            : export.definition().key());
  }

  /** With no number of partitions, AQE gives a task as many parts as make it worth starting. */
  private LogicalPlan byWholeParts(List<Attribute> key) {
    TableDefinition table = export.definition();
    Expression part =
        new HashPartitioning(Scala.<Expression>seq(key), table.parts()).partitionIdExpression();
    List<SortOrder> order =
        Stream.concat(table.partitionBy().stream().map(this::column), Stream.of(part))
            .map(Catalyst::ascending)
            .toList();
    return Plans.sortedWithinPartitions(
        order,
        new RepartitionByExpression(
            Scala.seq(List.of(part)), rows, Option.empty(), Option.empty()));
  }

  private Attribute column(String name) {
    return rows.output().apply(export.input().fieldIndex(name));
  }

  private LogicalPlan append(
      ExportSpec tasks, @Nullable List<String> shuffledBy, LogicalPlan input) {
    return Plans.append(
        Plans.relation(new ExportTarget(tasks.input(), begin(tasks, shuffledBy))), input);
  }

  private Write begin(ExportSpec tasks, @Nullable List<String> shuffledBy) {
    return new ExportWrite(
        tasks,
        shuffledBy,
        new TableTransaction(request.spark(), tasks.location()),
        commit,
        request.afterCommit());
  }

  private static Map<String, String> typesOf(StructType columns) {
    return Arrays.stream(columns.fields())
        .collect(Collectors.toMap(StructField::name, field -> field.dataType().catalogString()));
  }
}
