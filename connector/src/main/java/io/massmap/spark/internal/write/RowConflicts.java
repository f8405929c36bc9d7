package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableFiles;
import io.massmap.format.internal.table.commit.KeyConflicts;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.write.task.PartFindings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Refuses the commit of a statement that would overwrite a change which it has not seen, or give a
 * row the key of another.
 */
record RowConflicts(TableTransaction table, BaseVersion basis, List<PartFile> written) {
  private record Place(String partition, int part) {
    static Place of(PartFile file) {
      return new Place(file.partition(), file.part());
    }
  }

  /** {@code newest} is the version on top of which the files are to be committed. */
  void check(HashManifest newest) throws IOException {
    HashManifest read = basis.version();
    if (read != null && !read.files().equals(newest.files())) {
      checkUnchanged(read, newest);
    }
    if (basis.checksKeys()) {
      checkFree(newest.plus(written.stream().filter(PartFile::deletes).toList()));
    }
  }

  private void checkUnchanged(HashManifest read, HashManifest newest) throws IOException {
    Function<PartFile, Runs> before = runsOf(read);
    Function<PartFile, Runs> after = runsOf(newest);
    List<KeyConflicts.Changed> checks =
        written.stream()
            .map(file -> new KeyConflicts.Changed(file, before.apply(file), after.apply(file)))
            .filter(check -> !check.before().files().equals(check.after().files()))
            .toList();
    if (table.workers.run(checks).contains(true)) {
      throw table.conflict("changed some of the same rows");
    }
  }

  private void checkFree(HashManifest staying) throws IOException {
    Function<PartFile, Runs> runs = runsOf(staying);
    List<KeyConflicts.Taken> checks =
        written.stream()
            .filter(file -> !file.deletes())
            .map(file -> new KeyConflicts.Taken(file, runs.apply(file)))
            .filter(check -> !check.runs().files().isEmpty())
            .toList();
    List<List<byte[]>> results = table.workers.run(checks);
    RowLayout layout = RowLayout.of(staying.definition());
    List<Problem> examples = new ArrayList<>();
    for (int i = 0; i < results.size() && examples.isEmpty(); i++) {
      for (byte[] key : results.get(i)) {
        examples.add(
            Problem.of(
                PartFindings.describe(
                    layout, key, TableFiles.subfolderOf(checks.get(i).file().name())),
                "another row has it"));
      }
    }
    if (!examples.isEmpty()) {
      throw new InvalidInputException(
          new Problem(
              "Cannot change " + table.transaction.folder().location(),
              "the statement gives some rows a key that another row already has; delete or move that row too, or match it by its key",
              examples));
    }
  }

  /** Gives the files of a version that share a part with a file. */
  private static Function<PartFile, Runs> runsOf(HashManifest version) {
    Map<Place, Runs> byPlace = new HashMap<>();
    version.runs().forEach(runs -> byPlace.put(Place.of(runs.files().get(0)), runs));
    return file -> byPlace.getOrDefault(Place.of(file), new Runs(version.definition(), List.of()));
  }
}
