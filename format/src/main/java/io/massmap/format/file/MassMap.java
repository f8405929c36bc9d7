package io.massmap.format.file;

import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.ResidentBytes;
import io.massmap.format.key.KeyBatch;
import io.massmap.format.key.KeyHash;
import io.massmap.format.key.KeyHasher;
import io.massmap.format.key.KeyType;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.format.msgpack.MessagePackReader;
import io.massmap.format.msgpack.PlainValues;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
public final class MassMap implements AutoCloseable {
  private static final int USUAL_INFO_SIZE = 1 << 10;
  private static final int MAX_INFO_SIZE = 16 << 20;

  /** Enough keys to overlap their misses, and few enough that each call's buffers stay in cache. */
  private static final int BATCH_SIZE = 128;

  private final Bytes bytes;
  private final Header header;
  private final FileInfo info;
  private final long directoryOffset;
  private final @Nullable String digest;
  private final @Nullable KeyType keyType;
  private final @Nullable KeyHash hash;
  private final @Nullable PerfectHashIndex index;
  private volatile @Nullable Directory directory;

  private MassMap(Bytes file, @Nullable KeyHash pluggedIn) {
    Footer footer = Footer.read(file).orElse(null);
    if (footer != null && file instanceof ResidentBytes resident) {
      VerifiedOnce verified = new VerifiedOnce(resident, footer);
      bytes = verified;
      index = new PerfectHashIndex(verified, footer);
    } else {
      bytes = footer == null ? file : new VerifiedEachRead(file, footer);
      index = null;
    }
    digest = footer == null ? null : footer.digest();
    header = Header.read(bytes);
    if (footer == null) {
      refuseCutTail(bytes, header);
    }
    MessagePackReader in = new MessagePackReader();
    info = readInfo(bytes, header, in);
    directoryOffset = header.metadataOffset() + in.position();
    keyType = KeyType.parse(info.keyType()).orElse(null);
    hash =
        pluggedIn != null && isHashOf(info, pluggedIn)
            ? pluggedIn
            : KeyHash.builtIn(info.hashName(), info.hashParameters()).orElse(null);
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

  /** With the right name and another seed, every key would seem to be absent. */
  private static boolean isHashOf(FileInfo info, KeyHash hash) {
    Object recorded = Objects.requireNonNullElse(info.hashParameters(), Map.of());
    return hash.name().equals(info.hashName())
        && Arrays.equals(PlainValues.encode(hash.parameters()), PlainValues.encode(recorded));
  }

  private static void refuseCutTail(Bytes bytes, Header header) {
    int length = (int) Math.min(Footer.MAGIC.length, bytes.length() - header.metadataEnd());
    ByteBuffer magic = ByteBuffer.wrap(Footer.MAGIC, 0, length);
    if (length > 0 && bytes.slice(header.metadataEnd(), length).equals(magic)) {
      throw new DamagedFileException(
          bytes.name(), "its tail has no footer, as if it was cut short");
    }
  }

  /** The length of the info is not stored, so a read that proves too short is made longer. */
  private static FileInfo readInfo(Bytes bytes, Header header, MessagePackReader in) {
    long most = Math.min(header.metadataLength(), MAX_INFO_SIZE);
    for (long size = USUAL_INFO_SIZE; ; size *= 16) {
      byte[] start = new byte[(int) Math.min(size, most)];
      bytes.read(header.metadataOffset(), start, 0, start.length);
      try {
        return FileInfo.read(in.pointTo(start, 0), bytes.name());
      } catch (MessagePackException e) {
        if (size >= most) {
          throw new DamagedFileException(bytes.name(), "in its metadata, " + e.getMessage(), e);
        }
      }
    }
  }

  public FileInfo info() {
    return info;
  }

  /** The content digest that the tail records, in hex; empty for a file with no tail. */
  public Optional<String> digest() {
    return Optional.ofNullable(digest);
  }

  /** Returns the value of the first entry with this key, or null if there is none. */
  public byte @Nullable [] get(Object key) {
    KeyBatch keys = encode(key);
    Locator locator = locator();
    Locator.Span span = locator.locate(hashOf(keys));
    if (span.length() == 0) {
      return null;
    }
    if (!locator.hasSingleEntrySpans() || span.length() > Lookup.MAX_GATHERED_SPAN) {
      return firstValue(span, keys);
    }
    byte[] entry = new byte[(int) span.length()];
    bytes.read(span.offset(), entry, 0, entry.length);
    int valueStart = keys.match(0, entry, 1, entry.length);
    return valueStart == KeyBatch.NO_MATCH
        ? null
        : Arrays.copyOfRange(entry, valueStart, entry.length);
  }

  private byte @Nullable [] firstValue(Locator.Span span, KeyBatch keys) {
    EntryReader reader = EntryReader.ofSpan(bytes, span.offset(), span.length());
    Entries entry = new Entries(1);
    while (reader.next(entry)) {
      if (keys.match(0, entry.data(), entry.keyStart(0), entry.end(0)) != KeyBatch.NO_MATCH) {
        return entry.copyValue(0);
      }
    }
    return null;
  }

  /** Returns what {@link #get} would for each key, in the order of the keys, but faster. */
  public List<byte @Nullable []> batchGet(List<?> keys) {
    byte[][] values = new byte[keys.size()][];
    Lookup lookup = newLookup();
    KeyType type = keyType();
    KeyBatch batch = KeyBatch.of(type);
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
  public Lookup newLookup() {
    return new Lookup(keyType(), hash(), 1, part -> this);
  }

  /** The bucket in which a key would be. */
  public int bucketOf(Object key) {
    return Directory.bucketOf(hashOf(encode(key)), info.buckets());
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

  /** Threads that race here decode equal directories, and one of those stays. */
  private Directory directory() {
    Directory decoded = directory;
    if (decoded == null) {
      try {
        decoded = Directory.read(bytes, header, info, directoryOffset);
      } catch (MessagePackException e) {
        throw new DamagedFileException(bytes.name(), "in its directory, " + e.getMessage(), e);
      }
      directory = decoded;
    }
    return decoded;
  }

  private KeyBatch encode(Object key) {
    KeyBatch one = KeyBatch.of(keyType());
    one.add(keyType(), key);
    return one;
  }

  private long hashOf(KeyBatch oneKey) {
    long[] hashes = new long[1];
    oneKey.hash(new KeyHasher(keyType(), hash(), 1), hashes, new int[1]);
    return hashes[0];
  }

  private KeyType keyType() {
    if (keyType == null) {
      throw cannotLookUp("keys of type " + info.keyType());
    }
    return keyType;
  }

  private KeyHash hash() {
    if (hash == null) {
      throw cannotLookUp("the hash '" + info.hashName() + "'");
    }
    return hash;
  }

  private UnsupportedFormatException cannotLookUp(String feature) {
    return new UnsupportedFormatException(
        "%s has %s, with which keys cannot be looked up here. Its entries can still be scanned."
            .formatted(bytes.name(), feature));
  }
}
