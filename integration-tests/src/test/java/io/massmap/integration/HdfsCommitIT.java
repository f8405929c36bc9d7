package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Jvm;
import io.massmap.format.key.KeyField;
import io.massmap.format.key.KeyType;
import io.massmap.format.store.HadoopFolder;
import io.massmap.format.table.CommitRefusedException;
import io.massmap.format.table.Manifest;
import io.massmap.format.table.ManifestLog;
import io.massmap.format.table.OnDuplicate;
import io.massmap.format.table.TableDefinition;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class HdfsCommitIT {
  private static final int COMMITS = 15;

  private static ManifestLog log(String table) throws IOException {
    return new ManifestLog(
        HadoopFolder.of(new org.apache.hadoop.fs.Path(table), new Configuration()));
  }

  /** Commits versions whose number of parts names this writer, and prints those that succeed. */
  public static void main(String[] args) throws IOException {
    ManifestLog log = log(args[0]);
    TableDefinition table =
        new TableDefinition(
            "{}",
            List.of("k"),
            KeyType.of(KeyField.I64),
            "()",
            Integer.parseInt(args[1]),
            OnDuplicate.FAIL,
            null,
            0,
            null,
            1,
            false);
    log.latest();
    System.out.println("ready");
    System.in.readAllBytes();
    for (int done = 0; done < COMMITS; ) {
      long version = log.latest().map(Manifest::version).orElse(0L) + 1;
      try {
        log.commit(new Manifest(version, Instant.now(), table, List.of()));
        System.out.println("committed " + version);
        done++;
      } catch (CommitRefusedException e) {
        assertThat(e).hasMessageContaining("Another writer");
      }
    }
  }

  @Test
  void processesThatCommitAtOnceLoseNothing() throws IOException {
    String table = Hdfs.uri() + "/racing";
    try (Jvm one = new Jvm(HdfsCommitIT.class, table, 1);
        Jvm two = new Jvm(HdfsCommitIT.class, table, 2)) {
      List<Jvm> writers = List.of(one, two);
      for (Jvm writer : writers) {
        while (!writer.readLine().equals("ready")) {
          Thread.yield();
        }
      }
      one.proceed();
      two.proceed();
      for (Jvm writer : writers) {
        List<String> commits =
            writer.lines().stream().filter(line -> line.startsWith("committed ")).toList();
        assertThat(commits).hasSize(COMMITS);
        for (String commit : commits) {
          assertThat(
                  log(table)
                      .read(Long.parseLong(commit.split(" ")[1]), Manifest.class)
                      .definition()
                      .parts())
              .isEqualTo(writers.indexOf(writer) + 1);
        }
      }
    }
  }
}
