package io.massmap.format.internal.table.commit;

import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.TableVersion;

/** Single steps of a commit, for the tests of tables. */
public final class CommitSteps {
  private CommitSteps() {}

  public static boolean publish(ManifestLog log, TableVersion manifest) {
    return new Publication(log, manifest).run();
  }

  public static String draftName(Commit commit) {
    return Draft.of(commit).name();
  }
}
