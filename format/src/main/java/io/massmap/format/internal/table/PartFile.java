package io.massmap.format.internal.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.range.RangePart;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One run of one part of a table. A part with no rows has none.
 *
 * @param partition the values of the partition columns as a MessagePack array, in hex; empty if the
 *     table has no such columns
 * @param deletes whether its keys are tombstones
 * @param name the file's name in the table's folder
 * @param positions see {@link Part#positions}
 * @param digest the SHA-256 of the file without its footer, in hex
 * @param reach null unless the table has a range
 * @param earlierSchema null if the file holds its rows as the table would now
 * @param unknownMembers those of its entry in a manifest, as in {@link UnknownFields}
 */
public record PartFile(
    String partition,
    int part,
    boolean deletes,
    String name,
    long length,
    long rows,
    int positions,
    String digest,
    @Nullable RangeExtent reach,
    @Nullable EarlierSchema earlierSchema,
    String unknownMembers)
    implements StoredFile<Part> {
  private static final Pattern NAME =
      Pattern.compile(
          "(?:"
              + PartTarget.SUBFOLDER
              + "/){0,64}(?:part|delete)-\\d+-[0-9a-f-]{36}\\.(?:massmap|packed)");
  private static final Pattern HEX = Pattern.compile("[0-9a-f]*");

  public PartFile {
    if (!isPartName(name)) {
      throw new IllegalArgumentException("'" + name + "' is not the name of a part in this folder");
    }
    if (!Sha256.isDigest(digest)
        || length < 1
        || rows < 0
        || positions < 1
        || !isHex(partition)
        || (reach != null && !isHex(reach.end()))) {
      throw new IllegalArgumentException("the entry for '" + name + "' is not valid");
    }
  }

  /** For a file with no range that this release has written. */
  public PartFile(
      String partition,
      int part,
      boolean deletes,
      String name,
      long length,
      long rows,
      int positions,
      String digest) {
    this(partition, part, deletes, name, length, rows, positions, digest, null, null, "");
  }

  public static boolean isPartName(String name) {
    return NAME.matcher(name).matches();
  }

  public Layout layout() {
    return Layout.ofLabel(name.substring(name.lastIndexOf('.') + 1)).orElseThrow();
  }

  public boolean sharesPartWith(PartFile other) {
    return part == other.part && partition.equals(other.partition);
  }

  /** The same file in a table whose columns have changed since it had these. */
  PartFile writtenWith(EarlierSchema columns) {
    return deletes || earlierSchema != null
        ? this
        : new PartFile(
            partition,
            part,
            false,
            name,
            length,
            rows,
            positions,
            digest,
            reach,
            columns,
            unknownMembers);
  }

  /** Another file of the same part. */
  public PartTarget target(boolean ofTombstones) {
    return new PartTarget(partition, TableFiles.subfolderOf(name), part, ofTombstones, layout());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PartFile file
        && name.equals(file.name)
        && digest.equals(file.digest)
        && sharesPartWith(file)
        && deletes == file.deletes
        && length == file.length
        && rows == file.rows
        && positions == file.positions;
  }

  /** The name alone tells files apart, and a record's own methods slow the start of a command. */
  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public OptionalLong digestedLength() {
    return OptionalLong.of(layout().digestedLength(length));
  }

  /** A packed file has pilots and dictionaries in place of a directory. */
  @Override
  public long heapBytes() {
    return layout() == Layout.PACKED
        ? positions / 2 + length / 1024 + Math.min(length / 4, 256 << 10)
        : StoredFile.super.heapBytes();
  }

  @Override
  public Part read(Bytes bytes, Folder folder) {
    Part file = reach == null ? layout().open(bytes) : RangePart.open(bytes);
    if (!file.digest().equals(Optional.of(digest))) {
      file.close();
      throw new DamagedFileException(
          bytes.name(), "its digest is not the one that the table lists");
    }
    return file;
  }

  /** Another file in this one's place fails the checksums that the earlier reader holds. */
  @Override
  public Part readAgain(Bytes bytes, Part earlier) {
    return earlier.reopen(bytes);
  }

  private static boolean isHex(String text) {
    return text.length() % 2 == 0 && HEX.matcher(text).matches();
  }
}
