package io.massmap.integration;

import io.massmap.format.internal.table.AppendingProcesses;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class HdfsCommitIT {
  @Test
  void processesThatAppendAtOnceLoseNothing() throws IOException {
    AppendingProcesses.assertNothingAcknowledgedIsLost(Hdfs.uri() + "/racing");
  }
}
