package io.massmap.format.internal.store;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.OptionalLong;

/**
 * A file as its table lists it: what it must hold, and how to read it. Two that are equal stand for
 * the same bytes, read in the same way.
 *
 * @param <T> its reader, which must be safe to share between threads
 */
public interface StoredFile<T> extends Serializable {
  /** The file's name in its folder. */
  String name();

  long length();

  /** 64 hex digits that name the content. */
  String digest();

  /** How many leading bytes {@link #digest} is the SHA-256 of; none if it is only a name. */
  OptionalLong digestedLength();

  /** Returns a reader of bytes that have the right length, or refuses them as another file's. */
  T read(Bytes bytes, Folder folder);

  /** As {@link #read}, but sharing whatever an earlier reader has fetched and decoded. */
  T readAgain(Bytes bytes, T earlier);

  /** About how much heap a reader by ranges keeps. By default, a directory and checksums. */
  default long heapBytes() {
    return length() / 80;
  }

  /** Fails if the file is one that may be replaced, and has been. */
  default void checkUnchanged(Folder folder) {}

  /** Opens the file's bytes in the fastest way, which for a local file is to map them. */
  default Bytes bytes(Folder folder) {
    return checked(folder, folder::map);
  }

  /** Opens the file's bytes without mapping them. */
  default RangedBytes rangedBytes(Folder folder) {
    return checked(folder, folder::open);
  }

  /** The error for a file that a table lists, and that is not there. */
  static DamagedFileException missing(String location, IOException cause) {
    return new DamagedFileException(
        location, "the table lists it, but it is missing; this version may have expired", cause);
  }

  /** One of a folder's ways to open a file. */
  interface Opener<B extends Bytes> {
    B open(String name) throws IOException;
  }

  private <B extends Bytes> B checked(Folder folder, Opener<B> opener) {
    String location = folder.locationOf(name());
    B bytes;
    try {
      bytes = opener.open(name());
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw missing(location, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open " + location, e);
    }
    try {
      checkUnchanged(folder);
      if (bytes.length() != length()) {
        throw new DamagedFileException(
            location, "it has %d bytes, and the table says %d".formatted(bytes.length(), length()));
      }
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
    return bytes;
  }
}
