package io.massmap.cli;

import io.massmap.format.internal.rows.FileRows;
import io.massmap.format.internal.rows.OdhtRows;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.TableRows;
import io.massmap.format.internal.rows.VectorRows;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Row counts from metadata, which include rows that were later replaced or deleted. */
final class StoredRows {
  private StoredRows() {}

  static LongStream perPart(RowSource rows) {
    if (rows instanceof TableRows table) {
      long[] parts = new long[table.manifest().definition().parts()];
      table.files().forEach(file -> parts[file.part()] += file.deletes() ? 0 : file.rows());
      return Arrays.stream(parts);
    }
    if (rows instanceof VectorRows vectors) {
      return vectors.rowsOfFiles().stream().mapToLong(count -> count);
    }
    return LongStream.of(
        rows instanceof FileRows file
            ? file.map().info().entries()
            : ((OdhtRows) rows).file().header().entries());
  }

  /** Scans the live rows. Progress ends below 1 if the table also stores others. */
  static void scan(
      RowSource rows, Consumer<Map<String, @Nullable Object>> sink, DoubleConsumer progress) {
    long stored = Math.max(1, perPart(rows).sum());
    AtomicLong scanned = new AtomicLong();
    rows.scan(
        row -> {
          sink.accept(row);
          progress.accept((double) scanned.incrementAndGet() / stored);
        });
  }
}
