package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Released;
import io.massmap.format.Retention;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.Versions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first release still opens a table of which this build has written manifests and parts. */
class FirstReleaseTest {
  private static final String FIRST = "0.1.0";

  @ParameterizedTest
  @ValueSource(strings = {"changed", "keep", "latest", "partitioned"})
  void readsWhatThisBuildHasRewritten(String name, @TempDir Path root) throws Exception {
    Path table = Released.copy(FIRST, name, root);
    List<String> rows = Released.rowsAsReadBy(FIRST, table);
    assertThat(rows).isNotEmpty();

    ManifestLog log = new ManifestLog(new LocalFolder(table));
    long compacted = Compaction.compact(log, Workers.here(log.folder(), share -> {}));
    Versions versions = new Versions(log);
    versions.tag("compacted", Long.toString(compacted));
    versions.rollback("compacted");
    new Expiry(log, new Retention(Duration.ZERO, 1)).run();
    versions.cloneTo(new ManifestLog(new LocalFolder(root.resolve("clone"))), "compacted");

    assertThat(Released.rowsAsReadBy(FIRST, table)).containsExactlyInAnyOrderElementsOf(rows);
    assertThat(Released.rowsAsReadBy(FIRST, root.resolve("clone")))
        .containsExactlyInAnyOrderElementsOf(rows);
  }
}
