package io.massmap.cli;

import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Workers;
import io.massmap.format.internal.table.maintenance.Compaction;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
    name = "compact",
    description = "Merges the runs of each part of a table, and prints the newest version.",
    footer = {
      "",
      "Example:",
      "  massmap compact /lookup/customers",
      "",
      "Parts are compacted one at a time. Spark compacts them in parallel."
    })
final class CompactCommand extends CommittingCommand {
  @Override
  Map<String, @Nullable Object> change(ManifestLog log, Terminal terminal) throws IOException {
    try (Progress progress = Progress.start(terminal, "compacting")) {
      return object("version", Compaction.compact(log, Workers.here(log.folder(), progress)));
    }
  }
}
