package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.schema.StoreAssignment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.AppendData;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.InsertIntoStatement;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.OverwriteByExpression;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.UpdateTable;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * A rule that puts a {@link WriteTarget} in the table's place, in each statement that changes a
 * massmap table.
 */
public final class WriteTargetRule extends Rule<LogicalPlan> {
  /** Whether the active session has this rule, which one does not if the jar came late. */
  static boolean isActive() {
    return SparkSession.active()
        .sessionState()
        .analyzer()
        .extendedResolutionRules()
        .exists(WriteTargetRule.class::isInstance);
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (plan.analyzed()) {
      return plan;
    }
    LogicalPlan changed;
    if (plan instanceof InsertIntoStatement insert) {
      changed =
          insert.table() instanceof DataSourceV2Relation
              ? plan
              : tableOf(insert.table()).map(table -> Plans.copy(plan, table)).orElse(plan);
    } else if (plan instanceof V2WriteCommand write) {
      changed = write.query().resolved() ? retarget(write) : plan;
    } else if (plan instanceof DeleteFromTable
        || plan instanceof UpdateTable
        || plan instanceof MergeIntoTable) {
      return RowLevelCommands.rewrite(plan);
    } else {
      return plan.mapChildren(this::apply);
    }
    changed.copyTagsFrom(plan);
    return changed;
  }

  private static LogicalPlan retarget(V2WriteCommand write) {
    if (!(write.table() instanceof DataSourceV2Relation relation
            && relation.table() instanceof KeyedTable table)
        || (table.takesDirectSave() && write.isByName())) {
      return (LogicalPlan) write;
    }
    Map<String, String> options =
        Options.merge(StatementOptionsRule.of((LogicalPlan) write), relation.options());
    if (write instanceof AppendData append) {
      options = Options.merge(options, Scala.options(append.writeOptions()));
    }
    if (!(write instanceof OverwriteByExpression overwrite
        && overwrite.deleteExpr().equals(Literal.TrueLiteral()))) {
      table.source().refuseIfLost();
    }
    WriteTarget target =
        new WriteTarget(
            table.source(), options, () -> WrittenMark.markWritten(relation, table.source()));
    if (write.isByName()) {
      target.admit(write.query().schema());
    }
    V2WriteCommand changed =
        write.withNewTable(withoutOptions(relation(relation, target, columns(relation, target))));
    LogicalPlan rows = write.query();
    if (target.deletesKeys() && !write.isByName()) {
      rows = nameByPosition(rows, target);
    } else if (!target.deletesKeys() && write.isByName()) {
      rows = StoreAssignment.withDefaults(rows, target.schema(), target.identity());
    }
    return (LogicalPlan) changed.withNewQuery(rows);
  }

  /** The target's columns, with the ids by which the statement's conditions refer to them. */
  static List<AttributeReference> columns(DataSourceV2Relation old, WriteTarget target) {
    StructField[] fields = target.schema().fields();
    return IntStream.range(0, fields.length)
        .mapToObj(
            i ->
                new AttributeReference(
                    fields[i].name(),
                    fields[i].dataType(),
                    fields[i].nullable(),
                    fields[i].metadata(),
                    i < old.output().size()
                        ? old.output().apply(i).exprId()
                        : NamedExpression.newExprId(),
                    Scala.seq(List.of())))
        .toList();
  }

  static DataSourceV2Relation relation(
      DataSourceV2Relation old, Table table, List<? extends Attribute> columns) {
    return (DataSourceV2Relation) Plans.copy(old, table, Scala.seq(columns));
  }

  /** The target has them now. Spark 4 fails if both a view and the writer have options. */
  private static DataSourceV2Relation withoutOptions(DataSourceV2Relation old) {
    return (DataSourceV2Relation)
        Plans.copy(
            old,
            old.table(),
            old.output(),
            old.catalog(),
            old.identifier(),
            CaseInsensitiveStringMap.empty());
  }

  /** Keys to delete come as whole rows, or with only the key and partition columns. */
  private static LogicalPlan nameByPosition(LogicalPlan keys, WriteTarget target) {
    List<Attribute> given = Scala.list(keys.output());
    List<String> all = List.of(target.schema().fieldNames());
    List<String> names = given.size() == all.size() ? all : target.identity();
    if (given.size() != names.size()) {
      throw new InvalidInputException(
          "Cannot delete from " + target.name(),
          "the rows have %d columns; give the columns %s, or %s"
              .formatted(given.size(), names, all));
    }
    return new Project(
        Scala.seq(
            IntStream.range(0, given.size())
                .mapToObj(i -> Catalyst.named(given.get(i), names.get(i)))
                .toList()),
        keys);
  }

  static Optional<DataSourceV2Relation> tableOf(LogicalPlan plan) {
    return relationOf(plan).filter(relation -> relation.table() instanceof KeyedTable);
  }

  /** Finds the table under an alias, a view of all of it, or Spark's padding of CHAR columns. */
  public static Optional<DataSourceV2Relation> relationOf(LogicalPlan plan) {
    if (plan instanceof DataSourceV2Relation relation) {
      return Optional.of(relation);
    }
    if (plan instanceof SubqueryAlias || plan instanceof View) {
      return relationOf(plan.children().head());
    }
    return plan instanceof Project project && keepsColumns(project)
        ? relationOf(project.child())
            .map(found -> relation(found, found.table(), Scala.list(plan.output())))
        : Optional.empty();
  }

  private static boolean keepsColumns(Project project) {
    if (!project.resolved() || project.projectList().size() != project.child().output().size()) {
      return false;
    }
    return IntStream.range(0, project.projectList().size())
        .allMatch(
            i -> {
              Attribute column = project.child().output().apply(i);
              Expression value = (Expression) project.projectList().apply(i);
              return value instanceof Alias alias
                  ? alias.name().equals(column.name())
                      && (isCastToItself(alias.child(), column) || isPadded(alias, column))
                  : value.semanticEquals(column);
            });
  }

  /** A view in SQL casts each column to the type that it had when the view was made. */
  private static boolean isCastToItself(Expression value, Attribute column) {
    return value instanceof Cast cast
        && cast.child().semanticEquals(column)
        && DataType.equalsIgnoreNullability(cast.dataType(), column.dataType());
  }

  private static boolean isPadded(Alias alias, Attribute column) {
    return CharVarcharUtils.getRawType(alias.metadata()).isDefined()
        && !(alias.child() instanceof Attribute)
        && alias.references().size() == 1
        && alias.references().contains(column);
  }
}
