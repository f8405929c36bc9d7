package io.massmap.cli.internal.hadoop;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;

/** Hadoop's settings from the environment. Each source overrides those that are read before it. */
public final class HadoopSettings {
  private static final String SPARK_PREFIX = "spark.hadoop.";

  /** Hadoop 3.4 and later take these names from the first AWS SDK for those of the second. */
  private static final String PROVIDERS_WITH_PROFILE =
      String.join(
          ",",
          "org.apache.hadoop.fs.s3a.TemporaryAWSCredentialsProvider",
          "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
          "com.amazonaws.auth.EnvironmentVariableCredentialsProvider",
          "com.amazonaws.auth.profile.ProfileCredentialsProvider");

  private HadoopSettings() {}

  /**
   * Builds Hadoop's configuration from the environment.
   *
   * @param given the settings of the command line, which override all others
   */
  public static Configuration of(Environment environment, Map<String, String> given)
      throws IOException {
    Configuration configuration = new Configuration();
    configuration.addResource(awsSettings(environment));
    Optional<Path> named = environment.path("HADOOP_CONF_DIR");
    if (named.isEmpty()) {
      environment
          .path("HADOOP_HOME")
          .ifPresent(home -> addSiteFiles(home.resolve("etc/hadoop"), configuration));
    }
    Optional<Path> spark =
        environment
            .path("SPARK_CONF_DIR")
            .or(() -> environment.path("SPARK_HOME").map(home -> home.resolve("conf")));
    if (spark.isPresent()) {
      addSiteFiles(spark.get(), configuration);
      configuration.addResource(sparkSettings(spark.get().resolve("spark-defaults.conf")));
    }
    named.ifPresent(folder -> addSiteFiles(folder, configuration));
    given.forEach(configuration::set);
    return configuration;
  }

  /** S3A reads the variables that hold keys by itself, but none of these. */
  private static Configuration awsSettings(Environment environment) {
    Configuration settings = new Configuration(false);
    settings.set("fs.s3.impl", "org.apache.hadoop.fs.s3a.S3AFileSystem");
    environment
        .get("AWS_REGION", "AWS_DEFAULT_REGION")
        .ifPresent(region -> settings.set("fs.s3a.endpoint.region", region));
    environment
        .get("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL")
        .ifPresent(
            endpoint -> {
              settings.set("fs.s3a.endpoint", endpoint);
              // A server of one's own seldom has a host name for each bucket.
              settings.setBoolean("fs.s3a.path.style.access", true);
            });
    if (environment.get("AWS_PROFILE", "AWS_SHARED_CREDENTIALS_FILE").isPresent()) {
      settings.set("fs.s3a.aws.credentials.provider", PROVIDERS_WITH_PROFILE);
    }
    return settings;
  }

  private static Configuration sparkSettings(Path defaults) throws IOException {
    Properties properties = new Properties();
    if (Files.isReadable(defaults)) {
      try (Reader text = Files.newBufferedReader(defaults)) {
        properties.load(text);
      }
    }
    Configuration settings = new Configuration(false);
    for (String name : properties.stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        settings.set(name.substring(SPARK_PREFIX.length()), properties.getProperty(name).strip());
      }
    }
    return settings;
  }

  private static void addSiteFiles(Path folder, Configuration configuration) {
    for (String name : List.of("core-site.xml", "hdfs-site.xml")) {
      configuration.addResource(
          new org.apache.hadoop.fs.Path(
              "file", null, folder.resolve(name).toAbsolutePath().toString()));
    }
  }
}
