package io.massmap.cli;

import io.massmap.format.Expired;
import io.massmap.format.Retention;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.maintenance.Expiry;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "expire",
    description = "Removes a table's old versions and orphan files, and prints them.",
    footer = {
      "",
      "Examples:",
      "  massmap expire /lookup/customers --dry-run",
      "  massmap expire /lookup/customers --older-than 12h --retain-last 3",
      "",
      "Tagged versions are kept, as are files that a running write may still need."
    })
final class ExpireCommand extends CommittingCommand {
  private static final Pattern AGE = Pattern.compile("(\\d{1,9}) ?([dhms])|0");

  @Option(
      names = "--older-than",
      paramLabel = "AGE",
      description =
          "Keep versions that were current within this time, such as 30m or 12h. Default: 7d.")
  private @Nullable String age;

  @Option(
      names = "--retain-last",
      paramLabel = "N",
      description = "Always keep the last N versions. Default: 1.")
  private int versions = Retention.DEFAULT.versions();

  @Option(names = "--dry-run", description = "Only print what would be removed.")
  private boolean isDryRun;

  @Override
  Map<String, @Nullable Object> change(ManifestLog log, Terminal terminal) throws IOException {
    if (versions < 1) {
      throw badFlags("--retain-last must be at least 1, since the newest version is always kept.");
    }
    Expiry expiry =
        new Expiry(
            log, new Retention(age == null ? Retention.DEFAULT.age() : parse(age), versions));
    try (Progress progress = Progress.start(terminal, "expiring")) {
      Expired expired = isDryRun ? expiry.dryRun(progress) : expiry.run(progress);
      return object("versions", expired.versions(), "files", expired.files());
    }
  }

  private Duration parse(String text) {
    Matcher parts = AGE.matcher(text);
    if (!parts.matches()) {
      throw badFlags(
          "--older-than: expected a number and d, h, m or s, such as 7d, found '" + text + "'.");
    }
    return parts.group(1) == null
        ? Duration.ZERO
        : Duration.parse(
            (parts.group(2).equals("d") ? "P" : "PT") + parts.group(1) + parts.group(2));
  }
}
