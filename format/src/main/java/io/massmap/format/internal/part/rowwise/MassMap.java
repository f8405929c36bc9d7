package io.massmap.format.internal.part.rowwise;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An open massmap file, with or without a tail. Safe to share between threads. It owns its {@link
 * Bytes}, and opening decodes nothing that grows with the file.
 *
 * <p>Keys are plain Java values, as {@link KeyType} describes. Values come back as their
 * MessagePack bytes, which {@link PlainValues} or any MessagePack library decodes.
 */
public final class MassMap implements Part {

  /** Enough keys to overlap their misses, and few enough that each call's buffers stay in cache. */
  private static final int BATCH_SIZE = 128;

  private final Bytes bytes;
  private final Metadata metadata;
  private final FileInfo info;
  private final @Nullable Footer footer;
  private final @Nullable BlockChecksums checksums;
  private final @Nullable KeyHash pluggedIn;
  private final @Nullable PerfectHashIndex index;

  /** Threads that race to work this out get equal results. */
  private @Nullable Addressing addressing;

  private @Nullable IntegerIndex integers;

  private MassMap(Bytes file, @Nullable KeyHash pluggedIn) {
    footer = Footer.read(file).orElse(null);
    checksums = footer == null ? null : footer.readChecksums(file);
    bytes = checksums == null ? file : checksums.protect(file);
    index = PerfectHashIndex.of(bytes, footer);
    Header header = Header.read(bytes);
    if (footer == null) {
      refuseCutTail(bytes, header);
    }
    metadata = new Metadata(bytes, header);
    info = metadata.info();
    this.pluggedIn = pluggedIn;
  }

  private MassMap(Bytes file, MassMap earlier) {
    footer = earlier.footer;
    checksums = earlier.checksums;
    bytes = checksums == null ? file : checksums.protect(file);
    index = PerfectHashIndex.of(bytes, footer);
    metadata = earlier.metadata;
    info = earlier.info;
    pluggedIn = earlier.pluggedIn;
    addressing = earlier.addressing;
  }

  /** Maps a local file. */
  public static MassMap open(Path file) throws IOException {
    return open(ResidentBytes.map(file));
  }

  public static MassMap open(Bytes bytes) {
    return open(bytes, null);
  }

  /** Opens a file that may name {@code hash}, as well as one of the built-in hashes. */
  public static MassMap open(Bytes bytes, @Nullable KeyHash hash) {
    try {
      return new MassMap(bytes, hash);
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  public static boolean isAtStartOf(Bytes bytes) {
    return Header.isAtStartOf(bytes);
  }

  private static void refuseCutTail(Bytes bytes, Header header) {
    int length = (int) Math.min(Footer.MAGIC.length, bytes.length() - header.metadataEnd());
    ByteBuffer magic = ByteBuffer.wrap(Footer.MAGIC, 0, length);
    if (length > 0 && bytes.slice(header.metadataEnd(), length).equals(magic)) {
      throw new DamagedFileException(
          bytes.name(), "its tail has no footer, so it may be truncated");
    }
  }

  @Override
  public MassMap reopen(Bytes sameFile) {
    return new MassMap(sameFile, this);
  }

  @Override
  public long rows() {
    return info.entries();
  }

  @Override
  public int positions() {
    return info.buckets();
  }

  @Override
  public boolean isResident() {
    return bytes.isResident();
  }

  @Override
  public RowStream scan(int from, int to, RowBatch rows) {
    return scan(from, to, FileSchemas.PRESENT, rows);
  }

  @Override
  public RowStream scan(int from, int to, FileSchemas written, RowBatch rows) {
    return new DecodedEntries(entries(from, to), rows, written, bytes.name());
  }

  @Override
  public List<Problem> checkRows(Schema schema, KeyHasher hasher, int part) {
    return FileCheck.ofEntries(this, hasher, part);
  }

  public FileInfo info() {
    return info;
  }

  /** Empty for a file with no tail. */
  @Override
  public Optional<String> digest() {
    return Optional.ofNullable(footer).map(Footer::digest);
  }

  /**
   * The type of the keys, if it is one whose hashing is known. For a file that names none it comes
   * from the stored keys, and if those hold integers, every one of them is read.
   */
  public Optional<KeyType> keyType() {
    return Optional.ofNullable(addressing().keyType());
  }

  /** Why this file can only be scanned, if that is so. */
  public Optional<String> whyNoLookup() {
    return Optional.ofNullable(addressing().obstacle());
  }

  /** Returns the value of the first entry with this key, or null if there is none. */
  public byte @Nullable [] get(Object key) {
    IntegerIndex direct = integers;
    if (direct != null
        && PlainValues.isPrimitiveInteger(key)
        && direct.canHold(((Number) key).longValue())) {
      return direct.get(((Number) key).longValue());
    }
    return getEncoded(key);
  }

  private byte @Nullable [] getEncoded(Object key) {
    SingleKey single = SingleKey.of(lookupType(), hash(), key);
    Locator locator = locator();
    Locator.Span span = locator.locate(single.hash());
    if (span.length() == 0) {
      return null;
    }
    if (span.length() > Lookup.MAX_GATHERED_SPAN) {
      return firstValue(span, single);
    }
    int length = (int) span.length();
    byte[] entries = single.roomFor(length);
    bytes.read(span.offset(), entries, 0, length);
    try {
      for (int at = 0; at < length; ) {
        int end = locator.hasSingleEntrySpans() ? length : Entries.endOf(entries, at, length);
        int valueStart = single.match(entries, at + 1, end);
        if (valueStart != KeyBatch.NO_MATCH) {
          return Arrays.copyOfRange(entries, valueStart, end);
        }
        at = end;
      }
      return null;
    } catch (MessagePackException e) {
      throw Entries.damage(bytes, span.offset(), e);
    }
  }

  private byte @Nullable [] firstValue(Locator.Span span, SingleKey single) {
    EntryReader reader = EntryReader.ofSpan(bytes, span.offset(), span.length());
    Entries entry = new Entries(1);
    while (reader.next(entry)) {
      if (single.match(entry.data(), entry.keyStart(0), entry.end(0)) != KeyBatch.NO_MATCH) {
        return entry.copyValue(0);
      }
    }
    return null;
  }

  /** Returns what {@link #get} would for each key, in the order of the keys, but faster. */
  public List<byte @Nullable []> batchGet(List<?> keys) {
    byte[][] values = new byte[keys.size()][];
    BatchLookup lookup =
        new RoutedLookup(newHasher(), new Lookup(1, part -> this).wantingOneEntry());
    KeyType type = lookupType();
    KeyBuffer batch = KeyBuffer.of(type);
    Entries found = new Entries(Math.max(1, Math.min(BATCH_SIZE, keys.size())));
    for (int from = 0; from < keys.size(); from += BATCH_SIZE) {
      batch.clear();
      for (Object key : keys.subList(from, Math.min(from + BATCH_SIZE, keys.size()))) {
        batch.add(type, key);
      }
      lookup.start(batch);
      while (lookup.next(found)) {
        for (int i = 0; i < found.size(); i++) {
          if (values[from + found.keyNumber(i)] == null) {
            values[from + found.keyNumber(i)] = found.copyValue(i);
          }
        }
        lookup.skipRestOf(found.keyNumber(found.size() - 1));
      }
    }
    return Arrays.asList(values);
  }

  /** Returns a lookup for one thread, which finds duplicates too and allocates nothing per key. */
  public BatchLookup newLookup() {
    return new RoutedLookup(newHasher(), new Lookup(1, part -> this));
  }

  /** The number of entries in a bucket. */
  public long entriesIn(int bucket) {
    return directory().entries(bucket, bucket + 1);
  }

  public long metadataOffset() {
    return metadata.header().metadataOffset();
  }

  public long metadataLength() {
    return metadata.header().metadataLength();
  }

  /** The bucket in which a key would be. */
  public int bucketOf(Object key) {
    return Directory.bucketOf(SingleKey.of(lookupType(), hash(), key).hash(), info.buckets());
  }

  /** Reads every entry, bucket by bucket. */
  public EntryReader entries() {
    return entries(0, info.buckets());
  }

  /** Reads the entries of the buckets in {@code [from, to)}. */
  public EntryReader entries(int fromBucket, int toBucket) {
    Objects.checkFromToIndex(fromBucket, toBucket, info.buckets());
    return EntryReader.ofBuckets(bytes, directory(), fromBucket, toBucket);
  }

  @Override
  public void close() {
    bytes.close();
  }

  Bytes bytes() {
    return bytes;
  }

  Locator locator() {
    return index != null ? index : directory();
  }

  Directory directory() {
    return metadata.directory(bytes);
  }

  KeyHasher newHasher() {
    return new KeyHasher(lookupType(), hash(), 1);
  }

  private KeyType lookupType() {
    Addressing found = addressing();
    if (found.obstacle() != null) {
      throw new UnsupportedFormatException(
          "No key can be looked up in %s, because %s. Its entries can still be scanned."
              .formatted(bytes.name(), found.obstacle()));
    }
    return Objects.requireNonNull(found.keyType());
  }

  /** Only after {@link #lookupType}. */
  private KeyHash hash() {
    return Objects.requireNonNull(addressing().hash());
  }

  private Addressing addressing() {
    Addressing found = addressing;
    if (found == null) {
      found = Addressing.of(this, pluggedIn);
      integers = IntegerIndex.of(index, found);
      addressing = found;
    }
    return found;
  }
}
