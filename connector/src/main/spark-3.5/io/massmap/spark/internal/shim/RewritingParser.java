package io.massmap.spark.internal.shim;

import java.util.List;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.UnresolvedWith;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.command.ExplainCommand;
import scala.Tuple2;

/** A parser that applies a rule to each statement that another has parsed. */
record RewritingParser(ParserInterface parser, Rule<LogicalPlan> rule) {
  LogicalPlan parse(String statement) throws ParseException {
    return rewrite(parser.parsePlan(statement));
  }

  /** The queries of these two are not their children. */
  private LogicalPlan rewrite(LogicalPlan plan) {
    if (plan instanceof ExplainCommand explain) {
      return Plans.copy(plan, rewrite(explain.logicalPlan()));
    }
    return rule.apply(withDefinitionsRewritten(plan));
  }

  private LogicalPlan withDefinitionsRewritten(LogicalPlan plan) {
    LogicalPlan done = plan.mapChildren(this::withDefinitionsRewritten);
    if (!(done instanceof UnresolvedWith with)) {
      return done;
    }
    List<Tuple2<String, SubqueryAlias>> definitions =
        Scala.<Tuple2<String, SubqueryAlias>>list(with.cteRelations()).stream()
            .map(named -> new Tuple2<>(named._1(), (SubqueryAlias) rewrite(named._2())))
            .toList();
    return Plans.copy(with, with.child(), Scala.seq(definitions));
  }
}
