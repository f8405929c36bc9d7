package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.sort.RecordCursor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;

/** Writes sorted entries as a file, front to back, in two passes: one to measure, one to write. */
final class FileWriter {
  private final BuildOptions options;
  private final int buckets;
  private final BucketSizes sizes;

  /** Entries in the order of the file, the same on every pass. */
  interface Source {
    RecordCursor open() throws IOException;
  }

  FileWriter(BuildOptions options, int buckets) {
    this.options = options;
    this.buckets = buckets;
    this.sizes = new BucketSizes(buckets);
  }

  WrittenFile write(Source entries, OutputStream target) throws IOException {
    long seed = measure(entries.open());
    sizes.checkLimit(options.bucketSizeLimit);
    FileInfo info =
        sizes.describe(
            options.hash.name(),
            options.hash.parameters(),
            options.keyType.rustName(),
            options.valueType);
    MessagePackWriter metadata = new MessagePackWriter();
    info.write(metadata);
    Limits.check("metadata", metadata.size(), Limits.MAX_INFO_SIZE, "shorten the type names");
    sizes.writeDirectory(metadata);
    Header header = new Header(Header.SIZE + sizes.totalSize(), metadata.size());

    ChecksummedOutput out = new ChecksummedOutput(target, options.blockBits, header.metadataEnd());
    try (IndexWriter index = new IndexWriter(seed, options)) {
      out.write(header.toBytes());
      writeBuckets(entries.open(), out, index);
      if (out.position() != header.metadataOffset()) {
        throw new IllegalStateException("The order for duplicates gave two different results");
      }
      out.write(metadata.buffer(), 0, metadata.size());
      out.write(Footer.MAGIC);
      long slotsOffset = out.position();
      IndexShape shape = index.writeTo(out, header.metadataOffset());
      long checksumsOffset = out.position();
      out.writeUnchecked(out.finishBlocks());
      String digest = out.finishDigest();
      boolean single = index.spans() == info.entries();
      Footer footer =
          new Footer(shape, single, slotsOffset, checksumsOffset, options.blockBits, digest);
      target.write(footer.toBytes());
      return new WrittenFile(out.position() + Footer.SIZE, info.entries(), buckets, digest);
    }
  }

  /**
   * Sizes the buckets, and returns the index's seed. That is a digest of all the hashes, so no one
   * can choose keys that crowd one group or shard of the index.
   */
  private long measure(RecordCursor entries) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    ByteBuffer hashes = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);
    while (entries.next()) {
      sizes.add(
          Directory.bucketOf(entries.hash(), buckets), 1L + entries.end() - entries.keyStart());
      if (!hashes.putLong(entries.hash()).hasRemaining()) {
        digest.update(hashes.flip());
        hashes.clear();
      }
    }
    digest.update(hashes.flip());
    return Words.getLong(digest.digest(), 0);
  }

  private void writeBuckets(RecordCursor entries, ChecksummedOutput out, IndexWriter index)
      throws IOException {
    MessagePackWriter bucketHeader = new MessagePackWriter();
    int current = -1;
    while (entries.next()) {
      int bucket = Directory.bucketOf(entries.hash(), buckets);
      if (bucket != current) {
        current = bucket;
        bucketHeader.clear();
        bucketHeader.writeArrayHeader(sizes.count(bucket));
        out.write(bucketHeader.buffer(), 0, bucketHeader.size());
      }
      long start = out.position();
      out.write(Entries.MARKER);
      out.write(entries.data(), entries.keyStart(), entries.end() - entries.keyStart());
      index.add(entries.hash(), start, out.position());
    }
  }
}
