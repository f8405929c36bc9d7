package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.table.AppendingProcesses;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

class HdfsCommitIT {
  @Test
  void processesThatAppendAtOnceLoseNothing() throws IOException {
    new AppendingProcesses(Hdfs.uri() + "/racing", Map.of()).assertFourWritersLoseNothing();
  }

  @Test
  void aFolderBehindAMountTableIsKnownToBeOnHdfsAndIsNotLeftBehind() throws IOException {
    Configuration configuration = new Configuration();
    configuration.set("fs.viewfs.mounttable.all.linkFallback", Hdfs.uri() + "/");
    Folder folder = HadoopFolder.of(new Path("viewfs://all/mounted/t"), configuration);
    Transaction transaction = new Transaction(new ManifestLog(folder));
    assertThat(Hdfs.fileSystem().exists(new Path("/mounted"))).isFalse();

    String part = "day=1/part-00000-" + new UUID(0, 0) + ".massmap";
    folder.create(part).close();
    folder.deleteIfEmpty("day=1");
    assertThat(Hdfs.fileSystem().exists(new Path("/mounted/t/" + part))).isTrue();
    transaction.stage(List.of(part));
    transaction.abort();
    assertThat(Hdfs.fileSystem().exists(new Path("/mounted"))).isFalse();
  }
}
