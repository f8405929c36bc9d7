package io.massmap.format.internal.table.commit;

import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.entry.EntryEncoder;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.lookup.KeyMatches;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.Workers;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Compares the keys of a new file with the live rows of its part. The cost follows the new file.
 */
public final class KeyConflicts {
  private static final int BATCH_SIZE = 1024;
  private static final int MAX_EXAMPLES = 10;

  private KeyConflicts() {}

  /**
   * Finds a few keys of a new file that have a live row in some runs, and returns them as
   * MessagePack.
   */
  public record Taken(PartFile file, Runs runs) implements Workers.Task<List<byte[]>> {
    @Override
    public List<byte[]> run(JobResources resources) {
      RowBatch keys = keysOf(runs);
      RowBatch found = new RowBatch(runs.table().columns(), List.of(), BATCH_SIZE);
      KeyMatches matches = new KeyMatches(runs, resources.files(), keys, found, file.name());
      RowStream scan = resources.files().forScan(file).scan(0, file.positions(), keys);
      List<byte[]> taken = new ArrayList<>();
      while (taken.isEmpty() && scan.next()) {
        for (matches.start(); matches.next(); ) {
          for (int row = 0; row < found.size() && taken.size() < MAX_EXAMPLES; row++) {
            MessagePackWriter key = new MessagePackWriter();
            EncodedKeys.write(keys.columns(keys.fields()), found.keyNumbers[row], key);
            taken.add(key.toByteArray());
          }
        }
      }
      return taken;
    }
  }

  /**
   * Finds whether any key of a new file has other rows in one version of its part than in another.
   */
  public record Changed(PartFile file, Runs before, Runs after) implements Workers.Task<Boolean> {
    @Override
    public Boolean run(JobResources resources) {
      RowBatch keys = keysOf(before);
      Supplier<long[]> old = fingerprints(before, resources.files(), keys);
      Supplier<long[]> now = fingerprints(after, resources.files(), keys);
      for (RowStream scan = resources.files().forScan(file).scan(0, file.positions(), keys);
          scan.next(); ) {
        if (!Arrays.equals(old.get(), now.get())) {
          return true;
        }
      }
      return false;
    }
  }

  private static RowBatch keysOf(Runs runs) {
    Schema key = runs.table().columns().keyOnly();
    return new RowBatch(key, key.columns(), BATCH_SIZE);
  }

  /** Gives, for each key in the batch, a sum over its rows that does not depend on their order. */
  private static Supplier<long[]> fingerprints(Runs runs, PartOpener files, RowBatch keys) {
    if (runs.files().isEmpty()) {
      return () -> new long[keys.size()];
    }
    Schema schema = runs.table().columns();
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    KeyMatches matches = new KeyMatches(runs, files, keys, rows, runs.files().get(0).name());
    EntryEncoder encoder = new EntryEncoder(rows);
    MessagePackWriter entry = new MessagePackWriter();
    MessageDigest digest = Sha256.newDigest();
    return () -> {
      long[] sums = new long[keys.size()];
      for (matches.start(); matches.next(); ) {
        for (int row = 0; row < rows.size(); row++) {
          entry.clear();
          encoder.write(row, entry);
          digest.update(entry.buffer(), 0, entry.size());
          sums[rows.keyNumbers[row]] += Words.getLong(digest.digest(), 0);
        }
      }
      return sums;
    };
  }
}
