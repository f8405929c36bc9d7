package io.massmap.cli;

import io.massmap.format.internal.table.ManifestLog;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that commits a version of a table. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class CommittingCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "TABLE", description = "A table's folder.")
  private String path;

  @Option(
      names = "--single-writer",
      description =
          "Declare that no other process is writing the table. Required on stores with no conditional write.")
  private boolean singleWriter;

  /** Returns what to print. */
  abstract Map<String, @Nullable Object> change(ManifestLog log, Terminal terminal)
      throws IOException;

  @Override
  final int run(Terminal terminal) throws IOException {
    terminal.print(change(log(path, singleWriter), terminal));
    return Main.DONE;
  }
}
