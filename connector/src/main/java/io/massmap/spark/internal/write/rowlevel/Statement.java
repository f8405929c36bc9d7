package io.massmap.spark.internal.write.rowlevel;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.Operation;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.BaseVersion;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeAction;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.UpdateTable;
import org.jspecify.annotations.Nullable;

/**
 * A merge. An update or a delete is one with no source, and so with one clause for the rows that no
 * source row matches.
 */
public final class Statement {
  final TargetRows target;
  final @Nullable LogicalPlan source;
  final Expression on;
  final List<Clause> clauses;
  private final Operation operation;

  private Statement(
      Operation operation,
      TargetRows target,
      @Nullable LogicalPlan source,
      Expression on,
      List<Clause> clauses) {
    this.operation = operation;
    this.target = target;
    this.source = source;
    this.on = on;
    this.clauses = clauses;
    Stream.concat(Stream.of(on), clauses.stream().map(Clause::condition))
        .forEach(Statement::checkDeterministic);
  }

  /** The tables of {@code merge} must be resolved. */
  public static Statement of(SparkSession spark, MergeIntoTable merge, TargetRows target) {
    if (Plans.evolvesSchema(merge)) {
      throw new InvalidInputException(
          "Cannot merge",
          "WITH SCHEMA EVOLUTION is not supported; first add the new columns by ALTER TABLE");
    }
    MergeClauses resolver = new MergeClauses(spark, merge, target);
    List<Clause> clauses = new ArrayList<>();
    Scala.<MergeAction>list(merge.matchedActions())
        .forEach(action -> clauses.add(resolver.clause(Clause.When.MATCHED, action)));
    Scala.<MergeAction>list(merge.notMatchedActions())
        .forEach(action -> clauses.add(resolver.clause(Clause.When.NOT_MATCHED, action)));
    Scala.<MergeAction>list(merge.notMatchedBySourceActions())
        .forEach(action -> clauses.add(resolver.clause(Clause.When.NOT_MATCHED_BY_SOURCE, action)));
    return new Statement(
        Operation.MERGE,
        target,
        merge.sourceTable(),
        resolver.condition(merge.mergeCondition()),
        clauses);
  }

  /** {@code update} must be resolved. */
  public static Statement of(UpdateTable update, TargetRows target) {
    return withoutSource(
        Operation.UPDATE,
        target,
        Scala.optional(update.condition()).orElse(Literal.TrueLiteral()),
        target.align(Scala.list(update.assignments()), false));
  }

  /** {@code delete} must be resolved. */
  public static Statement of(DeleteFromTable delete, TargetRows target) {
    return withoutSource(Operation.DELETE, target, delete.condition(), List.of());
  }

  /** Returns the command that makes the changes, given an append to the target. */
  public LogicalPlan command(WriteRequest append) {
    boolean keepsDuplicates = target.definition().accumulates();
    boolean checksKeys = !keepsDuplicates && new NewKeys(this).mayBeTaken();
    LogicalPlan changes =
        new ChangeQuery(this, keepsDuplicates || checksKeys)
            .of(
                keepsDuplicates && !onlyInserts()
                    ? RowPairs.ofWholeKeys(append.spark(), this)
                    : RowPairs.of(this));
    return append
        .withIntent(
            append.intent().basedOn(new BaseVersion(operation, target.version(), checksKeys)))
        .commandFor(changes);
  }

  boolean has(Clause.When when) {
    return clauses.stream().anyMatch(clause -> clause.when() == when);
  }

  boolean onlyInserts() {
    return clauses.stream().allMatch(clause -> clause.when() == Clause.When.NOT_MATCHED);
  }

  /** As in Spark, a row may be matched twice only if all that could follow is its deletion. */
  boolean refusesSecondMatch() {
    List<Clause> matched =
        clauses.stream().filter(clause -> clause.when() == Clause.When.MATCHED).toList();
    return matched.size() > 1
        || matched.stream()
            .anyMatch(only -> !only.deletes() || !only.condition().equals(Literal.TrueLiteral()));
  }

  private static Statement withoutSource(
      Operation operation, TargetRows target, Expression condition, List<Expression> values) {
    return new Statement(
        operation,
        target,
        null,
        Literal.FalseLiteral(),
        List.of(new Clause(Clause.When.NOT_MATCHED_BY_SOURCE, condition, values)));
  }

  private static void checkDeterministic(Expression condition) {
    if (!condition.deterministic()) {
      throw new InvalidInputException(
          "condition " + condition.sql(),
          "it is not deterministic; compute it as a column of a merge's source");
    }
  }
}
