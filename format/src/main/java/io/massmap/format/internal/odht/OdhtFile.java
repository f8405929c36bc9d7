package io.massmap.format.internal.odht;

import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An open odht table. Safe to share between threads. It owns its {@link Bytes}. */
public final class OdhtFile implements AutoCloseable {
  /** How many stored keys must be found for a hash to be believed. */
  private static final int SAMPLE = 64;

  private static final int SLOTS_PER_SAMPLE_READ = 1024;

  private final Bytes bytes;
  private final OdhtHeader header;
  private final @Nullable OdhtHash hash;

  private OdhtFile(Bytes bytes, OdhtHeader header, @Nullable OdhtHash hash) {
    this.bytes = bytes;
    this.header = header;
    this.hash = hash;
  }

  /** Maps a local file, and detects its hash. */
  public static OdhtFile open(Path file) throws IOException {
    return open(ResidentBytes.map(file));
  }

  /** Opens a file, and detects its hash. With none that finds its keys, it can only be scanned. */
  public static OdhtFile open(Bytes bytes) {
    return open(bytes, List.of(OdhtHash.values()));
  }

  /** Opens a file, and refuses it if this hash does not find its keys. */
  public static OdhtFile open(Bytes bytes, OdhtHash hash) {
    OdhtFile file = open(bytes, List.of(hash));
    if (file.hash == null) {
      bytes.close();
      throw new InvalidInputException(
          bytes.name(),
          "its keys are not where the hash '%s' puts them; leave the hash out to have it detected"
              .formatted(hash.label()));
    }
    return file;
  }

  private static OdhtFile open(Bytes bytes, List<OdhtHash> candidates) {
    try {
      OdhtFile unhashed = new OdhtFile(bytes, OdhtHeader.read(bytes), null);
      List<byte[]> keys = unhashed.sampleKeys();
      return candidates.stream()
          .filter(hash -> hash.suits(unhashed.header.keyWidth()))
          .map(hash -> new OdhtFile(bytes, unhashed.header, hash))
          .filter(file -> keys.isEmpty() || !file.batchGet(keys).contains(null))
          .findFirst()
          .orElse(unhashed);
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /** Returns a reader of the same file through other bytes, which reads nothing to open. */
  public OdhtFile reopen(Bytes sameFile) {
    return new OdhtFile(sameFile, header, hash);
  }

  public OdhtHeader header() {
    return header;
  }

  public Optional<OdhtHash> hash() {
    return Optional.ofNullable(hash);
  }

  public byte @Nullable [] get(byte[] key) {
    return batchGet(List.of(key)).get(0);
  }

  /** Returns the value of each key, or null for one that is absent. */
  public List<byte @Nullable []> batchGet(List<byte[]> keys) {
    int width = header.keyWidth();
    ByteBuffer packed = ByteBuffer.allocate(Math.multiplyExact(keys.size(), width));
    for (byte[] key : keys) {
      if (key.length != width) {
        throw new InvalidInputException(
            "key " + HexFormat.of().formatHex(key),
            "it has %d bytes, and those of %s have %d".formatted(key.length, bytes.name(), width));
      }
      packed.put(key);
    }
    OdhtLookup lookup = new OdhtLookup(header, keys.size());
    byte[][] values = new byte[keys.size()][];
    for (int found = lookup.find(this, packed.array(), keys.size()) - 1; found >= 0; found--) {
      int end = (found + 1) * header.entryWidth();
      values[lookup.keyNumber(found)] =
          Arrays.copyOfRange(lookup.entries(), end - header.valueWidth(), end);
    }
    return Arrays.asList(values);
  }

  /**
   * Copies the entries in some slots to the start of {@code target}, back to back, and returns how
   * many there are. The target must have room for an entry in every slot.
   */
  public int scan(long firstSlot, int slots, byte[] target) {
    Objects.checkFromIndexSize(firstSlot, slots, header.slots());
    int width = header.entryWidth();
    byte[] controls = new byte[slots];
    bytes.read(header.controlPosition(firstSlot), controls, 0, slots);
    bytes.read(header.entryPosition(firstSlot), target, 0, slots * width);
    int count = 0;
    for (int slot = 0; slot < slots; slot++) {
      if (controls[slot] >= 0) {
        System.arraycopy(target, slot * width, target, count++ * width, width);
      }
    }
    return count;
  }

  @Override
  public void close() {
    bytes.close();
  }

  Bytes bytes() {
    return bytes;
  }

  OdhtHash lookupHash() {
    if (hash == null) {
      throw new UnsupportedFormatException(
          "No key can be looked up in %s, because neither fx nor unhash finds its keys. Its entries can still be scanned."
              .formatted(bytes.name()));
    }
    return hash;
  }

  private List<byte[]> sampleKeys() {
    List<byte[]> keys = new ArrayList<>();
    int step = (int) Math.min(SLOTS_PER_SAMPLE_READ, header.slots());
    byte[] entries = new byte[step * header.entryWidth()];
    long found = 0;
    long slot = 0;
    for (; slot < header.slots() && found < SAMPLE; slot += step) {
      int count = scan(slot, step, entries);
      found += count;
      for (int i = 0; i < count && keys.size() < SAMPLE; i++) {
        int start = i * header.entryWidth();
        keys.add(Arrays.copyOfRange(entries, start, start + header.keyWidth()));
      }
    }
    if (slot == header.slots() && found != header.entries()) {
      throw new DamagedFileException(
          bytes.name(),
          "it has %d entries, and its header says %d".formatted(found, header.entries()));
    }
    return keys;
  }
}
