package io.massmap.spark.internal.write.rowlevel;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Assignment;
import org.apache.spark.sql.catalyst.plans.logical.DeleteAction;
import org.apache.spark.sql.catalyst.plans.logical.InsertAction;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeAction;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.UpdateAction;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.types.StructField;

/**
 * Resolves the expressions of a merge. Spark leaves them to a table that accepts any schema, and
 * would otherwise rewrite the statement before an extension sees it.
 */
final class MergeClauses {
  private final SparkSession spark;
  private final TargetRows target;
  private final List<Attribute> ofTarget;
  private final List<Attribute> ofSource;
  private final List<Attribute> ofBoth;

  MergeClauses(SparkSession spark, MergeIntoTable merge, TargetRows target) {
    this.spark = spark;
    this.target = target;
    this.ofTarget = Scala.list(merge.targetTable().output());
    this.ofSource = Scala.list(merge.sourceTable().output());
    this.ofBoth = Stream.concat(ofTarget.stream(), ofSource.stream()).toList();
  }

  Expression condition(Expression on) {
    return resolve(List.of(on), ofBoth).get(0);
  }

  Clause clause(Clause.When when, MergeAction action) {
    List<Attribute> scope =
        switch (when) {
          case MATCHED -> ofBoth;
          case NOT_MATCHED -> ofSource;
          case NOT_MATCHED_BY_SOURCE -> ofTarget;
        };
    Expression condition =
        resolve(List.of(Scala.optional(action.condition()).orElse(Literal.TrueLiteral())), scope)
            .get(0);
    if (action instanceof DeleteAction) {
      return new Clause(when, condition, List.of());
    }
    List<Assignment> assignments;
    if (action instanceof UpdateAction update) {
      assignments = assignments(Scala.list(update.assignments()), scope);
    } else {
      assignments =
          action instanceof InsertAction insert
              ? assignments(Scala.list(insert.assignments()), scope)
              : star();
    }
    return new Clause(when, condition, target.align(assignments, when == Clause.When.NOT_MATCHED));
  }

  private List<Assignment> star() {
    List<Expression> values =
        resolve(
            ofTarget.stream()
                .<Expression>map(column -> UnresolvedAttribute.quoted(column.name()))
                .toList(),
            ofSource);
    return IntStream.range(0, values.size())
        .mapToObj(i -> new Assignment(ofTarget.get(i), values.get(i)))
        .toList();
  }

  private List<Assignment> assignments(List<Assignment> given, List<Attribute> scope) {
    List<Expression> keys = resolve(given.stream().map(Assignment::key).toList(), ofTarget);
    List<Expression> values =
        resolve(
            IntStream.range(0, keys.size())
                .mapToObj(i -> orDefault(given.get(i).value(), keys.get(i), scope))
                .toList(),
            scope);
    return IntStream.range(0, keys.size())
        .mapToObj(i -> new Assignment(keys.get(i), values.get(i)))
        .toList();
  }

  /** The word {@code DEFAULT} stands for a column's default, unless a column has that name. */
  private Expression orDefault(Expression value, Expression key, List<Attribute> scope) {
    if (!(value instanceof UnresolvedAttribute word
            && word.name().equalsIgnoreCase("default")
            && key instanceof Attribute column)
        || scope.stream().anyMatch(known -> known.name().equalsIgnoreCase("default"))) {
      return value;
    }
    StructField field = target.writable().fields()[Catalyst.indexOf(ofTarget, column)];
    return Scala.optional(ResolveDefaultColumns.getDefaultValueExprOrNullLit(field, true))
        .map(named -> ((Alias) named).child())
        .orElse(new Literal(null, field.dataType()));
  }

  private List<Expression> resolve(List<Expression> expressions, List<Attribute> scope) {
    if (expressions.stream().allMatch(Literal.class::isInstance)) {
      return expressions;
    }
    List<NamedExpression> named =
        IntStream.range(0, expressions.size())
            .mapToObj(i -> Catalyst.named(expressions.get(i), "__massmap_" + i))
            .toList();
    LogicalPlan query =
        new Project(
            Scala.seq(named),
            LocalRelation.fromExternalRows(Scala.seq(scope), Scala.seq(List.of())));
    if (!(Sessions.dataset(spark, query).queryExecution().analyzed() instanceof Project resolved
        && resolved.child() instanceof LocalRelation)) {
      throw new InvalidInputException(
          "Cannot merge",
          "a condition or a value has an aggregate, a window or a generator; compute that in the source");
    }
    return Scala.<NamedExpression>list(resolved.projectList()).stream()
        .map(value -> ((Alias) value).child())
        .toList();
  }
}
