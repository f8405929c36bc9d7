package io.massmap.format.internal.part;

import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.List;
import java.util.Optional;

/** An open file of a table, in any layout. Safe to share between threads. It owns its bytes. */
public interface Part extends AutoCloseable {
  long rows();

  /** How many buckets or slots it has. A scan takes a range of these. */
  int positions();

  /** The digest of its content that the file records, in hex, if it records one. */
  Optional<String> digest();

  /** See {@link Bytes#isResident}. */
  boolean isResident();

  /** Reads the rows at the positions in {@code [from, to)} into a batch, in no useful order. */
  RowStream scan(int from, int to, RowBatch rows);

  /**
   * The same for a file that may have earlier columns, which only matters if it does not record
   * them.
   */
  default RowStream scan(int from, int to, FileSchemas written, RowBatch rows) {
    return scan(from, to, rows);
  }

  /**
   * Reads every row, and reports those that a lookup would not find.
   *
   * @param hasher hashes and routes keys as the file's table does
   */
  List<Problem> checkRows(Schema schema, KeyHasher hasher, int part);

  /**
   * Returns a reader of the same file through other bytes, which shares whatever this one has
   * fetched and decoded, and so reads nothing to open. This one may have been closed.
   */
  Part reopen(Bytes sameFile);

  @Override
  void close();
}
