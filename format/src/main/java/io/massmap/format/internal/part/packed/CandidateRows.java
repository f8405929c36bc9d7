package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.part.FileGroups;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.packed.encoding.BitField;
import io.massmap.format.internal.part.packed.encoding.RowBuffer;
import io.massmap.format.internal.schema.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Copies of stored rows, each of which may have the key of a probe. They are read, compared and
 * decoded file by file, and come out in their own order. For one thread.
 *
 * <p>After {@link #start}, each {@link #matchNext} compares as many as a batch can hold, and {@link
 * #decodeMatches} then fills the batch.
 */
final class CandidateRows {
  private static final int NO_MATCH = KeyBatch.NO_MATCH;

  private final GroupFiles<? extends RowReader> files;
  private final FileGroups groups;
  private final ColumnValues[] keyColumns;
  private final ColumnValues[] valueColumns;
  private final RowBatch rows;
  private final RowBuffer buffer;

  // By group. An empty file has no reader.
  private final @Nullable RowReader[] readers;
  private final int[] groupStarts;
  private final int[] selectedEnds;
  private final int[] pendingEnds;

  // By place among the groups.
  private final long[] hashes;
  private final int[] slots;

  // By candidate: the row that takes its values, or NO_MATCH, and its bytes in overflow areas.
  private final int[] targets;
  private final long[] weights;

  private Probes probes = new Probes();

  // The probes whose candidates have been read, and those of the candidates that were compared
  // last.
  private int offset;
  private int size;
  private int from;
  private int to;

  private int maxSize;
  private boolean areSlots;
  private int copiedBytes;
  private boolean hasWeights;
  private boolean hasChains;
  private long bytesRead;

  CandidateRows(
      GroupFiles<? extends RowReader> files,
      int fileCount,
      ColumnValues[] keyColumns,
      RowBatch rows) {
    int capacity = rows.capacity();
    this.maxSize = capacity;
    this.files = files;
    this.groups = new FileGroups(fileCount);
    this.keyColumns = keyColumns;
    this.valueColumns = rows.columns(rows.fields());
    this.rows = rows;
    this.buffer = new RowBuffer(capacity);
    this.readers = new RowReader[Math.min(capacity, fileCount)];
    this.groupStarts = new int[readers.length];
    this.selectedEnds = new int[readers.length + 1];
    this.pendingEnds = new int[readers.length + 1];
    this.hashes = new long[capacity];
    this.slots = new int[capacity];
    this.targets = new int[capacity];
    this.weights = new long[capacity];
  }

  long bytesRead() {
    return bytesRead;
  }

  /**
   * Begins a batch, with a candidate for each probe.
   *
   * @param slotsGiven whether the probes hold slots in place of hashes
   */
  void start(Probes batch, boolean slotsGiven) {
    probes = batch;
    areSlots = slotsGiven;
    offset = 0;
    size = 0;
    to = 0;
  }

  /** Compares the next candidates with their probes, or returns false if none is left. */
  boolean matchNext() {
    if (to == size) {
      if (offset + size == probes.size) {
        return false;
      }
      readNext();
    }
    from = to;
    to = hasWeights ? Projection.endOfBatch(weights, from, size) : size;
    if (to - from < size) {
      select(from, to);
    }
    decode(true);
    probes.keys.match(probes.keyNumbers, offset, keyColumns, from, to, targets);
    return true;
  }

  /** Whether any candidate shares its hash with other rows. */
  boolean hasChains() {
    return hasChains;
  }

  /** Tells a chain, for each candidate that was compared last, which rows its probe may find. */
  void describeTo(Chains chains) {
    for (int group = 0; group < groups.count; group++) {
      SlotReader reader = (SlotReader) readers[group];
      int end = groups.placeOf(group, to);
      for (int place = groups.placeOf(group, from); place < end; place++) {
        int candidate = groups.items[place];
        if (reader == null
            || (targets[candidate] == NO_MATCH && !reader.part.metadata().hasCollisions())) {
          chains.set(candidate, 0, 0, 0);
        } else {
          int start = startOf(group, place, reader);
          int count = (int) reader.format.count().get(buffer.data, start);
          chains.set(
              candidate, slots[place], count, count > 1 ? reader.nextSlot(buffer.data, start) : 0);
        }
      }
    }
    chains.start(probes, offset, from, to);
  }

  /**
   * Fills the batch with the last matches, numbered by their probes, and returns whether there is
   * one.
   */
  boolean decodeMatches() {
    int[] probeNumbers = rows.keyNumbers;
    int count = 0;
    for (int candidate = from; candidate < to; candidate++) {
      int missed = targets[candidate] >> 31;
      targets[candidate] = count | missed;
      probeNumbers[count] = offset + candidate;
      count += 1 + missed;
    }
    if (count > 0 && valueColumns.length > 0) {
      // If all have matched, each is still its own target.
      if (count < size) {
        select(from, to);
      }
      decode(false);
    }
    rows.setSize(count);
    return count > 0;
  }

  private void readNext() {
    offset += size;
    to = 0;
    do {
      size = Math.min(probes.size - offset, maxSize);
      group();
    } while (size > maxSize);
    copiedBytes = 0;
    hasWeights = false;
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      groupStarts[group] = copiedBytes;
      if (reader != null) {
        int members = groups.bounds[group + 1] - groups.bounds[group];
        copiedBytes += members * reader.gather.stride;
        bytesRead += (long) members * reader.format.size();
        hasWeights |= reader.key.mayOverflow || reader.values.mayOverflow;
      }
    }
    buffer.size = 0;
    buffer.reserve(copiedBytes);
    files.read(groups.count, this::readGroup);
    selectUsed();
    if (hasWeights) {
      weigh();
    }
  }

  /** Groups the candidates and opens their files, whose rows may prove too wide for so many. */
  private void group() {
    groups.fill(probes.files, offset, size);
    files.open(groups);
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = files.get(groups.files[group]);
      readers[group] = reader;
      maxSize = reader == null ? maxSize : Math.min(maxSize, reader.maxRows);
    }
  }

  private void readGroup(int group) {
    RowReader reader = readers[group];
    if (reader == null) {
      return;
    }
    int first = groups.bounds[group];
    int end = groups.bounds[group + 1];
    for (int place = first; place < end; place++) {
      hashes[place] = probes.hashes[offset + groups.items[place]];
    }
    if (areSlots) {
      for (int place = first; place < end; place++) {
        slots[place] = (int) hashes[place];
      }
    } else {
      ((SlotReader) reader).locate(hashes, slots, first, end, buffer.data, groupStarts[group]);
    }
    reader.read(slots, first, end, buffer.data, groupStarts[group]);
  }

  /** Selects the candidates whose slots are used, and makes each its own target. */
  private void selectUsed() {
    int[] items = groups.items;
    byte[] data = buffer.data;
    int counts = 0;
    int selected = 0;
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      BitField field = reader == null ? BitField.NONE : reader.format.count();
      int stride = reader == null ? 0 : reader.gather.stride;
      int start = groupStarts[group];
      int end = groups.bounds[group + 1];
      for (int place = groups.bounds[group]; place < end; place++, start += stride) {
        int count = (int) field.get(data, start);
        int unused = (count - 1) >> 31;
        int candidate = items[place];
        counts |= count;
        targets[candidate] = candidate | unused;
        buffer.starts[selected] = start;
        buffer.targets[selected] = candidate;
        selected += 1 + unused;
      }
      selectedEnds[group + 1] = selected;
    }
    hasChains = counts > 1;
  }

  private void weigh() {
    Arrays.fill(weights, 0, size, 0);
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      if (reader != null) {
        reader.key.weigh(buffer, selectedEnds[group], selectedEnds[group + 1], weights);
        reader.values.weigh(buffer, selectedEnds[group], selectedEnds[group + 1], weights);
      }
    }
  }

  /** Selects, group by group, the candidates in a range that have a target. */
  private void select(int first, int end) {
    int[] items = groups.items;
    int selected = 0;
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      if (reader != null) {
        int place = groups.placeOf(group, first);
        int last = groups.placeOf(group, end);
        int stride = reader.gather.stride;
        for (int start = startOf(group, place, reader); place < last; place++, start += stride) {
          int target = targets[items[place]];
          buffer.starts[selected] = start;
          buffer.targets[selected] = target;
          selected += 1 + (target >> 31);
        }
      }
      selectedEnds[group + 1] = selected;
    }
  }

  private int startOf(int group, int place, RowReader reader) {
    return groupStarts[group] + (place - groups.bounds[group]) * reader.gather.stride;
  }

  private void decode(boolean keys) {
    ColumnValues[] columns = keys ? keyColumns : valueColumns;
    for (ColumnValues column : columns) {
      column.clearNulls();
    }
    buffer.size = copiedBytes;
    buffer.pendingCount = 0;
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      if (reader != null) {
        (keys ? reader.key : reader.values)
            .decode(buffer, selectedEnds[group], selectedEnds[group + 1]);
      }
      pendingEnds[group + 1] = buffer.pendingCount;
    }
    if (buffer.pendingCount > 0) {
      bytesRead += buffer.pendingBytes();
      files.read(groups.count, this::readOverflow);
    }
    for (int group = 0; group < groups.count; group++) {
      RowReader reader = readers[group];
      if (reader != null) {
        (keys ? reader.key : reader.values)
            .finish(buffer, selectedEnds[group], selectedEnds[group + 1]);
      }
    }
    for (ColumnValues column : columns) {
      column.data = buffer.data;
    }
  }

  private void readOverflow(int group) {
    RowReader reader = readers[group];
    if (reader != null && pendingEnds[group] < pendingEnds[group + 1]) {
      reader.area.bytes.readAll(
          buffer.pending, pendingEnds[group], pendingEnds[group + 1], buffer.data);
    }
  }
}
