package io.massmap.cli;

import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.table.PartOpener;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "get",
    description = "Looks up keys, or points in a range table, and prints one row per line.",
    footer = {
      "",
      "Examples:",
      "  massmap get /lookup/customers 7 42",
      "  massmap get /lookup/prices '[\"2026-01-31\", 7]'   # any partition columns, then the key",
      "  massmap get /lookup/blocks 3232235777            # a range table takes a point last",
      "  tail -n +2 orders.csv | cut -d, -f1 | massmap get customers.massmap",
      "",
      "Bytes are in hex, and dates and times in ISO 8601. Exit status 1: a key or point was not found."
    })
final class GetCommand extends ReadingCommand {
  private static final int BATCH_SIZE = 1024;

  @Parameters(
      index = "1..*",
      paramLabel = "KEY",
      description = "A key, or a point for a range table. Default: one per line of standard input.")
  private List<String> keys = List.of();

  @Override
  int run(RowSource rows, PartOpener files, Terminal terminal) throws IOException {
    if (!keys.isEmpty()) {
      return print(rows, keys.stream().map(this::readable).toList(), terminal);
    }
    BufferedReader in =
        new BufferedReader(
            new InputStreamReader(terminal.in(), StandardCharsets.UTF_8.newDecoder()));
    List<String> batch = new ArrayList<>();
    int status = Main.DONE;
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (!line.isEmpty()) {
          batch.add(line.startsWith("\ufeff") ? line.substring(1) : line);
        }
        // A program that writes one key and waits must get its answer.
        if (batch.size() == BATCH_SIZE || !in.ready()) {
          status = Math.max(status, print(rows, batch, terminal));
          batch.clear();
        }
      }
    } catch (CharacterCodingException e) {
      throw new InputException("Standard input is not UTF-8 text. Pass it through iconv -t UTF-8.");
    }
    return Math.max(status, print(rows, batch, terminal));
  }

  private static int print(RowSource rows, List<String> keys, Terminal terminal) {
    List<List<Map<String, @Nullable Object>>> found = TypedKeys.lookUp(rows, keys);
    int status = Main.DONE;
    for (int key = 0; key < keys.size(); key++) {
      found.get(key).forEach(terminal::print);
      if (found.get(key).isEmpty()) {
        terminal.say("not found: " + keys.get(key));
        status = Main.NOT_FOUND;
      }
    }
    terminal.flush();
    return status;
  }
}
