package io.massmap.format.internal.part.range;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.part.packed.encoding.BitField;

/** A perfect hash from a key's hash to its rows. Immutable. */
final class KeyDirectory {
  /** Whether rows with different keys share a hash. */
  final boolean hasCollisions;

  private final Bytes file;
  private final int rows;
  private final PerfectHash hash;
  private final KeyFormat format;
  private final long slots;
  private final long pilots;

  KeyDirectory(Bytes file, JsonObject map, int rows) {
    this.file = file;
    this.rows = rows;
    this.hash = PerfectHash.read(map);
    this.format = KeyFormat.read(map);
    this.slots = map.number("offset");
    this.pilots = map.number("pilots");
    this.hasCollisions = map.get("collisions", Boolean.class);
    if (!hash.isValid() || Math.max(hash.slots(), hash.groups()) > Integer.MAX_VALUE) {
      throw JsonObject.invalid("keys");
    }
    file.checkRange(slots, hash.slots() * format.size() + Long.BYTES);
    file.checkRange(pilots, hash.groups() * PerfectHash.PILOT_BYTES + Long.BYTES);
  }

  /**
   * Reads the hash of each place in {@code [from, to)} from the cursors' words. Sets its first and
   * last row, and puts it at the last row with a null start, or just before the first. A hash with
   * no row gets an empty run.
   */
  void find(IndexPages pages, Cursors cursors, int from, int to) {
    long[] words = cursors.words;
    long[] signatures = cursors.targets;
    for (int i = from; i < to; i++) {
      signatures[i] = PerfectHash.signature(words[i], hash.seed());
      words[i] = pilots + hash.group(signatures[i]) * PerfectHash.PILOT_BYTES;
    }
    pages.getAll(words, from, to, pilots);
    for (int i = from; i < to; i++) {
      cursors.high[i] = (int) hash.slot(signatures[i], (int) words[i] & 0xffff);
      words[i] = slots + (long) cursors.high[i] * format.size();
    }
    pages.getAll(words, from, to, IndexPages.NEVER);
    long fingerprint = format.fingerprint().mask();

    read(pages, cursors, format.first(), cursors.first, from, to);
    read(pages, cursors, format.count(), cursors.last, from, to);
    read(pages, cursors, format.nulls(), cursors.at, from, to);
    int signs = 0;
    for (int i = from; i < to; i++) {
      int first = cursors.first[i];
      int count = cursors.last[i];
      int nulls = cursors.at[i];
      signs |= (rows - count - first) | (count - nulls) | (rows - count);
      int isPresent = (int) ((((words[i] ^ signatures[i]) & fingerprint) - 1) >> 63);
      cursors.at[i] = first - 1 + (nulls & isPresent);
      cursors.last[i] = first - 1 + (count & isPresent);
    }
    if (signs < 0) {
      throw new DamagedFileException(file.name(), "a key points past the last row");
    }
  }

  /** Most fields are in the word of the slot that has been read. */
  private void read(
      IndexPages pages, Cursors cursors, BitField field, int[] target, int from, int to) {
    if (field.offset() + field.width() <= Long.SIZE) {
      long mask = field.mask();
      for (int i = from; i < to; i++) {
        target[i] = (int) (cursors.words[i] >>> field.offset() & mask);
      }
    } else {
      for (int i = from; i < to; i++) {
        target[i] = (int) pages.get(slots + (long) cursors.high[i] * format.size(), field);
      }
    }
  }
}
