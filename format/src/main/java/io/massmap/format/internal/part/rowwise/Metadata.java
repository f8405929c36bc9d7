package io.massmap.format.internal.part.rowwise;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import org.jspecify.annotations.Nullable;

/** A file's header and metadata, which all its readers can share, on any thread. */
final class Metadata {
  private static final int USUAL_INFO_SIZE = 1 << 10;

  private final Header header;
  private final FileInfo info;
  private final long directoryOffset;
  private volatile @Nullable Directory directory;

  /** Reads all but the directory, which grows with the file. */
  Metadata(Bytes bytes, Header header) {
    MessagePackReader in = new MessagePackReader();
    this.header = header;
    FileInfo stored = readInfo(bytes, header, in);
    this.directoryOffset = header.metadataOffset() + in.position();
    if (stored.occupiedBuckets() == FileInfo.UNCOUNTED) {

      Directory decoded = readDirectory(bytes, header, stored, directoryOffset);
      BucketSizes sizes = new BucketSizes(stored.buckets());
      decoded.copyTo(sizes);
      this.directory = decoded;
      this.info = sizes.describe(stored.hashName(), stored.hashParameters(), "", "");
    } else {
      this.info = stored;
    }
  }

  Header header() {
    return header;
  }

  FileInfo info() {
    return info;
  }

  /** Threads that race here decode equal directories, and one of those stays. */
  Directory directory(Bytes bytes) {
    Directory decoded = directory;
    if (decoded == null) {
      decoded = readDirectory(bytes, header, info, directoryOffset);
      directory = decoded;
    }
    return decoded;
  }

  private static Directory readDirectory(Bytes bytes, Header header, FileInfo info, long offset) {
    try {
      return Directory.read(bytes, header, info, offset);
    } catch (MessagePackException e) {
      throw new DamagedFileException(bytes.name(), "in its directory, " + e.getMessage(), e);
    }
  }

  /** The length of the info is not stored, so a read that proves too short is made longer. */
  private static FileInfo readInfo(Bytes bytes, Header header, MessagePackReader in) {
    long most = Math.min(header.metadataLength(), Limits.MAX_INFO_SIZE);
    for (long size = USUAL_INFO_SIZE; ; size *= 32) {
      byte[] start = new byte[(int) Math.min(size, most)];
      bytes.read(header.metadataOffset(), start, 0, start.length);
      try {
        return FileInfo.read(in.pointTo(start, 0));
      } catch (MessagePackException e) {
        if (size >= most) {
          String where =
              most < header.metadataLength()
                  ? "the 1 MiB that its metadata may take"
                  : "its metadata";
          throw new DamagedFileException(bytes.name(), "in " + where + ", " + e.getMessage(), e);
        }
      }
    }
  }
}
