package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.table.maintenance.TableCheck;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundle jar on two executor JVMs and HDFS. */
class ClusterIT {
  @Test
  void exportsScansAndJoinsWhileExecutorsDie(@TempDir Path folder) throws Exception {
    SparkSubmit.run(
        ClusterJob.class,
        folder,
        "local-cluster[2,1,1024]",
        List.of(
            "spark.hadoop.fs.defaultFS=" + Hdfs.uri(),
            "spark.hadoop.dfs.blocksize=131072",
            "spark.hadoop.dfs.replication=1",
            "spark.plugins=" + DyingExecutor.class.getName(),
            "spark.executor.memory=512m",
            "spark.executor.extraJavaOptions=-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
            "spark.massmap.cache.dir=" + folder.resolve("cache")));

    Properties results = new Properties();
    results.load(new StringReader(Files.readString(folder.resolve("results.properties"))));
    assertThat(results).containsEntry("scan", results.get("expected.scan"));
    assertThat(results.getProperty("expected.join")).startsWith("[[40000,");
    for (String join :
        List.of(
            "broadcast.ranged", "broadcast.mapped", "routed.ranged", "routed.mapped", "dying")) {
      assertThat(results).containsEntry("join." + join, results.get("expected.join"));
      assertThat(results.getProperty("join." + join + ".plan"))
          .contains(
              "MassMapLookupJoin inner, mode="
                  + (join.startsWith("broadcast") ? "broadcast" : "routed"));
    }
    assertThat(results)
        .containsEntry("executorsLost", "2")
        .containsEntry("preferredHosts", "127.0.0.1");

    org.apache.hadoop.fs.Path table =
        new org.apache.hadoop.fs.Path(Hdfs.uri() + "/lookup/a table %20 [é]");
    assertThat(TableCheck.verify(HadoopFolder.of(table, Hdfs.fileSystem().getConf()))).isEmpty();
    assertThat(Hdfs.fileSystem().listStatus(table, file -> file.getName().endsWith(".massmap")))
        .as("the six parts, and what a dead executor left")
        .hasSizeGreaterThan(6);
    try (Stream<Path> cache = Files.walk(folder.resolve("cache"))) {
      assertThat(cache.filter(file -> file.getFileName().toString().matches("\\w{64}.*")))
          .as("both executors share one copy of each part")
          .hasSize(6);
    }
  }
}
