package io.massmap.format.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Jvm;
import io.massmap.format.store.LocalFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RacingProcessesTest {
  private static final int COMMITS = 25;

  /** Commits versions whose number of parts names this writer, and prints those that succeed. */
  public static void main(String[] args) throws IOException {
    ManifestLog log = new ManifestLog(new LocalFolder(Path.of(args[0])));
    int writer = Integer.parseInt(args[1]);
    System.out.println("ready");
    System.in.readAllBytes();
    for (int done = 0; done < COMMITS; ) {
      long version = log.latest().map(Manifest::version).orElse(0L) + 1;
      try {
        log.commit(Tables.empty(version, writer));
        System.out.println(version);
        done++;
      } catch (CommitRefusedException e) {
        Thread.yield();
      }
    }
  }

  @Test
  void noAcknowledgedCommitIsLost(@TempDir Path root) throws IOException {
    try (Jvm one = new Jvm(RacingProcessesTest.class, root, 1);
        Jvm two = new Jvm(RacingProcessesTest.class, root, 2);
        Jvm three = new Jvm(RacingProcessesTest.class, root, 3)) {
      List<Jvm> writers = List.of(one, two, three);
      for (Jvm writer : writers) {
        assertThat(writer.readLine()).isEqualTo("ready");
      }
      for (Jvm writer : writers) {
        writer.proceed();
      }
      ManifestLog log = new ManifestLog(new LocalFolder(root));
      for (Jvm writer : writers) {
        List<String> versions = writer.lines();
        assertThat(versions).hasSize(COMMITS);
        for (String version : versions) {
          assertThat(log.read(Long.parseLong(version), Manifest.class).definition().parts())
              .isEqualTo(writers.indexOf(writer) + 1);
        }
      }
    }
  }
}
