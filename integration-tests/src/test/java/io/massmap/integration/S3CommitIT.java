package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.table.AppendingProcesses;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

/** Commits through S3A, on a real server. */
class S3CommitIT {
  @Test
  void racingProcessesLoseNothingOrElseAreRefused() throws Exception {
    AppendingProcesses processes =
        new AppendingProcesses(SeaweedFs.uri("racing"), SeaweedFs.settings());
    if (SeaweedFs.clientHasConditionalCreate()) {
      processes.assertFourWritersLoseNothing();
    } else {
      assertThatThrownBy(processes::assertFourWritersLoseNothing)
          .isInstanceOf(CommitRefusedException.class)
          .hasMessageContainingAll("singleWriter", "Hadoop 3.4.2");
    }
  }

  @Test
  void withNoConditionalCreateAnExpiryBesideOneWriterLosesNothing() throws Exception {
    Map<String, String> settings = new HashMap<>(SeaweedFs.settings());
    settings.put("fs.s3a.create.conditional.enabled", "false");
    settings.put("fs.s3a.impl.disable.cache", "true");
    Configuration configuration = new Configuration();
    settings.forEach(configuration::set);
    String table = SeaweedFs.uri("single");
    assertThat(HadoopFolder.of(new Path(table), configuration).publishesAtomically()).isFalse();
    new AppendingProcesses(table, settings).assertASingleWriterLosesNothing();
  }

  @Test
  void aNameThatIsTakenKeepsItsContentAndMayHaveAColon() throws Exception {
    Folder folder = folder("at 12:30");
    write(folder, "a:1", 1);
    write(folder, "a:2", 2);
    assertThat(folder.publish("a:1", "b:")).isTrue();
    assertThat(folder.publish("a:2", "b:")).isFalse();
    assertThat(folder.list("")).contains("a:2", "b:");
    assertThat(folder.stamp("b:").length()).isEqualTo(1);
  }

  @Test
  void aFirstWriteThatFailsLeavesNothing() throws Exception {
    Folder folder = folder("failed/t");
    Transaction transaction = new Transaction(new ManifestLog(folder, true));
    String part = "day=1/part-00000-" + new UUID(0, 0) + ".massmap";
    write(folder, part, 1);
    transaction.stage(List.of(part));
    transaction.abort();
    assertThat(folder("").list("")).isNotEmpty().doesNotContain("failed");
  }

  private static Folder folder(String name) throws IOException, InterruptedException {
    return HadoopFolder.of(new Path(SeaweedFs.uri(name)), SeaweedFs.configuration());
  }

  private static void write(Folder folder, String name, int length) throws IOException {
    try (OutputStream out = folder.create(name)) {
      out.write(new byte[length]);
    }
  }
}
