package io.massmap.cli.internal.hadoop;

import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Jars from the environment, which may have a file system that the command line lacks.
 *
 * @param origin the variables that name them
 */
public record HadoopJars(String origin, List<File> jars) {
  private static final List<String> HADOOP_FOLDERS =
      List.of("common", "common/lib", "hdfs", "hdfs/lib", "tools/lib");

  /** A loader that shares one package with another loader, and loads the rest from its own jars. */
  private static final class SharingLoader extends URLClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final String sharedPrefix;
    private final ClassLoader other;

    SharingLoader(List<File> jars, String sharedPrefix, ClassLoader other) {
      super(jars.stream().map(HadoopJars::url).toArray(URL[]::new), getPlatformClassLoader());
      this.sharedPrefix = sharedPrefix;
      this.other = other;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      return name.startsWith(sharedPrefix) ? other.loadClass(name) : super.findClass(name);
    }
  }

  /**
   * The two loaders of one run. They are never closed, as Hadoop loads classes until the JVM ends.
   *
   * @param program has the command line and its libraries, and Hadoop from the other loader
   */
  public record Loaders(ClassLoader program, ClassLoader hadoop) {}

  /**
   * Returns the sets of jars to try, in order. Each installation is tried alone, since the jars of
   * two Hadoop releases do not work together.
   */
  public static List<HadoopJars> candidates(Environment environment) {
    List<File> extra = expand(environment.get("HADOOP_CLASSPATH").orElse(""));
    List<HadoopJars> candidates = new ArrayList<>();
    environment
        .get("HADOOP_HOME")
        .ifPresent(
            home -> {
              List<File> jars =
                  HADOOP_FOLDERS.stream()
                      .flatMap(folder -> jarsIn(new File(home, "share/hadoop/" + folder)))
                      .toList();
              candidates.add(installation("HADOOP_HOME=" + home, jars, extra));
            });
    environment
        .get("SPARK_HOME")
        .ifPresent(
            home -> {
              List<File> jars =
                  join(
                      jarsIn(new File(home, "jars")).toList(),
                      expand(environment.get("SPARK_DIST_CLASSPATH").orElse("")));
              candidates.add(installation("SPARK_HOME=" + home, jars, extra));
            });
    environment
        .get("HADOOP_CLASSPATH")
        .ifPresent(unused -> candidates.add(new HadoopJars("HADOOP_CLASSPATH", extra)));
    return candidates;
  }

  /**
   * A Hadoop among these jars replaces the command line's own, as a file system needs the release
   * that it was built for. Their other libraries, which may be older, stay hidden from the program.
   */
  public Loaders newLoaders() {
    List<File> own = expand(System.getProperty("java.class.path"));
    // The program's logger is silent, and an installation's would write to standard output.
    ClassLoader hadoop =
        new SharingLoader(join(jars, own), "org.slf4j.", HadoopJars.class.getClassLoader());
    return new Loaders(new SharingLoader(own, "org.apache.hadoop.", hadoop), hadoop);
  }

  private static HadoopJars installation(String origin, List<File> jars, List<File> extra) {
    return jars.isEmpty() || extra.isEmpty()
        ? new HadoopJars(origin, jars)
        : new HadoopJars(origin + " with HADOOP_CLASSPATH", join(jars, extra));
  }

  /** Reads a class path as the {@code java} command does, and leaves out what is not there. */
  private static List<File> expand(String classPath) {
    return Arrays.stream(classPath.split(File.pathSeparator))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> new File(entry).getAbsoluteFile())
        .flatMap(
            file -> file.getName().equals("*") ? jarsIn(file.getParentFile()) : Stream.of(file))
        .filter(File::exists)
        .toList();
  }

  private static Stream<File> jarsIn(File folder) {
    return Arrays.stream(Objects.requireNonNullElse(folder.listFiles(), new File[0]))
        .filter(file -> file.getName().toLowerCase(Locale.ROOT).endsWith(".jar"))
        .sorted();
  }

  private static List<File> join(List<File> first, List<File> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static URL url(File file) {
    try {
      return file.toURI().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
