package io.massmap.cli;

import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.VersionInfo;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "history",
    description = "Prints a table's versions, one per line.",
    footer = {"", "Example:", "  massmap history /lookup/customers"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class HistoryCommand extends Subcommand {
  @Parameters(paramLabel = "TABLE", description = "A table's folder.")
  private String path;

  @Override
  int run(Terminal terminal) throws IOException {
    for (VersionInfo info : History.of(log(path, false), Manifest.class).describe()) {
      Map<String, @Nullable Object> line =
          new LinkedHashMap<>(
              object(
                  "version",
                  info.version(),
                  "committed_at",
                  info.committedAt(),
                  "operation",
                  info.operation(),
                  "tags",
                  info.tags(),
                  "label",
                  info.label(),
                  "files",
                  info.files(),
                  "runs",
                  info.runs(),
                  "stored_rows",
                  info.storedRows(),
                  "bytes",
                  info.bytes()));
      if (info.sourceVersion() != null) {
        line.put("source_version", info.sourceVersion());
      }
      terminal.print(line);
    }
    return Main.DONE;
  }
}
