package io.massmap.format.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.Sha256;
import io.massmap.format.file.FileCheck;
import io.massmap.format.file.MassMap;
import io.massmap.format.file.MassMapBuilder;
import io.massmap.format.file.WrittenFile;
import io.massmap.format.store.Folder;
import io.massmap.format.store.StoredFile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The file that holds one part of a table. A part with no rows has none.
 *
 * @param name the file's name in the table's folder
 * @param digest the SHA-256 of the file without its footer, in hex
 */
public record PartFile(int part, String name, long length, long rows, int buckets, String digest)
    implements StoredFile<MassMap> {

  private static final Pattern NAME = Pattern.compile("part-\\d+-[0-9a-f-]{36}\\.massmap");

  public PartFile {
    if (!isPartName(name)) {
      throw new IllegalArgumentException("'" + name + "' is not the name of a part in this folder");
    }
    if (!Sha256.isDigest(digest) || length < 1 || rows < 0 || buckets < 1) {
      throw new IllegalArgumentException("the entry for '" + name + "' describes no file");
    }
  }

  /** Builds a part under a name that no other attempt shares. If that fails, no file is left. */
  public static PartFile write(Folder folder, int part, MassMapBuilder builder) throws IOException {
    String name = String.format(Locale.ROOT, "part-%05d-%s.massmap", part, UUID.randomUUID());
    WrittenFile file;
    try (OutputStream out = folder.create(name)) {
      file = builder.writeTo(out);
    } catch (IOException | RuntimeException e) {
      try {
        folder.delete(name);
      } catch (IOException second) {
        e.addSuppressed(second);
      }
      throw e;
    }
    return new PartFile(part, name, file.length(), file.entries(), file.buckets(), file.digest());
  }

  static boolean isPartName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Opens the file, having checked that it is the one that was written. */
  public MassMap open(Folder folder) {
    return read(bytes(folder), folder);
  }

  @Override
  public OptionalLong digestedLength() {
    return OptionalLong.of(FileCheck.digestedLength(length));
  }

  @Override
  public MassMap read(Bytes bytes, Folder folder) {
    MassMap file = MassMap.open(bytes);
    if (!file.digest().equals(Optional.of(digest))) {
      file.close();
      throw new DamagedFileException(
          bytes.name(), "its digest is not the one that the table lists");
    }
    return file;
  }

  /** Another file in this one's place fails the checksums that the earlier reader holds. */
  @Override
  public MassMap readAgain(Bytes bytes, MassMap earlier) {
    return earlier.reopen(bytes);
  }
}
