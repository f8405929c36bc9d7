package io.massmap.spark.internal.catalog.named;

import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NamedRelation;
import org.apache.spark.sql.catalyst.analysis.RelationTimeTravel;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTable;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableOrView;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.NoopCommand;
import org.apache.spark.sql.catalyst.plans.logical.ShowColumns;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreePattern;

/**
 * Hands to the catalog {@code massmap} what Spark's own cannot do with a named massmap table: most
 * commands, {@code writeTo}, time travel and the history. It runs before names are resolved. A
 * plain read costs it nothing, and is left to {@link NamedTableRule}.
 */
public final class NameRedirect extends Rule<LogicalPlan> {
  /** These are about the catalog's record alone. */
  private static final Set<String> LEFT_TO_SPARK =
      Set.of("RenameTable", "SetTableLocation", "RefreshTable", "AnalyzeTable", "AnalyzeColumn");

  private final SparkCatalog catalog;

  public NameRedirect(SparkSession spark) {
    this.catalog = new SparkCatalog(spark);
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (plan.analyzed()) {
      return plan;
    }
    if (plan instanceof RelationTimeTravel travel
        && travel.relation() instanceof UnresolvedRelation table) {
      return Plans.copy(plan, redirected(table, Scala.list(table.multipartIdentifier())));
    }
    if (plan instanceof UnresolvedRelation table) {
      return redirectedRead(table);
    }
    if (plan instanceof V2WriteCommand write && write.table() instanceof UnresolvedRelation table) {
      LogicalPlan target = redirected(table, Scala.list(table.multipartIdentifier()));
      return ((LogicalPlan) write.withNewTable((NamedRelation) target)).mapChildren(this::apply);
    }
    if (plan instanceof Command
        && !plan.children().isEmpty()
        && !LEFT_TO_SPARK.contains(plan.nodeName())) {
      LogicalPlan table = plan.children().head();
      if (table instanceof UnresolvedTable || table instanceof UnresolvedTableOrView) {
        List<String> name =
            Scala.list(
                table instanceof UnresolvedTable only
                    ? only.multipartIdentifier()
                    : ((UnresolvedTableOrView) table).multipartIdentifier());
        return catalog.findOurs(name).map(entry -> redirectedCommand(plan, entry)).orElse(plan);
      }
    }
    LogicalPlan done = plan.mapChildren(this::apply);
    return done.containsPattern(TreePattern.PLAN_EXPRESSION())
        ? done.mapExpressions(this::inSubqueries)
        : done;
  }

  private Expression inSubqueries(Expression expression) {
    Expression done = expression.mapChildren(this::inSubqueries);
    if (done instanceof SubqueryExpression subquery) {
      LogicalPlan query = apply(subquery.plan());
      return query.fastEquals(subquery.plan()) ? done : subquery.withNewPlan(query);
    }
    return done;
  }

  private LogicalPlan redirectedCommand(LogicalPlan command, CatalogTable entry) {
    List<String> name = SparkCatalog.inOurCatalog(entry.identifier());
    if (NamedAlteration.isDone(command, entry)) {
      return new NoopCommand("ALTER TABLE", Scala.seq(name));
    }
    if (command instanceof ShowColumns) {
      // Spark 3.5 has this only for the record, which may be out of date.
      return LocalRelation.fromExternalRows(
          command.output(),
          Scala.seq(
              Arrays.stream(Format.MASSMAP.named(entry, Map.of()).schema().fieldNames())
                  .map(RowFactory::create)
                  .toList()));
    }
    List<LogicalPlan> children = Scala.list(command.children());
    children.set(0, renamed(children.get(0), name));
    return command.withNewChildren(Scala.seq(children));
  }

  private LogicalPlan redirectedRead(UnresolvedRelation table) {
    List<String> name = Scala.list(table.multipartIdentifier());
    List<String> owner = name.subList(0, name.size() - 1);
    if (!owner.isEmpty()
        && name.get(owner.size()).equalsIgnoreCase(Options.HISTORY)
        && !(owner.size() == 1 && catalog.hasDatabase(owner.get(0)))) {
      return catalog
          .findOurs(owner)
          .map(
              entry ->
                  renamed(
                      table,
                      Stream.concat(
                              SparkCatalog.inOurCatalog(entry.identifier()).stream(),
                              Stream.of(Options.HISTORY))
                          .toList()))
          .orElse(table);
    }
    return Options.OF_VERSIONS.stream().anyMatch(table.options()::containsKey)
        ? redirected(table, name)
        : table;
  }

  private LogicalPlan redirected(LogicalPlan table, List<String> name) {
    return catalog
        .findOurs(name)
        .map(entry -> renamed(table, SparkCatalog.inOurCatalog(entry.identifier())))
        .orElse(table);
  }

  private static LogicalPlan renamed(LogicalPlan table, List<String> name) {
    return Plans.copy(table, Scala.seq(name));
  }
}
