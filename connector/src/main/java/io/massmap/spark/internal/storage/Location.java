package io.massmap.spark.internal.storage;

import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.spark.internal.option.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A table's folder, with the Hadoop settings that an executor needs to reach it. */
public final class Location implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(Location.class);

  private final String name;
  private final URI uri;

  /** Null on the local disk, which spares each task the cost of reading a configuration. */
  private final @Nullable Broadcast<SerializableConfiguration> configuration;

  /** The {@code spark.massmap.*} settings that were given as options. */
  @SuppressWarnings("serial") // Map.copyOf gives a serializable map.
  private final Map<String, String> settings;

  private Location(
      String name,
      URI uri,
      @Nullable Broadcast<SerializableConfiguration> configuration,
      Map<String, String> settings) {
    this.name = name;
    this.uri = uri;
    this.configuration = configuration;
    this.settings = Map.copyOf(settings);
  }

  static Location of(
      SparkSession spark,
      Path qualified,
      Configuration configuration,
      Map<String, String> settings) {
    Folder folder = folder(qualified, configuration);
    return new Location(
        folder.location(),
        qualified.toUri(),
        folder instanceof LocalFolder
            ? null
            : JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(configuration)),
        settings);
  }

  public boolean isLocal() {
    return configuration == null;
  }

  public Folder folder() {
    if (configuration == null) {
      return new LocalFolder(java.nio.file.Path.of(name));
    }
    return folder(new Path(uri), configuration.value().value());
  }

  /** The table's manifests, for a session that may commit to them. */
  public ManifestLog log(SparkSession spark) {
    return new ManifestLog(folder(), settings(spark).isSingleWriter(), this::logCommit);
  }

  public Settings settings(SparkSession spark) {
    return new Settings(spark.sessionState().conf(), settings);
  }

  private void logCommit(Manifest version) {
    LOG.info(
        "Committed version {} of {}: {}, {} stored rows, {} files, {} bytes",
        version.version(),
        name,
        version.commit().operation(),
        version.rows(),
        version.files().size(),
        version.bytes());
  }

  private static Folder folder(Path path, Configuration configuration) {
    try {
      return HadoopFolder.of(path, configuration);
    } catch (IOException e) {
      throw new StorageException("Cannot reach the file system of " + path.getName(), e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location location && uri.equals(location.uri);
  }

  @Override
  public int hashCode() {
    return uri.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
