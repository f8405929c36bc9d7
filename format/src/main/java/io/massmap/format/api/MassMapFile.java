package io.massmap.format.api;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.part.rowwise.MassMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One local massmap file, mapped, whose values stay encoded. It is the fastest way to look up, for
 * a program that decodes MessagePack itself. Safe to share between threads.
 */
public final class MassMapFile implements AutoCloseable {
  private final MassMap map;

  private MassMapFile(MassMap map) {
    this.map = map;
  }

  /** Opens a file that the Rust crate, the command line or {@link MassMapWriter} wrote. */
  public static MassMapFile open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InvalidInputException(
          file.toString(), "it is a folder; open a table with LookupTable");
    }
    return new MassMapFile(MassMap.open(file));
  }

  /** Returns the number of entries. */
  public long size() {
    return map.info().entries();
  }

  /**
   * Returns the MessagePack of the first value with this key, or null if there is none.
   *
   * @param key as {@link MassMapWriter#add} takes it
   * @throws InvalidInputException if the key is null, or does not have the file's key type
   */
  public byte @Nullable [] get(Object key) {
    return map.get(key);
  }

  /** Returns what {@link #get} would for each key, in the order of the keys, but much faster. */
  public List<byte @Nullable []> batchGet(List<?> keys) {
    return map.batchGet(keys);
  }

  /** Closes the file. Lookups may still succeed until the garbage collector unmaps it. */
  @Override
  public void close() {
    map.close();
  }
}
