package io.massmap.spark.read;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.spark.option.ColumnNames;
import io.massmap.spark.option.Options;
import io.massmap.spark.storage.Location;
import io.massmap.spark.table.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A snapshot as a Spark table. It stays at its version however the folder changes. */
@SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
public record ReadableTable(Snapshot snapshot, StructType schema) implements Table, SupportsRead {
  /** Opens the newest version at the options' path, with all of its columns. */
  public static ReadableTable open(SparkSession spark, CaseInsensitiveStringMap values) {
    Options options = new Options(values);
    String action = "Cannot read " + options.path().orElse("a massmap table");
    if (options.problems().isPresent()) {
      throw new InvalidInputException(new Problem(action, "", List.of(options.problems().get())));
    }
    try {
      Location location =
          Location.resolve(spark, options.path().orElseThrow(), options.hadoopSettings());
      Optional<Snapshot> snapshot = Snapshot.latest(location);
      if (snapshot.isEmpty()) {
        throw new InvalidInputException(
            "Cannot read " + location,
            location.folder().list("").isEmpty()
                ? "there is nothing there; check the path"
                : "it is not a massmap table, as it has no manifest in _massmap; give the folder that an export wrote");
      }
      return new ReadableTable(snapshot.get(), snapshot.get().layout().schema());
    } catch (IOException e) {
      throw new UncheckedIOException(action, e);
    }
  }

  /** Narrows the table to the columns of a schema that a user gave, which must fit it. */
  public ReadableTable withSchema(StructType wanted) {
    ColumnNames stored = new ColumnNames(schema, true);
    List<Problem> problems = new ArrayList<>();
    for (StructField field : wanted.fields()) {
      String check = "column '" + field.name() + "'";
      Optional<DataType> type = stored.find(field.name()).map(StructField::dataType);
      if (type.isEmpty()) {
        problems.add(Problem.of(check, stored.notFound(field.name())));
      } else if (!DataType.equalsIgnoreNullability(type.get(), field.dataType())) {
        String detail = "it is stored as %s, not %s; read it as stored, and cast it";
        problems.add(Problem.of(check, detail.formatted(type.get().sql(), field.dataType().sql())));
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidInputException(
          new Problem("Cannot read " + snapshot.location() + " with this schema", "", problems));
    }
    return new ReadableTable(
        snapshot,
        new StructType(
            Arrays.stream(wanted.fieldNames()).map(schema::apply).toArray(StructField[]::new)));
  }

  @Override
  public String name() {
    return "massmap " + snapshot.location();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new MassMapScanBuilder(snapshot, schema);
  }
}
