package io.massmap.format.internal.table.commit;

import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;

/** Single steps of a commit, for the tests of tables. */
public final class CommitSteps {
  private CommitSteps() {}

  public static boolean publish(ManifestLog log, Manifest manifest) {
    return new Publication(log, manifest).run();
  }

  public static String draftName(Commit commit) {
    return ManifestDraft.of(commit).name();
  }
}
