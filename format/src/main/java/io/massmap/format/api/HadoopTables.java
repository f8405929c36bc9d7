package io.massmap.format.api;

import io.massmap.format.OpenOptions;
import io.massmap.format.internal.store.HadoopFolder;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Opens tables and files on HDFS and other Hadoop file systems. Only this class needs Hadoop. */
public final class HadoopTables {
  private HadoopTables() {}

  /** Opens a table or a file. If it is remote, each key costs one read for each run of its part. */
  public static LookupTable open(Path path, Configuration configuration, OpenOptions options)
      throws IOException {
    return LookupTable.open(HadoopFolder.resolvePath(path, configuration), options);
  }
}
