package io.massmap.cli;

import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.part.rowwise.ShardMerge;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.store.ResolvedPath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "merge",
    description = "Merges massmap files that hold disjoint ranges of the same buckets.",
    footer = {
      "",
      "Example:",
      "  massmap merge -i shard-0.massmap -i shard-1.massmap -o all.massmap",
      "",
      "The output is identical to the Rust tool's, so it has no index and no checksums."
    })
final class MergeCommand extends WritingCommand {
  @Option(
      names = {"-i", "--input"},
      required = true,
      paramLabel = "FILE",
      description = "A file to merge. Repeatable.")
  private List<String> inputs = new ArrayList<>();

  @Override
  int run(Terminal terminal) throws IOException {
    ResolvedPath output = output();
    List<MassMap> shards = new ArrayList<>();
    try (Progress progress = Progress.start(terminal, "merging")) {
      for (String input : inputs) {
        ResolvedPath resolved = locate(input);
        shards.add(MassMap.open(RowSources.existing(resolved).bytes(resolved.folder())));
      }
      long size = shards.stream().mapToLong(MassMap::metadataOffset).sum();
      write(
          output,
          out -> ShardMerge.write(shards, progress.counting(out, size)),
          progress,
          terminal);
    } finally {
      shards.forEach(MassMap::close);
    }
    return Main.DONE;
  }
}
