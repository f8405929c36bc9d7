package io.massmap.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A name node and a data node on loopback, which all the tests share. */
final class Hdfs {
  private static MiniDFSCluster cluster;

  private Hdfs() {}

  static synchronized FileSystem fileSystem() throws IOException {
    if (cluster == null) {
      Path folder =
          Files.createTempDirectory(
              Path.of(System.getProperty("massmap.jobs")).getParent(), "hdfs");
      Configuration configuration = new Configuration();
      // Small blocks put the edge of one inside a part.
      configuration.setLong("dfs.namenode.fs-limits.min-block-size", 0);
      cluster = new MiniDFSCluster.Builder(configuration, folder.toFile()).build();
      cluster.waitActive();
    }
    return cluster.getFileSystem();
  }

  static String uri() throws IOException {
    return fileSystem().getUri().toString();
  }
}
