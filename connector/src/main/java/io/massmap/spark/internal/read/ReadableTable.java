package io.massmap.spark.internal.read;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.StorageException;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Settings;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType$;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** A source as a Spark table, whose columns stay as they were when it was loaded. */
public final class ReadableTable implements Table, SupportsRead {
  private final Source source;
  private final StructType schema;
  private final Versions current;

  /** Finds what a query that is planned now is to read. */
  public interface Opener {
    Source open() throws IOException;
  }

  /** The same for a table of which a micro-batch may take another version. */
  interface Versions {
    Source open(Optional<MicroBatch> batch) throws IOException;
  }

  private ReadableTable(Source source, StructType schema, Versions current) {
    this.source = source;
    this.schema = schema;
    this.current = current;
  }

  static ReadableTable of(Source loaded, Versions current) {
    return new ReadableTable(loaded, loaded.schema(), current);
  }

  /** A file from elsewhere keeps no old versions, so each query looks at it anew. */
  public static ReadableTable ofChangingFiles(Opener opener) throws IOException {
    return of(opener.open(), batch -> opener.open());
  }

  /** What was there when the table was loaded. */
  public Source source() {
    return source;
  }

  /** Returns this table at the version that was loaded, even in a micro-batch. */
  public ReadableTable pinned() {
    return new ReadableTable(source, schema, batch -> source);
  }

  /** Returns this table, unless it no longer has the columns with which a query was analyzed. */
  public ReadableTable fitting(StructType analyzed) {
    checkFits(source, analyzed);
    return this;
  }

  /** Narrows the table to the columns of a schema that a user gave, which must fit it. */
  public ReadableTable withSchema(StructType wanted) {
    GivenSchema given = new GivenSchema(wanted, SQLConf.get().caseSensitiveAnalysis());
    Source applied = given.applyTo(source);
    return new ReadableTable(
        applied, given.columnsOf(applied), batch -> given.applyTo(current.open(batch)));
  }

  @Override
  public String name() {
    return source.toString();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return schema;
  }

  @Override
  public Transform[] partitioning() {
    return source.partitionBy().stream()
        .map(name -> Expressions.identity(ColumnNames.quote(name)))
        .toArray(Transform[]::new);
  }

  @Override
  public Map<String, String> properties() {
    return source.properties();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    Source now;
    try {
      now = current.open(MicroBatch.ofScan(options));
    } catch (IOException e) {
      throw new StorageException("Cannot read " + source, e);
    }
    checkFits(now, source.schema());
    Settings.check(options);
    Settings settings = new Settings(SQLConf.get(), options);
    SetupWarnings.give(SparkSession.active(), now, settings);
    return new SourceScanBuilder(now, schema, settings);
  }

  private static void checkFits(Source now, StructType analyzed) {
    if (!DataType$.MODULE$.equalsIgnoreCompatibleNullability(now.schema(), analyzed)) {
      throw new InvalidInputException(
          "Cannot read " + now,
          "its columns have become (%s) since it was loaded with (%s); load it again, and restart any stream that reads it"
              .formatted(now.schema().toDDL(), analyzed.toDDL()));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ReadableTable table
        && source.equals(table.source)
        && schema.equals(table.schema);
  }

  @Override
  public int hashCode() {
    return Objects.hash(source, schema);
  }
}
