package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.KeyedTable;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.V1Placeholder;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.plans.logical.InsertIntoStatement;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTable;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.TableSpecBase;
import org.apache.spark.sql.catalyst.plans.logical.V2CreateTablePlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/**
 * Moves a named table that Spark has resolved in its own catalog to the catalog {@code massmap},
 * where it has to.
 */
public final class NamedTableRule extends Rule<LogicalPlan> {
  private final SparkSession spark;
  private final SparkCatalog catalog;

  public NamedTableRule(SparkSession spark) {
    this.spark = spark;
    this.catalog = new SparkCatalog(spark);
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (plan.analyzed()) {
      return plan;
    }
    if (plan instanceof LogicalRelation old
        && old.relation() instanceof V1Placeholder placeholder) {
      return relationFor(old.catalogTable().get(), placeholder.options);
    }
    if (plan instanceof DataSourceV2Relation relation
        && relation.table() instanceof KeyedTable table
        && relation.catalog().isDefined()) {
      // Spark 3.5 would keep the newest columns, and pass the options only to the scan.
      return table
          .source()
          .chosenBy(relation.options())
          .<LogicalPlan>map(
              chosen -> {
                DataSourceV2Relation earlier = Plans.relation(new KeyedTable(chosen, null));
                return Plans.copy(relation, earlier.table(), earlier.output());
              })
          .orElse(plan);
    }
    LogicalPlan done = plan.mapChildren(this::apply);
    if (done instanceof InsertIntoStatement insert
        && insert.table() instanceof LogicalRelation old
        && old.relation() instanceof V1Placeholder) {
      LogicalPlan changed = Plans.copy(insert, apply(old));
      changed.copyTagsFrom(insert);
      return changed;
    }
    if (done instanceof V2CreateTablePlan create) {
      return inOurCatalog(create);
    }
    return SavedTable.of(done).flatMap(saved -> saved.inOurCatalog(spark)).orElse(done);
  }

  private LogicalPlan relationFor(CatalogTable entry, Map<String, String> options) {
    catalog.forget(entry.identifier());
    CaseInsensitiveStringMap recorded =
        new CaseInsensitiveStringMap(SparkCatalog.propertiesOf(entry));
    // Spark shares a placeholder between the queries that ask at once, so its options may be
    // another's.
    for (String option : Options.OF_VERSIONS) {
      if (!Objects.equals(
          new CaseInsensitiveStringMap(options).getOrDefault(option, recorded.get(option)),
          recorded.get(option))) {
        throw new InvalidInputException(
            "option '" + option + "'",
            "Spark's own catalog does not pass this option on; read the table "
                + String.join(".", SparkCatalog.inOurCatalog(entry.identifier())));
      }
    }
    return DataSourceV2Relation.create(
        SparkCatalog.format(entry.provider()).orElseThrow().load(entry, Map.of()),
        Option.apply(ours()),
        Option.apply(SparkCatalog.identifierOf(entry)));
  }

  /** A table of another format is not replaced there; see {@link NamedTableCheck}. */
  private LogicalPlan inOurCatalog(V2CreateTablePlan create) {
    LogicalPlan plan = (LogicalPlan) create;
    Option<String> provider =
        IntStream.range(0, plan.productArity())
            .mapToObj(plan::productElement)
            .flatMap(
                argument ->
                    argument instanceof TableSpecBase spec
                        ? Stream.of(spec.provider())
                        : Stream.empty())
            .findAny()
            .orElse(Option.empty());
    if (!(create.name() instanceof ResolvedIdentifier name
            && name.catalog().name().equals(SparkCatalog.NAME)
            && name.identifier().namespace().length == 1)
        || !SparkCatalog.isMassMap(
            provider.isDefined()
                ? provider
                : Option.apply(SQLConf.get().defaultDataSourceName()))) {
      return plan;
    }
    boolean replacesOther =
        (create instanceof ReplaceTable || create instanceof ReplaceTableAsSelect)
            && catalog.isTaken(name.identifier())
            && catalog
                .find(SparkCatalog.nameOf(name.identifier()))
                .filter(old -> SparkCatalog.isMassMap(old.provider()))
                .isEmpty();
    return replacesOther ? plan : Plans.copy(plan, Plans.copy(name, ours()));
  }

  private CatalogPlugin ours() {
    return Catalyst.loadCatalog(spark, Format.MASSMAP.shortName());
  }
}
