package io.massmap.format.internal.store;

import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Sha256;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.security.MessageDigest;
import java.util.OptionalLong;
import java.util.UUID;

/**
 * A file from elsewhere, which may be replaced at any time. Its stamp stands in for a digest, and
 * it is read only for as long as that stamp holds.
 */
public record ExternalFile<T>(String name, FileStamp stamp, String digest, Format<T> format)
    implements StoredFile<T> {
  /** How to read a file. Two that read alike are equal. */
  public interface Format<T> extends Serializable {
    T read(Bytes bytes);

    /** See {@link StoredFile#readAgain}. */
    T readAgain(Bytes bytes, T earlier);
  }

  private enum Unparsed implements Format<Bytes> {
    BYTES;

    @Override
    public Bytes read(Bytes bytes) {
      return bytes;
    }

    @Override
    public Bytes readAgain(Bytes bytes, Bytes earlier) {
      return bytes;
    }
  }

  /** Describes a file as it is now. With no reliable stamp, it matches no earlier description. */
  public static ExternalFile<Bytes> of(Folder folder, String name) throws IOException {
    FileStamp stamp = folder.stamp(name);
    String identity =
        folder.locationOf(name) + "\n" + (stamp.isReliable() ? stamp : UUID.randomUUID());
    MessageDigest digest = Sha256.newDigest();
    digest.update(identity.getBytes(StandardCharsets.UTF_8));
    return new ExternalFile<>(name, stamp, Sha256.hex(digest), Unparsed.BYTES);
  }

  /** The same file, to be read in another way. */
  public <U> ExternalFile<U> as(Format<U> other) {
    return new ExternalFile<>(name, stamp, digest, other);
  }

  @Override
  public long length() {
    return stamp.length();
  }

  @Override
  public OptionalLong digestedLength() {
    return OptionalLong.empty();
  }

  @Override
  public T read(Bytes bytes, Folder folder) {
    return format.read(bytes);
  }

  @Override
  public T readAgain(Bytes bytes, T earlier) {
    return format.readAgain(bytes, earlier);
  }

  @Override
  public void checkUnchanged(Folder folder) {
    try {
      if (folder.stamp(name).equals(stamp)) {
        return;
      }
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new MassMapException(
          folder.locationOf(name) + " was removed after the query was planned.", e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach " + folder.locationOf(name), e);
    }
    throw new MassMapException(
        folder.locationOf(name)
            + " has changed since the query was planned. Load it again, and repeat the query.");
  }
}
