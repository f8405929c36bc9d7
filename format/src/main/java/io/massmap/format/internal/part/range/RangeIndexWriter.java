package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.SortSpace;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the whole index of a file. Call {@link #observe} for each batch; then, if it {@link
 * #needsRanks}, {@link #observeRanks} for each; then {@link #choose}, {@link #write} for each, and
 * {@link #finish}.
 */
final class RangeIndexWriter implements Closeable {
  private final IntervalWriter intervals;
  private final KeyDirectoryWriter keys;

  /** Null if the bounds are numbers. */
  private final @Nullable BoundDictionaryWriter dictionary;

  private @Nullable RecordCursor ranks;

  RangeIndexWriter(Schema schema, long atMost, SortSpace space) {
    this.intervals = new IntervalWriter(space);
    this.keys = new KeyDirectoryWriter(atMost, space);
    this.dictionary = schema.rangeType().isNumber() ? null : new BoundDictionaryWriter(space);
  }

  void observe(Intervals batch) throws IOException {
    keys.observe(batch);
    if (dictionary == null) {
      intervals.observe(batch);
    } else {
      dictionary.observe(batch);
    }
  }

  boolean needsRanks() {
    return dictionary != null;
  }

  void observeRanks(Intervals batch) throws IOException {
    if (ranks == null) {
      Objects.requireNonNull(dictionary).rank();
      ranks = dictionary.ranks();
    }
    BoundDictionaryWriter.apply(ranks, batch);
    intervals.observe(batch);
  }

  void choose(long seed) throws IOException {
    keys.choose(seed);
    intervals.choose();
    ranks = dictionary == null ? null : dictionary.ranks();
  }

  void write(Intervals batch) throws IOException {
    if (ranks != null) {
      BoundDictionaryWriter.apply(ranks, batch);
    }
    keys.write(batch);
    intervals.write(batch);
  }

  /** Writes the areas, and describes them in a file's metadata. */
  void finish(ChecksummedOutput out, boolean hasCollisions, Map<String, Object> metadata)
      throws IOException {
    metadata.put("intervals", intervals.finish(out));
    metadata.put("keys", keys.finish(out, hasCollisions));
    if (dictionary != null) {
      metadata.put("bounds", dictionary.finish(out));
    }
  }

  @Override
  public void close() throws IOException {
    try (intervals;
        keys) {
      if (dictionary != null) {
        dictionary.close();
      }
    }
  }
}
