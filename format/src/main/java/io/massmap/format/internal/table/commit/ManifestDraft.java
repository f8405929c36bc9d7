package io.massmap.format.internal.table.commit;

import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Operation;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A manifest that is not published yet. Its name tells other processes which version it is for.
 *
 * @param name in the table's folder
 */
record ManifestDraft(String name, long version, boolean isExpiry) {
  private static final String EXPIRY = ".expiry";
  private static final Pattern NAME =
      Pattern.compile("0(\\d{18})-[0-9a-f-]{36}(\\" + EXPIRY + ")?\\" + ManifestLog.DRAFT);

  /** A draft with a name that no other attempt shares. */
  static ManifestDraft of(Commit commit) {
    boolean isExpiry = commit.operation().equals(Operation.EXPIRE.label());
    String name =
        String.format(
            Locale.ROOT,
            "%s/%019d-%s%s%s",
            ManifestLog.FOLDER,
            commit.version(),
            UUID.randomUUID(),
            isExpiry ? EXPIRY : "",
            ManifestLog.DRAFT);
    return new ManifestDraft(name, commit.version(), isExpiry);
  }

  /** Parses a name in the folder of manifests. */
  static Optional<ManifestDraft> parse(String listed) {
    Matcher parts = NAME.matcher(listed);
    return parts.matches()
        ? Optional.of(
            new ManifestDraft(
                ManifestLog.FOLDER + "/" + listed,
                Long.parseLong(parts.group(1)),
                parts.group(2) != null))
        : Optional.empty();
  }
}
