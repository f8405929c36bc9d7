package io.massmap.cli;

import io.massmap.format.OpenOptions;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.OpenParts;
import io.massmap.format.internal.table.PartOpener;
import java.io.IOException;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that reads the rows of a table or a file. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class ReadingCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description = "A table's folder, or a massmap, odht or vector file.")
  private String path;

  @Option(
      names = "--version-as-of",
      paramLabel = "VERSION",
      description = "Read the version with this number or tag.")
  private @Nullable String version;

  @Option(
      names = "--timestamp-as-of",
      paramLabel = "TIME",
      description = "Read the version that was current at this time, such as 2026-01-31T12:00:00Z.")
  private @Nullable OffsetDateTime time;

  @Option(
      names = "--label",
      paramLabel = "TEXT",
      description = "Fail unless the table has this label.")
  private @Nullable String label;

  @Option(
      names = "--element-type",
      paramLabel = "TYPE",
      description = "Read a raw file of little-endian float, double, half, int, ...")
  private @Nullable String elementType;

  @Option(
      names = "--dimension",
      paramLabel = "N",
      description = "The number of elements in each row of a raw file.")
  private int dimension;

  abstract int run(RowSource rows, PartOpener files, Terminal terminal) throws IOException;

  @Override
  final int run(Terminal terminal) throws IOException {
    OpenOptions options = OpenOptions.defaults();
    options = version == null ? options : options.withVersion(version);
    options = time == null ? options : options.withTime(time.toInstant());
    options = label == null ? options : options.withLabel(label);
    options = elementType == null ? options : options.withRawVectors(elementType, dimension);
    ResolvedPath resolved = locate(path);
    try (OpenParts files = new OpenParts(resolved.folder())) {
      return run(RowSources.open(resolved, options, files), files, terminal);
    }
  }
}
