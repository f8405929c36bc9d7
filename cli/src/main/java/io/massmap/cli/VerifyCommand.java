package io.massmap.cli;

import io.massmap.format.OpenOptions;
import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.part.rowwise.FileCheck;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.rows.FileRows;
import io.massmap.format.internal.rows.OdhtRows;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.OpenParts;
import io.massmap.format.internal.table.maintenance.TableCheck;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Reads every byte of a table or a file, and reports each problem.",
    footer = {
      "",
      "Example:",
      "  massmap verify hdfs:///lookup/customers",
      "",
      "A file with no checksums can be checked only for its structure. Exit status 3: problems found."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class VerifyCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      description = "A table's folder, or a massmap, odht or .npy file.")
  private String path;

  @Override
  int run(Terminal terminal) throws IOException {
    ResolvedPath resolved = locate(path);
    Optional<Problem> problems;
    try (Progress progress = Progress.start(terminal, "verifying")) {
      problems =
          resolved.file() == null
              ? TableCheck.verify(resolved.folder(), progress)
              : Problem.group("file " + resolved, problemsOfFile(resolved, progress));
    }
    if (problems.isPresent()) {
      terminal.say(problems.get().toString());
    } else if (resolved.file() == null || hasChecksums(resolved)) {
      terminal.say(resolved + " is sound.");
    } else {
      terminal.say(
          resolved + " is sound in structure. It has no checksums to show a changed value.");
    }
    return problems.isEmpty() ? Main.DONE : Main.FAILED;
  }

  private static boolean hasChecksums(ResolvedPath file) throws IOException {
    try (Bytes bytes = RowSources.existing(file).rangedBytes(file.folder())) {
      return MassMap.isAtStartOf(bytes) && FileCheck.hasChecksums(bytes);
    }
  }

  private static List<Problem> problemsOfFile(ResolvedPath resolved, Progress progress)
      throws IOException {
    try (OpenParts files = new OpenParts(resolved.folder())) {
      RowSource rows = RowSources.open(resolved, OpenOptions.defaults(), files);
      if (rows instanceof FileRows) {
        return FileCheck.of(files.forScan(RowSources.existing(resolved)), progress);
      }
      AtomicLong lost = new AtomicLong();
      boolean hasHash = rows instanceof OdhtRows odht && odht.file().hash().isPresent();
      StoredRows.scan(
          rows,
          row ->
              lost.addAndGet(
                  hasHash
                          && rows.lookUp(List.of(Collections.singletonList(row.get("key"))))
                              .get(0)
                              .isEmpty()
                      ? 1
                      : 0),
          progress);
      return lost.get() == 0
          ? List.of()
          : List.of(Problem.of("keys", lost + " are not where a lookup would look for them"));
    }
  }
}
