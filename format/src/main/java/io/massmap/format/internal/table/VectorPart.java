package io.massmap.format.internal.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.vector.VectorFile;
import io.massmap.format.internal.vector.VectorLayout;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.format.internal.vector.VectorWriter;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Some consecutive rows of a table of vectors. The file has only their elements, so that any
 * program can map it; its block checksums are in another file, in {@code _massmap}.
 *
 * @param digest the SHA-256 of the file, in hex
 * @param checksumsCrc the CRC32C of that other file
 */
public record VectorPart(String name, VectorShape shape, long rows, String digest, int checksumsCrc)
    implements StoredFile<VectorFile> {
  private static final Pattern NAME = Pattern.compile("part-\\d+-[0-9a-f-]{36}\\.bin");
  private static final byte[] MAGIC = "MMAPVCRC".getBytes(StandardCharsets.US_ASCII);
  private static final String CHECKSUMS = ".checksums";
  private static final int VERSION = 1;
  private static final int HEADER_SIZE = MAGIC.length + Integer.BYTES;

  /** Keeps the table of a part's checksums within one array. */
  private static final long MAX_LENGTH = 1L << 40;

  /** Writes the elements of a part. */
  public interface Content {
    void writeTo(VectorWriter out) throws IOException;
  }

  public VectorPart {
    if (!isPartName(name)
        || !Sha256.isDigest(digest)
        || rows < 0
        || rows > MAX_LENGTH / shape.rowSize()) {
      throw new IllegalArgumentException(
          "the entry for '" + name + "' is not a valid part of this folder");
    }
  }

  /** Writes a part under a name that no other attempt shares. If that fails, no file is left. */
  public static VectorPart write(Folder folder, int number, VectorShape shape, Content content)
      throws IOException {
    String name = String.format(Locale.ROOT, "part-%05d-%s.bin", number, UUID.randomUUID());
    try {
      VectorWriter.Written written;
      try (OutputStream out = folder.create(name)) {
        VectorWriter writer = new VectorWriter(out);
        content.writeTo(writer);
        written = writer.finish();
      }
      if (written.length() % shape.rowSize() != 0) {
        throw new InvalidInputException(
            name, written.length() + " bytes are not whole rows of " + shape);
      }
      ByteBuffer checksums = ByteBuffer.allocate(HEADER_SIZE + written.checksums().remaining());
      checksums.order(ByteOrder.LITTLE_ENDIAN).put(MAGIC).putInt(VERSION).put(written.checksums());
      try (OutputStream out = folder.create(checksumsName(name))) {
        out.write(checksums.array());
      }
      int crc = BlockChecksums.crc(checksums.array(), 0, checksums.capacity());
      return new VectorPart(name, shape, written.length() / shape.rowSize(), written.digest(), crc);
    } catch (Throwable e) {
      Cleanup.discard(folder, List.of(name, checksumsName(name)));
      throw e;
    }
  }

  static boolean isPartName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Whether a name in the folder of manifests is that of a part's checksums. */
  static boolean isChecksumsName(String name) {
    return name.endsWith(CHECKSUMS)
        && isPartName(name.substring(0, name.length() - CHECKSUMS.length()));
  }

  /** The names of the part and of its checksums. */
  public List<String> names() {
    return List.of(name, checksumsName(name));
  }

  @Override
  public long length() {
    return rows * shape.rowSize();
  }

  @Override
  public OptionalLong digestedLength() {
    return OptionalLong.of(length());
  }

  @Override
  public VectorFile read(Bytes bytes, Folder folder) {
    return new VectorFile(bytes, VectorLayout.plain(shape, rows), readChecksums(folder));
  }

  @Override
  public VectorFile readAgain(Bytes bytes, VectorFile earlier) {
    return earlier.reopen(bytes);
  }

  public BlockChecksums readChecksums(Folder folder) {
    String location = folder.locationOf(checksumsName(name));
    int tableSize = (int) BlockChecksums.tableSize(length(), BlockChecksums.DEFAULT_BLOCK_BITS);
    try (Bytes bytes = folder.open(checksumsName(name))) {
      bytes.checkRange(HEADER_SIZE, tableSize);
      byte[] content = new byte[HEADER_SIZE + tableSize];
      bytes.read(0, content, 0, content.length);
      if (bytes.length() != content.length
          || BlockChecksums.crc(content, 0, content.length) != checksumsCrc) {
        throw new DamagedFileException(location, "it is not the file that the table lists");
      }
      if (Words.getInt(content, MAGIC.length) != VERSION) {
        throw UnsupportedFormatException.ofVersion(
            location, Words.getInt(content, MAGIC.length), VERSION);
      }
      ByteBuffer table =
          ByteBuffer.wrap(content).slice(HEADER_SIZE, tableSize).order(ByteOrder.LITTLE_ENDIAN);
      return new BlockChecksums(length(), BlockChecksums.DEFAULT_BLOCK_BITS, table);
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw StoredFile.missing(location, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open " + location, e);
    }
  }

  private static String checksumsName(String name) {
    return ManifestLog.FOLDER + "/" + name + CHECKSUMS;
  }
}
