package io.massmap.cli.internal.hadoop;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.VersionInfo;

/** Says which jar a failure of Hadoop's calls for. */
public final class MissingJar {
  private static final Pattern CLASS_NAME = Pattern.compile("\\w+([./][\\w$]+)+");
  private static final Pattern SCHEME = Pattern.compile("\"(.*)\"");

  /** How hadoop-aws 3.3 fails on the defaults of a later Hadoop, which have units. */
  private static final Pattern DURATION = Pattern.compile("For input string: \"\\d+(ms|s|m|h)\"");

  /** By the start of a class's name, or by a scheme. %s stands for Hadoop's version. */
  private static final Map<String, String> ARTIFACTS =
      Map.of(
          "org.apache.hadoop.fs.s3a.", "org.apache.hadoop:hadoop-aws:%s and its dependencies",
          "org.apache.hadoop.fs.azure", "org.apache.hadoop:hadoop-azure:%s and its dependencies",
          "software.amazon.awssdk.", "software.amazon.awssdk:bundle",
          "software.amazon.s3.", "software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3",
          "com.amazonaws.", "com.amazonaws:aws-java-sdk-bundle",
          "org.apache.hadoop.fs.gs.", "org.apache.hadoop:hadoop-gcp:%s",
          "com.google.cloud.hadoop.", "com.google.cloud.bigdataoss:gcs-connector",
          "gs:", "com.google.cloud.bigdataoss:gcs-connector");

  private MissingJar() {}

  /** Returns what is missing and what to add, or nothing if no other jar would help. */
  public static Optional<String> behind(Throwable failure) {
    Optional<String> lack = Optional.empty();
    // The innermost cause names the class that the others could not do without.
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      Matcher name = CLASS_NAME.matcher(message);
      Matcher scheme = SCHEME.matcher(message);
      if (cause instanceof UnsupportedFileSystemException && scheme.find()) {
        lack = Optional.of(missing("file system for", scheme.group(1) + ":"));
      } else if ((cause instanceof ClassNotFoundException || cause instanceof NoClassDefFoundError)
          && name.find()) {
        lack = Optional.of(missing("class", name.group().replace('/', '.')));
      } else if (cause instanceof LinkageError && !(cause instanceof ExceptionInInitializerError)) {
        lack = Optional.of(mismatch(message.lines().findFirst().orElse("")));
      } else if (cause instanceof NumberFormatException && DURATION.matcher(message).matches()) {
        lack =
            Optional.of(mismatch("it cannot read the setting " + message.replaceFirst(".*: ", "")));
      }
    }
    return lack;
  }

  private static String missing(String kind, String name) {
    String version = VersionInfo.getVersion();
    Optional<String> artifact =
        ARTIFACTS.entrySet().stream()
            .filter(entry -> name.startsWith(entry.getKey()))
            .map(entry -> entry.getValue().replace("%s", version))
            .findAny();
    if (artifact.isEmpty() && name.startsWith("org.apache.hadoop.")) {
      return mismatch("no class " + name);
    }
    return "Hadoop %s cannot find the %s %s; add %s"
        .formatted(version, kind, name, artifact.orElse("the jar that has it"));
  }

  private static String mismatch(String symptom) {
    return "a jar is missing, or is not for Hadoop %s (%s); use jars of that release"
        .formatted(VersionInfo.getVersion(), symptom);
  }
}
