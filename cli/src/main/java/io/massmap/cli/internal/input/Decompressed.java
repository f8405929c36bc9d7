package io.massmap.cli.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/**
 * The content of a file that may be compressed, or be an archive of one file. Readers make several
 * passes, so it is decompressed once, to a temporary file that {@link #close} deletes.
 *
 * @param name what messages call it; a file in an archive is {@code archive.zip!file.csv}
 */
public record Decompressed(String name, Path path, boolean isTemporary) implements Closeable {
  /** Enough for a .csv.gz in a .tar.gz, and a stop for an archive that contains itself. */
  private static final int MAX_LAYERS = 4;

  private static final int BUFFER_SIZE = 1 << 16;

  /** Told apart by their first bytes, in hex. */
  private enum Container {
    GZIP("1f8b"),
    BZIP2("425a683.(314159265359|177245385090)"),
    XZ("fd377a585a00"),
    ZSTD("28b52ffd|5.2a4d18"),
    ZIP("504b0304|504b0506"),
    TAR(".{514}7573746172(003030|202000)");

    private static final int SIGNATURE_SIZE = 265;

    private final String signature;

    Container(String signature) {
      this.signature = "(" + signature + ").*";
    }
  }

  /** A failure of the temporary file, for which the input is not to blame. */
  private static final class CopyException extends IOException {
    private static final long serialVersionUID = 1;

    CopyException(String name, IOException cause) {
      super(
          "Cannot decompress %s: %s. Choose another temporary folder with java -Djava.io.tmpdir."
              .formatted(name, cause.getMessage()),
          cause);
    }
  }

  /** Returns the content of a regular file, or a folder as it is. */
  public static Decompressed of(String name, Path path) throws IOException {
    return of(name, path, share -> {});
  }

  /** The same, and reports what share of each layer of compression it has read. */
  public static Decompressed of(String name, Path path, DoubleConsumer progress)
      throws IOException {
    Decompressed file = new Decompressed(name, path, false);
    for (int layers = 0; ; layers++) {
      Container container = file.container();
      if (container == null) {
        return file;
      }
      try (Decompressed outer = file) {
        if (layers == MAX_LAYERS) {
          throw new InputException(
              name
                  + " has more than "
                  + MAX_LAYERS
                  + " layers of compression. Decompress it first.");
        }
        file = outer.extract(container, progress);
      }
    }
  }

  /** A folder counts, as Parquet is the only format that is read from one. */
  public boolean isParquet() throws IOException {
    // The fifth byte opens a Thrift struct, and sets the file apart from a CSV column named PAR1.
    return Files.isDirectory(path) || new String(start(5), ISO_8859_1).equals("PAR1\u0015");
  }

  private byte[] start(int length) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return in.readNBytes(length);
    }
  }

  private @Nullable Container container() throws IOException {
    if (Files.isDirectory(path)) {
      return null;
    }
    String hex = HexFormat.of().formatHex(start(Container.SIGNATURE_SIZE));
    for (Container container : Container.values()) {
      if (hex.matches(container.signature)) {
        return container;
      }
    }
    return null;
  }

  private Decompressed extract(Container container, DoubleConsumer progress) throws IOException {
    Path copy = Files.createTempFile("massmap", ".unpacked");
    copy.toFile().deleteOnExit();
    try (InputStream in =
        new BufferedInputStream(
            new ProgressStream(Files.newInputStream(path), Files.size(path), progress),
            BUFFER_SIZE)) {
      String inner =
          switch (container) {
            case GZIP -> copy(new GZIPInputStream(in, BUFFER_SIZE), copy);
            case BZIP2 -> copy(new BZip2CompressorInputStream(in, true), copy);
            case XZ -> copy(new XZInputStream(in), copy);
            case ZSTD -> copy(new ZstdInputStream(lastByteApart(in)), copy);
            case ZIP -> unzip(copy, progress);
            case TAR -> untar(copy, progress);
          };
      return new Decompressed(inner, copy, true);
    } catch (IOException | RuntimeException e) {
      Files.delete(copy);
      if (e instanceof CopyException || e instanceof InputException) {
        throw e;
      }
      throw new InputException(
          "%s is a %s file that is truncated or damaged. Download or copy it again."
              .formatted(name, container.name().toLowerCase(Locale.ROOT)));
    }
  }

  /** Zstd's reader misses a cut frame if it arrives in the same read as the end of a whole one. */
  private static InputStream lastByteApart(InputStream file) {
    return new FilterInputStream(file) {
      @Override
      public int read(byte[] target, int offset, int length) throws IOException {
        return in.read(target, offset, Math.min(length, Math.max(1, in.available() - 1)));
      }
    };
  }

  @SuppressWarnings("deprecation") // Spark 3.5's Commons Compress has no builder.
  private String unzip(Path target, DoubleConsumer progress) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
        throw new InputException(name + " is a spreadsheet or a document. Save it as CSV.");
      }
      ZipArchiveEntry entry = onlyFile(Collections.list(zip.getEntries()));
      if (!zip.canReadEntryData(entry)) {
        throw new InputException(
            name + " is encrypted, or uses an unsupported compression method. Extract it first.");
      }
      CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
      copy(new ProgressStream(content, entry.getSize(), progress), target);
      if (content.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("The checksum fails");
      }
      return name + "!" + entry.getName();
    }
  }

  private String untar(Path target, DoubleConsumer progress) throws IOException {
    try (TarFile tar = new TarFile(path)) {
      TarArchiveEntry entry = onlyFile(tar.getEntries());
      copy(new ProgressStream(tar.getInputStream(entry), entry.getSize(), progress), target);
      return name + "!" + entry.getName();
    }
  }

  /** Folders do not count, nor does what macOS adds to an archive. */
  private <E extends ArchiveEntry> E onlyFile(List<E> entries) {
    List<E> files =
        entries.stream()
            .filter(entry -> !entry.isDirectory())
            .filter(entry -> !entry.getName().matches("(.*/)?(__MACOSX/.*|\\._.*|\\.DS_Store)"))
            .toList();
    if (files.isEmpty()) {
      throw new InputException(name + " is an archive with no file in it.");
    }
    if (files.size() > 1) {
      throw new InputException(
          "%s contains %d files: %s. Extract it, and give one of them."
              .formatted(
                  name,
                  files.size(),
                  Names.show(files.stream().map(ArchiveEntry::getName).toList())));
    }
    return files.get(0);
  }

  /** Closes the content, and returns this file's name. */
  private String copy(InputStream content, Path target) throws IOException {
    byte[] buffer = new byte[BUFFER_SIZE];
    try (content;
        OutputStream out = Files.newOutputStream(target)) {
      for (int length = content.read(buffer); length >= 0; length = content.read(buffer)) {
        try {
          out.write(buffer, 0, length);
        } catch (IOException e) {
          throw new CopyException(name, e);
        }
      }
    }
    return name;
  }

  @Override
  public void close() throws IOException {
    if (isTemporary) {
      Files.deleteIfExists(path);
    }
  }
}
