package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.option.Options;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table as a catalog or a view describes it.
 *
 * @param options its path and its settings
 * @param ofWrite the write options that its files do not have yet, or never will
 * @param declared null unless a list gives its columns
 */
public record KnownTable(
    Map<String, String> options, Map<String, String> ofWrite, @Nullable StructType declared) {
  public static KnownTable named(SparkSession spark, String name) {
    PathTable table =
        WriteTargetRule.relationOf(spark.table(name).queryExecution().analyzed())
            .map(
                relation ->
                    relation.table() instanceof LoadedTable loaded
                            && loaded.source() instanceof PathTable found
                        ? found
                        : null)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "table " + name, "it is not a massmap table; check the name"));
    Map<String, String> ofWrite =
        Options.merge(
            table.manifest().isEmpty()
                ? Partitioning.asOption(List.of(table.partitioning()))
                : Map.of(),
            table.options());
    ofWrite
        .keySet()
        .removeIf(option -> Options.OF_TABLES.stream().noneMatch(option::equalsIgnoreCase));
    return new KnownTable(
        new TableProperties(table.options().asCaseSensitiveMap()).forOpening(List.of()),
        ofWrite,
        table.isDeclared() ? table.declaredSchema() : null);
  }
}
