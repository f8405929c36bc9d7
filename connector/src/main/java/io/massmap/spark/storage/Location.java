package io.massmap.spark.storage;

import io.massmap.format.store.Folder;
import io.massmap.format.store.HadoopFolder;
import io.massmap.format.store.LocalFolder;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** A table's folder, with the Hadoop settings that an executor needs to reach it. */
public final class Location implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final URI uri;

  /** Null on the local disk, which spares each task the cost of reading a configuration. */
  private final @Nullable Broadcast<SerializableConfiguration> configuration;

  private Location(
      String name, URI uri, @Nullable Broadcast<SerializableConfiguration> configuration) {
    this.name = name;
    this.uri = uri;
    this.configuration = configuration;
  }

  /** Resolves a path with the session's Hadoop settings and, on top of those, {@code settings}. */
  public static Location resolve(SparkSession spark, String path, Map<String, String> settings)
      throws IOException {
    Configuration configuration = spark.sessionState().newHadoopConf();
    settings.forEach(configuration::set);
    Path given = new Path(path);
    Path qualified = given.getFileSystem(configuration).makeQualified(given);
    Folder folder = HadoopFolder.of(qualified, configuration);
    return new Location(
        folder.location(),
        qualified.toUri(),
        folder instanceof LocalFolder
            ? null
            : JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(configuration)));
  }

  public boolean isLocal() {
    return configuration == null;
  }

  public Folder folder() {
    if (configuration == null) {
      return new LocalFolder(java.nio.file.Path.of(name));
    }
    try {
      return HadoopFolder.of(new Path(uri), configuration.value().value());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach " + this, e);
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
