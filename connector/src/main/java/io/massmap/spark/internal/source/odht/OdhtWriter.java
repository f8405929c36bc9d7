package io.massmap.spark.internal.source.odht;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.odht.OdhtBuilder;
import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.Cleanup;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.StridedColumn;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.task.OutputMetrics;
import io.massmap.spark.internal.write.task.TaskResources;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Builds an odht file from all its rows. They wait in a spill file, since the size of the table
 * follows from their number.
 *
 * @param columns the key, and the value if there is one
 */
record OdhtWriter(Location location, List<StructField> columns, OdhtHash hash, int loadPercent)
    implements TaskResults.Task<OdhtWriter.Outcome> {
  private static final int MAX_PROBLEMS = 10;
  private static final double HEAP_SHARE = 0.4;

  /** The name of the finished file, or else what is wrong with the rows. */
  record Outcome(String draft, List<Problem> problems) implements Serializable {}

  @Override
  public Outcome run(scala.collection.Iterator<InternalRow> rows) throws IOException {
    Path spill = Files.createTempFile(TaskResources.spillDirectory(0), "massmap-", ".spill");
    List<Problem> problems = new ArrayList<>();
    try {
      int[] widths = {-1, columns.size() > 1 ? -1 : 0};
      long count = spill(rows, spill, widths, problems);
      OdhtBuilder builder = problems.isEmpty() ? build(spill, count, widths, problems) : null;
      if (builder == null || !problems.isEmpty()) {
        return new Outcome("", problems);
      }
      String draft = write(builder);
      OutputMetrics.add(
          count, OdhtBuilder.shapeFor(widths[0], widths[1], count, loadPercent).fileSize());
      return new Outcome(draft, problems);
    } catch (InvalidInputException e) {
      return new Outcome("", List.of(e.problem()));
    } finally {
      Files.delete(spill);
    }
  }

  /** Sets the widths, of which the first row tells those that no type does. */
  private long spill(
      scala.collection.Iterator<InternalRow> rows, Path file, int[] widths, List<Problem> problems)
      throws IOException {
    List<Optional<ElementType>> numbers =
        columns.stream().map(field -> Numbers.elementOf(field.dataType())).toList();
    IntStream.range(0, columns.size())
        .forEach(i -> widths[i] = numbers.get(i).map(ElementType::size).orElse(-1));
    long count = 0;
    try (OutputStream disk = Files.newOutputStream(file);
        OutputStream out = new BufferedOutputStream(TaskResources.spillCipher().encrypt(disk))) {
      for (; rows.hasNext() && problems.size() < MAX_PROBLEMS; count++) {
        InternalRow row = rows.next();
        for (int i = 0; i < columns.size(); i++) {
          byte[] bytes = row.isNullAt(i) ? null : encode(row, i, numbers.get(i));
          if (bytes != null && (widths[i] < 0 || widths[i] == bytes.length)) {
            widths[i] = bytes.length;
            out.write(bytes);
          } else {
            String detail =
                bytes == null
                    ? "is null; filter it out"
                    : "has " + bytes.length + " bytes, and the rows before it have " + widths[i];
            problems.add(
                Problem.of("row " + count, "column '" + columns.get(i).name() + "' " + detail));
          }
        }
      }
    }
    return count;
  }

  private OdhtBuilder build(Path spill, long count, int[] widths, List<Problem> problems)
      throws IOException {
    if (Math.min(widths[0], widths[1]) < 0) {
      throw new InvalidInputException(
          "no rows", "a BINARY column then has no width; write at least one row");
    }
    long size = OdhtBuilder.shapeFor(widths[0], widths[1], count, loadPercent).fileSize();
    if (size > HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
      String detail =
          "the table takes %d MiB, over 40%% of an executor's heap; raise spark.executor.memory, or use format(\"massmap\")";
      throw new InvalidInputException("size", detail.formatted(size >> 20));
    }
    OdhtBuilder builder = new OdhtBuilder(hash, widths[0], widths[1], count, loadPercent);
    byte[] entry = new byte[widths[0] + widths[1]];
    try (InputStream disk = Files.newInputStream(spill);
        DataInputStream in =
            new DataInputStream(
                new BufferedInputStream(TaskResources.spillCipher().decrypt(disk)))) {
      for (long row = 0; row < count && problems.size() < MAX_PROBLEMS; row++) {
        in.readFully(entry);
        if (!builder.insert(entry)) {
          problems.add(
              Problem.of(
                  "row " + row,
                  "an earlier row has its key "
                      + keyOf(entry, widths[0])
                      + "; remove the duplicates"));
        }
      }
    }
    return builder;
  }

  private String write(OdhtBuilder builder) throws IOException {
    String draft = "." + UUID.randomUUID() + ".draft";
    Folder folder = location.folder();
    try (OutputStream out =
        new BufferedOutputStream(folder.create(draft), Bytes.STREAM_BUFFER_SIZE)) {
      builder.writeTo(out);
    } catch (Throwable e) {
      Cleanup.discard(folder, List.of(draft));
      throw e;
    }
    return draft;
  }

  private String keyOf(byte[] entry, int width) {
    DataType type = columns.get(0).dataType();
    ColumnVector[] key = {new StridedColumn(type, entry, 0, 0, width)};
    return PlainValues.describe(new ColumnarBatch(key, 1).getRow(0).get(0, type));
  }

  private static byte[] encode(InternalRow row, int ordinal, Optional<ElementType> number) {
    if (number.isEmpty()) {
      return row.getBinary(ordinal);
    }
    byte[] bytes = new byte[number.get().size()];
    Numbers.put(Numbers.bits(row, ordinal, number.get()), bytes.length, bytes, 0);
    return bytes;
  }
}
