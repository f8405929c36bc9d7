package io.massmap.spark.internal.procedure;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import io.massmap.spark.internal.shim.StatementParser;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.TypeCoercion;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.AnalysisHelper;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.DayTimeIntervalType;
import scala.Option;

/**
 * {@code CALL massmap.procedure(...)} on Spark 3.5, which has no such statement. {@link CallParser}
 * makes a query of the arguments, and this rule runs the procedure once Spark has resolved them.
 */
public final class Calls extends Rule<LogicalPlan> {
  private final SparkSession spark;

  private Calls(SparkSession spark) {
    this.spark = spark;
  }

  public static void addTo(SparkSessionExtensions extensions) {
    extensions.injectParser(
        (session, parser) -> StatementParser.of(parser, new CallParser(parser)::parse));
    extensions.injectPostHocResolutionRule(Calls::new);
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return plan.resolved()
        ? CallParser.procedureOf(plan)
            .map(
                procedure ->
                    AnalysisHelper.allowInvokingTransformsInAnalyzer(
                        () -> run(procedure, plan.children().head())))
            .orElse(plan)
        : plan;
  }

  private LogicalPlan run(Procedure procedure, LogicalPlan arguments) {
    List<NamedExpression> converted = new ArrayList<>();
    for (Procedure.Parameter parameter : procedure.parameters()) {
      converted.add(
          Catalyst.named(
              convert(arguments.output().apply(converted.size()), parameter, procedure),
              parameter.name()));
    }
    InternalRow values =
        Sessions.dataset(spark, new Project(Scala.seq(converted), arguments))
            .queryExecution()
            .executedPlan()
            .executeCollect()[0];
    InternalRow result = new GenericInternalRow(procedure.call(spark, values).toArray());
    return new LocalRelation(
        Scala.seq(Scala.<Attribute>list(DataTypeUtils.toAttributes(procedure.result()))),
        Scala.seq(List.of(result)),
        false);
  }

  /** Only an implicit cast: an explicit one would take the number 7 for seven seconds. */
  private static Expression convert(
      Attribute argument, Procedure.Parameter parameter, Procedure procedure) {
    if (parameter.isInterval() && argument.dataType() instanceof DayTimeIntervalType) {
      return argument;
    }
    return Scala.optional(TypeCoercion.implicitCast(argument, parameter.type()))
        .map(
            cast ->
                cast.equals(argument)
                    ? cast
                    : new Cast(argument, parameter.type(), Option.empty(), EvalMode.ANSI()))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "argument '" + parameter.name() + "' of " + procedure.name(),
                    "expected %s, found %s"
                        .formatted(
                            parameter.isInterval()
                                ? "an interval, such as INTERVAL 7 DAYS"
                                : parameter.type().sql(),
                            argument.dataType().sql())));
  }
}
