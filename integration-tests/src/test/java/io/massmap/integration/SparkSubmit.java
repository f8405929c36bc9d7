package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a job as spark-submit would: in a JVM that has only Spark, with the bundle on --jars. */
final class SparkSubmit {
  private static final int MINUTES_UNTIL_HUNG = 10;

  private SparkSubmit() {}

  /** Runs the job in {@code folder}, which is also its one argument, and fails if the job does. */
  static void run(Class<?> job, Path folder, String master, List<String> settings)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(System.getProperty("massmap.jvmOptions").split(" ")));
    command.addAll(List.of("-Xmx1g", "-XX:+UseParallelGC", "-XX:TieredStopAtLevel=1"));
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.addAll(List.of("-cp", sparkClasspath(), "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(List.of("--master", master, "--conf", "spark.ui.enabled=false"));
    command.addAll(List.of("--jars", uri("massmap.bundle"), "--class", job.getName()));
    settings.forEach(setting -> command.addAll(List.of("--conf", setting)));
    command.addAll(List.of(uri("massmap.jobs"), folder.toString()));

    Path log = folder.resolve("spark-submit.log");
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("SPARK_HOME", sparkHome(folder).toString());
    builder.environment().put("SPARK_SCALA_VERSION", System.getProperty("massmap.scalaVersion"));
    Process process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      boolean ended = process.waitFor(MINUTES_UNTIL_HUNG, TimeUnit.MINUTES);
      assertThat(ended && process.exitValue() == 0)
          .withFailMessage("The job %s:%n%s", ended ? "failed" : "hung", Files.readString(log))
          .isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /** Workers start executors from a distribution, which is no more than a folder of jars. */
  private static Path sparkHome(Path folder) throws IOException {
    Path jars = Files.createDirectories(folder.resolve("spark/jars"));
    String[] classpath = sparkClasspath().split(File.pathSeparator);
    for (int i = 0; i < classpath.length; i++) {
      Files.createSymbolicLink(jars.resolve(i + ".jar"), Path.of(classpath[i]));
    }
    return jars.getParent();
  }

  private static String sparkClasspath() throws IOException {
    String classpath = Files.readString(Path.of(System.getProperty("massmap.sparkClasspathFile")));
    assertThat(classpath.split(File.pathSeparator))
        .extracting(entry -> Path.of(entry).getFileName().toString())
        .allMatch(name -> name.endsWith(".jar") && !name.contains("massmap"));
    return classpath;
  }

  private static String uri(String property) {
    return Path.of(System.getProperty(property)).toUri().toString();
  }
}
