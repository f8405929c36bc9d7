package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.shim.Scala;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.plans.logical.InsertIntoStatement;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Notes the options of {@code INSERT INTO t WITH (...)} on the statement. Spark drops them when it
 * resolves a view and, in some releases, a named table.
 */
public final class StatementOptionsRule extends Rule<LogicalPlan> {
  private static final TreeNodeTag<CaseInsensitiveStringMap> OPTIONS =
      new TreeNodeTag<>("massmap.statementOptions");

  /** The options of a statement, or of the command that Spark has made of it. */
  static Map<String, String> of(LogicalPlan statement) {
    return Scala.optional(statement.getTagValue(OPTIONS)).orElse(CaseInsensitiveStringMap.empty());
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (plan instanceof InsertIntoStatement insert
        && insert.table() instanceof UnresolvedRelation table) {
      Map<String, String> options = new HashMap<>(table.options().asCaseSensitiveMap());
      // Spark keeps the privileges that the statement needs among them.
      options.keySet().removeIf(name -> name.startsWith("__"));
      if (!options.isEmpty()) {
        insert.setTagValue(OPTIONS, new CaseInsensitiveStringMap(options));
      }
    } else if (!plan.analyzed()) {
      plan.children().foreach(this::apply);
    }
    return plan;
  }
}
