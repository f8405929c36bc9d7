package io.massmap.spark.internal.read;

import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.VersionInfo;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.cache.EqualLoads;
import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.cache.Reloadable;
import io.massmap.spark.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The versions of a table of any kind, a row for each. Each query looks at them anew. */
public final class HistoryTable implements SupportsRead, LoadedTable, Reloadable {
  private static final StructType SCHEMA =
      StructType.fromDDL(
          "version BIGINT NOT NULL, committed_at TIMESTAMP NOT NULL, operation STRING NOT NULL, tags ARRAY<STRING> NOT NULL, label STRING, files INT NOT NULL, runs INT NOT NULL, stored_rows BIGINT NOT NULL, bytes BIGINT NOT NULL, source_version STRING");

  private final Location location;
  private final EqualLoads equalLoads = new EqualLoads();

  public HistoryTable(Location location) {
    this.location = location;
  }

  @Override
  public Reloadable source() {
    return this;
  }

  @Override
  public Location location() {
    return location;
  }

  @Override
  public Change reload() {
    return Change.ROWS;
  }

  @Override
  public EqualLoads equalLoads() {
    return equalLoads;
  }

  @Override
  public String name() {
    return "history of " + location;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return SCHEMA;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    CachedTables.watchIfCaching(SparkSession.active(), this);
    return () -> {
      try {
        List<VersionInfo> versions =
            History.of(new ManifestLog(location.folder()), Manifest.class).describe();
        return new RowsScan(SCHEMA, versions.stream().map(HistoryTable::row).toList(), name());
      } catch (IOException e) {
        throw new StorageException("Cannot read the " + name(), e);
      }
    };
  }

  private static List<@Nullable Object> row(VersionInfo info) {
    return Arrays.asList(
        info.version(),
        DateTimeUtils.instantToMicros(info.committedAt()),
        UTF8String.fromString(info.operation()),
        new GenericArrayData(info.tags().stream().map(UTF8String::fromString).toArray()),
        UTF8String.fromString(info.label()),
        info.files(),
        info.runs(),
        info.storedRows(),
        info.bytes(),
        UTF8String.fromString(info.sourceVersion()));
  }
}
