package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The folder of a table, on whatever file system. Names are relative to it, with {@code /} between
 * their steps. Safe to share between threads.
 */
public interface Folder {
  /** The full location, for messages. */
  String location();

  default String locationOf(String name) {
    String folder = location();
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  /** The folder above, by this one's path; none at the root of the file system. */
  Optional<Folder> parent();

  Folder subfolder(String name);

  /** The same folder under a path with no symbolic links. It need not exist. */
  Folder resolved() throws IOException;

  boolean exists() throws IOException;

  /** The names directly in a subfolder ({@code ""} for this one); none if it does not exist. */
  List<String> list(String subfolder) throws IOException;

  /** As {@link #list}, but with what each name is. */
  List<FolderEntry> children(String subfolder) throws IOException;

  /** Opens a file for reads by position. */
  RangedBytes open(String name) throws IOException;

  /** Maps a file if it is local, and otherwise opens it. */
  default Bytes map(String name) throws IOException {
    return open(name);
  }

  FileStamp stamp(String name) throws IOException;

  /** When a file was last written, by the file system's clock. */
  Instant modified(String name) throws IOException;

  /** Gives this folder another's file under the same name: by a hard link, or else as a copy. */
  default void copy(Folder from, String name) throws IOException {
    try (Bytes source = from.open(name);
        OutputStream out = create(name)) {
      source.stream(0, source.length(), (buffer, length) -> out.write(buffer, 0, length));
    }
  }

  /**
   * Creates a file that does not exist yet, and its folders, even if another process is removing
   * empty ones. It is durable once the stream is closed.
   */
  OutputStream create(String name) throws IOException;

  /**
   * Gives a finished file a second name, atomically, unless that name is taken. The first name may
   * or may not remain.
   *
   * @return false if the name was taken, which a request that was sent twice does by itself
   */
  boolean publish(String from, String to) throws IOException;

  /**
   * Renames a finished file onto a name that may be taken; atomically, on a local disk and HDFS.
   */
  void replace(String from, String to) throws IOException;

  /** Whether {@link #publish} is sure to refuse a name that another process takes meanwhile. */
  boolean publishesAtomically() throws IOException;

  /** Deletes a file if it exists. */
  void delete(String name) throws IOException;

  /**
   * Removes a subfolder ({@code ""} for this one) if it is empty. A file that is being created in
   * it, and a symbolic link, always stay.
   */
  void deleteIfEmpty(String subfolder) throws IOException;
}
