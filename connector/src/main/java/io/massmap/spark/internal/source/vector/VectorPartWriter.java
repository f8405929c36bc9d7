package io.massmap.spark.internal.source.vector;

import io.massmap.format.internal.table.VectorPart;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.task.OutputMetrics;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Writes one task's pairs of an index and a value as a part, and notes what is wrong with them. */
final class VectorPartWriter {
  private final Task task;
  private final scala.collection.Iterator<InternalRow> rows;
  private final ElementType type;
  private final List<VectorTaskResult.Fault> faults = new ArrayList<>();
  private byte[] encoded = new byte[0];
  private boolean started;
  private long first;
  private long number = -1;
  private long nullIndexes;

  /** {@code rough} is the shape of a row, except for the length of an array. */
  record Task(Location location, VectorShape rough, boolean hasIndex)
      implements TaskResults.Task<VectorTaskResult> {
    @Override
    public VectorTaskResult run(scala.collection.Iterator<InternalRow> rows) throws IOException {
      return new VectorPartWriter(this, rows).write();
    }
  }

  private VectorPartWriter(Task task, scala.collection.Iterator<InternalRow> rows) {
    this.task = task;
    this.rows = rows;
    this.type = task.rough.type();
  }

  private VectorTaskResult write() throws IOException {
    VectorPart file = null;
    boolean hasRow = encodeNextSoundRow();
    long firstSound = number;
    if (hasRow) {
      VectorShape shape = new VectorShape(type, encoded.length / type.size(), task.rough.isArray());
      file =
          VectorPart.write(
              task.location.folder(),
              TaskContext.getPartitionId(),
              shape,
              out -> {
                do {
                  out.write(encoded);
                } while (encodeNextSoundRow());
              });
      OutputMetrics.add(file.rows(), file.length());
    }
    return new VectorTaskResult(file, first, number + 1, firstSound, nullIndexes, faults);
  }

  private boolean encodeNextSoundRow() {
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      if (row.isNullAt(0)) {
        nullIndexes++;
      } else {
        advanceTo(task.hasIndex ? row.getLong(0) : number + 1);
        if (encode(row)) {
          return true;
        }
      }
    }
    return false;
  }

  private void advanceTo(long next) {
    if (!started) {
      started = true;
      first = next;
    } else if (next == number) {
      fault(next, "more than one row has it; each index must occur once");
    } else if (next != number + 1) {
      fault(number + 1, VectorTaskResult.missing(next - number - 1));
    }
    number = next;
  }

  private boolean encode(InternalRow row) {
    if (row.isNullAt(1)) {
      return fault(number, "its value is null, which a vector cannot hold; replace it");
    }
    boolean isArray = task.rough.isArray();
    SpecializedGetters elements = isArray ? row.getArray(1) : row;
    int count = elements instanceof ArrayData array ? array.numElements() : 1;
    if (count == 0 || count > VectorShape.MAX_DIMENSION) {
      return fault(
          number,
          "it has %d elements, and a row has 1 to %d".formatted(count, VectorShape.MAX_DIMENSION));
    }
    if (encoded.length == 0) {
      encoded = new byte[count * type.size()];
    } else if (encoded.length != count * type.size()) {
      return fault(number, VectorTaskResult.wrongLength(count, encoded.length / type.size()));
    }
    for (int i = 0; i < count; i++) {
      int ordinal = isArray ? i : 1;
      if (elements.isNullAt(ordinal)) {
        return fault(
            number, "its element " + i + " is null, which a vector cannot hold; replace it");
      }
      Numbers.put(Numbers.bits(elements, ordinal, type), type.size(), encoded, i * type.size());
    }
    return true;
  }

  private boolean fault(long row, String detail) {
    VectorTaskResult.Fault fault = new VectorTaskResult.Fault(row, detail);
    if (faults.size() < VectorTaskResult.MAX_FAULTS && !faults.contains(fault)) {
      faults.add(fault);
    }
    return false;
  }
}
