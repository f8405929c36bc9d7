package io.massmap.cli;

import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "rollback",
    description = "Restores an earlier version of a table as a new version, and prints its number.",
    footer = {"", "Example:", "  massmap rollback /lookup/customers 3"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RollbackCommand extends CommittingCommand {
  @Parameters(index = "1", paramLabel = "VERSION", description = "A version number or a tag.")
  private String version;

  @Override
  Map<String, @Nullable Object> change(ManifestLog log, Terminal terminal) throws IOException {
    return object("version", new Versions(log).rollback(version));
  }
}
