package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A file with packed rows, whichever index it has. */
public abstract class PackedFile implements Part {
  protected final PackedFooter footer;

  /** Checked against the checksums as they are read. */
  protected final Bytes bytes;

  private final BlockChecksums checksums;

  /** {@code earlier} is any earlier reader of the same file, as for {@link #reopen}. */
  protected PackedFile(Bytes file, @Nullable PackedFile earlier) {
    footer = earlier == null ? PackedFooter.read(file) : earlier.footer;
    checksums = earlier == null ? footer.readChecksums(file) : earlier.checksums;
    bytes = checksums.protect(file);
  }

  /** Returns what a reader makes of a file, and closes the bytes if it refuses them. */
  protected static <T extends PackedFile> T openOrClose(Bytes file, Function<Bytes, T> reader) {
    try {
      return reader.apply(file);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public abstract RowArea area();

  /** The bytes of each area of the file, by name. */
  public abstract Map<String, Long> sizes();

  @Override
  public final Optional<String> digest() {
    return Optional.of(footer.digest());
  }

  @Override
  public final boolean isResident() {
    return bytes.isResident();
  }

  /** The batch's {@code keyNumbers} are the rows' positions. */
  @Override
  public final RowStream scan(int from, int to, RowBatch rows) {
    return area().scan(from, to, rows);
  }

  @Override
  public final void close() {
    bytes.close();
  }
}
