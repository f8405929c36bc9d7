package io.massmap.cli;

import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.table.PartOpener;
import picocli.CommandLine.Command;

@Command(
    name = "dump",
    description = "Prints all rows, one per line.",
    footer = {
      "",
      "Examples:",
      "  massmap dump customers.massmap | head",
      "  massmap dump /lookup/customers --version-as-of 3 > customers.jsonl"
    })
final class DumpCommand extends ReadingCommand {
  @Override
  int run(RowSource rows, PartOpener files, Terminal terminal) {
    try (Progress progress = Progress.besideOutput(terminal, "dumping")) {
      StoredRows.scan(rows, terminal::print, progress);
    }
    return Main.DONE;
  }
}
