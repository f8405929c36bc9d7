package io.massmap.format.internal.part.packed;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.StoredKeys;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.ArrayList;
import java.util.List;

/** Reads every byte of a file, and reports all that is wrong with it. */
public final class PackedCheck {
  private static final int BATCH_SIZE = 1024;

  private PackedCheck() {}

  /** How many of a file's bytes its digest covers. */
  public static long digestedLength(long fileLength) {
    return Math.max(0, fileLength - PackedFooter.SIZE);
  }

  /**
   * Checks the footer, each block and the digest.
   *
   * @throws DamagedFileException if the footer is too damaged to say where the rest is
   */
  public static List<Problem> ofBytes(Bytes file) {
    PackedFooter footer = PackedFooter.read(file);
    return footer.readChecksums(file).check(file, digestedLength(file.length()), footer.digest());
  }

  /** Decodes every row, and counts those that a lookup of their key would not find. */
  static List<Problem> ofRows(PackedPart part, Schema schema, KeyHasher hasher, int partNumber) {
    int size = part.metadata().format().batchSize(BATCH_SIZE);
    RowBatch rows = new RowBatch(schema, schema.columns(), size);
    StoredKeys keys = new StoredKeys(hasher, rows);
    Projection nothing = new Projection(part.area(), List.of(), new ColumnValues[0]);
    SlotReader reader =
        new SlotReader(
            part, new Projection(part.area(), schema.key(), rows.columns(schema.key())), nothing);
    int[] slots = new int[size];
    byte[] copies = new byte[size * reader.gather.stride + Long.BYTES];
    long found = 0;
    long misplaced = 0;
    for (RowStream scan = part.scan(0, part.positions(), rows); scan.next(); found += rows.size()) {
      Probes probes = probesOf(keys, part);
      reader.locate(probes.hashes, slots, 0, probes.size, copies, 0);
      reader.read(slots, 0, probes.size, copies, 0);
      for (int row = 0; row < probes.size; row++) {
        int start = reader.gather.startOf(row);
        long extras = reader.format.count().get(copies, start) - 1;
        long along = extras > 0 ? (long) rows.keyNumbers[row] - reader.nextSlot(copies, start) : -1;
        boolean isReached = rows.keyNumbers[row] == slots[row] || (along >= 0 && along < extras);
        misplaced += isReached && probes.files[row] == partNumber ? 0 : 1;
      }
    }
    List<Problem> problems = new ArrayList<>();
    if (misplaced > 0) {
      problems.add(Problem.of("keys", misplaced + " are not where a lookup would look for them"));
    }
    if (found != part.rows()) {
      problems.add(
          Problem.of("rows", "it has " + found + ", and its metadata says " + part.rows()));
    }
    return problems;
  }

  private static Probes probesOf(StoredKeys keys, PackedPart part) {
    try {
      return keys.probes();
    } catch (MessagePackException e) {
      throw EntryDecoder.misfit(part.bytes().name(), e);
    }
  }
}
