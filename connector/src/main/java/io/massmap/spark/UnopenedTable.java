package io.massmap.spark;

import io.massmap.format.MassMapException;
import io.massmap.spark.read.ReadableTable;
import io.massmap.spark.write.ExportSink;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A table for which Spark was given a schema. That happens in a write, where no table need exist,
 * and in a read with {@code .schema(...)}. Spark does not say which, so only a scan needs it open.
 */
final class UnopenedTable implements SupportsRead, SupportsWrite {
  private final Provider provider;
  private final StructType schema;
  private final CaseInsensitiveStringMap options;
  private @Nullable ReadableTable opened;

  UnopenedTable(Provider provider, StructType schema, CaseInsensitiveStringMap options) {
    this.provider = provider;
    // Spark would trust a NOT NULL that the stored rows do not keep, and lose their nulls.
    this.schema = schema.asNullable();
    this.options = options;
    this.opened = openIfPossible(provider, options);
  }

  @Override
  public String name() {
    return provider.shortName() + " " + options.get("path");
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return schema;
  }

  /** Declaring no write sends it by the V1 route, the only one that has all four save modes. */
  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> capabilities = new HashSet<>(Set.of(TableCapability.BATCH_READ));
    if (provider.needsDirectWrite(schema)) {
      capabilities.addAll(ExportSink.capabilities());
    }
    return capabilities;
  }

  @Override
  public synchronized ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
    if (opened == null) {
      opened = provider.open(options);
    }
    return opened.withSchema(schema).newScanBuilder(scanOptions);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return ExportSink.newWriteBuilder(info);
  }

  /** A read stays at the version that it loaded. Any failure recurs in the scan or the write. */
  private static @Nullable ReadableTable openIfPossible(
      Provider provider, CaseInsensitiveStringMap options) {
    try {
      return provider.open(options);
    } catch (MassMapException | UncheckedIOException e) {
      return null;
    }
  }
}
