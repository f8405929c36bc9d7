package io.massmap.format.file;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Limits;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.format.msgpack.MessagePackReader;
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
    this.info = readInfo(bytes, header, in);
    this.directoryOffset = header.metadataOffset() + in.position();
  }

  FileInfo info() {
    return info;
  }

  /** Threads that race here decode equal directories, and one of those stays. */
  Directory directory(Bytes bytes) {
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

  /** The length of the info is not stored, so a read that proves too short is made longer. */
  private static FileInfo readInfo(Bytes bytes, Header header, MessagePackReader in) {
    long most = Math.min(header.metadataLength(), Limits.MAX_INFO_SIZE);
    for (long size = USUAL_INFO_SIZE; ; size *= 32) {
      byte[] start = new byte[(int) Math.min(size, most)];
      bytes.read(header.metadataOffset(), start, 0, start.length);
      try {
        return FileInfo.read(in.pointTo(start, 0), bytes.name());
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
