package io.massmap.spark.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.table.Manifest;
import io.massmap.format.table.TableDefinition;
import io.massmap.spark.codec.RowLayout;
import io.massmap.spark.option.ColumnNames;
import io.massmap.spark.option.Options;
import io.massmap.spark.option.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * What a user asked to write, before any of it is checked.
 *
 * @param inputBytes Spark's estimate of the input's size, if it has one
 */
record ExportRequest(
    SparkSession spark,
    CaseInsensitiveStringMap values,
    StructType schema,
    SaveMode mode,
    OptionalLong inputBytes) {

  /**
   * Checks the options, the schema and the destination, and throws one error with every problem.
   * Returns nothing if the mode is {@code ignore} and there is data already.
   */
  Optional<Export> resolve() {
    SQLConf conf = spark.sessionState().conf();
    Options options = new Options(values, Options.OF_TABLES);
    String action = "Cannot export to " + options.path().orElse("a massmap table");
    try {
      Destination<Manifest> destination =
          options.path().isEmpty() ? null : Destination.inspect(spark, options, Manifest.class);
      if (mode == SaveMode.Ignore && destination != null && !destination.isEmpty()) {
        return Optional.empty();
      }
      Manifest previous = destination == null ? null : destination.table();
      TableDefinition base =
          mode == SaveMode.Append && previous != null ? previous.definition() : null;

      ColumnNames columns = new ColumnNames(schema, conf.caseSensitiveAnalysis());
      TableOptions table = new TableOptions(options, columns);
      boolean dropNullKeys =
          options.choice(Options.ON_NULL_KEY, List.of("fail", "drop")).equals(Optional.of("drop"));
      List<Problem> schemaProblems = SchemaCheck.ofInput(columns);
      if (base == null) {
        table.checkForNewTable();
      } else {
        table.checkAgainst(base);
        schemaProblems.addAll(SchemaCheck.against(RowLayout.of(base).schema(), columns));
      }
      List<Problem> problems =
          Stream.of(
                  options.problems(),
                  Problem.group("schema", schemaProblems),
                  Optional.ofNullable(destination).flatMap(place -> place.problem(mode)))
              .flatMap(Optional::stream)
              .toList();
      if (destination == null || !problems.isEmpty()) {
        throw new InvalidInputException(new Problem(action, "", problems));
      }

      TableDefinition definition =
          base == null ? table.define(PartCount.choose(spark, inputBytes)) : widened(base, columns);
      ColumnNames stored =
          new ColumnNames(RowLayout.of(definition).schema(), columns.caseSensitive());
      List<String> input =
          Arrays.stream(schema.fieldNames()).map(n -> stored.find(n).orElseThrow().name()).toList();
      return Optional.of(
          new Export(
              destination.location(),
              definition,
              input,
              dropNullKeys,
              previous,
              base != null,
              Settings.forReading(conf),
              Settings.isSingleWriter(conf)));
    } catch (IOException e) {
      throw new UncheckedIOException(action, e);
    }
  }

  /** An append may bring nulls to a column that has had none. */
  private static TableDefinition widened(TableDefinition table, ColumnNames input) {
    RowLayout old = RowLayout.of(table);
    StructField[] fields = old.schema().fields().clone();
    for (int i = 0; i < fields.length; i++) {
      StructField stored = fields[i];
      StructField added = input.find(stored.name()).orElseThrow();
      boolean fits = added.dataType().equals(stored.dataType());
      fields[i] =
          new StructField(
              stored.name(),
              fits ? stored.dataType() : stored.dataType().asNullable(),
              stored.nullable() || added.nullable(),
              stored.metadata());
    }
    RowLayout layout = new RowLayout(new StructType(fields), old.key(), old.fieldNames());
    return new TableDefinition(
        layout.schema().json(),
        table.key(),
        table.keyType(),
        layout.valueType(),
        table.parts(),
        table.onDuplicate(),
        table.orderBy(),
        table.hashSeed(),
        table.buckets(),
        table.bucketSizeLimit(),
        table.fieldNames());
  }
}
