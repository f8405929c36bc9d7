package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file's metadata.
 *
 * @param firstOccupied the first bucket that has entries, or 0 if none has
 * @param endOccupied one past the last bucket that has entries, or 0 if none has
 * @param hashParameters as {@link PlainValues}
 * @param keyType a Rust type name, or empty in a file from before massmap 0.1.4
 * @param valueType the same
 */
public record FileInfo(
    long entries,
    int buckets,
    long occupiedBuckets,
    long firstOccupied,
    long endOccupied,
    String hashName,
    @Nullable Object hashParameters,
    String keyType,
    String valueType) {

  private static final int FIELDS = 7;

  /**
   * Stands for the occupied buckets of a file from before massmap 0.1.3, until they are counted.
   */
  static final long UNCOUNTED = -1;

  /** Reads the metadata of any layout, up to the first element of the directory. */
  static FileInfo read(MessagePackReader in) {
    int parts = in.readArrayHeader();
    if (parts == 3) {
      long entries = in.readLong();
      KeyHash hash = KeyHash.foldhash(in.readLong());
      return checked(
          new FileInfo(
              entries,
              in.readArrayHeader(),
              UNCOUNTED,
              0,
              0,
              hash.name(),
              hash.parameters(),
              "",
              ""));
    }
    int fields = parts == 2 ? in.readArrayHeader() : 0;
    if (fields != FIELDS && fields != FIELDS - 2) {
      throw new MessagePackException("the layout is unknown");
    }
    long entries = in.readLong();
    long buckets = in.readLong();
    long occupied = in.readLong();
    in.expectArray(2);
    long first = in.readLong();
    long end = in.readLong();
    in.expectArray(2);
    String hashName = in.readString();
    Object hashParameters = PlainValues.read(in);
    String keyType = fields == FIELDS ? in.readString() : "";
    String valueType = fields == FIELDS ? in.readString() : "";
    if (buckets != in.readArrayHeader()) {
      throw new MessagePackException("the count of buckets does not fit the directory");
    }
    return checked(
        new FileInfo(
            entries,
            (int) buckets,
            occupied,
            first,
            end,
            hashName,
            hashParameters,
            keyType,
            valueType));
  }

  private static FileInfo checked(FileInfo info) {
    if (info.entries < 0 || info.buckets < 1) {
      throw new MessagePackException("the count of entries or of buckets is impossible");
    }
    return info;
  }

  /** Writes the metadata up to the first element of the directory. */
  void write(MessagePackWriter out) {
    out.writeArrayHeader(2);
    PlainValues.write(
        List.of(
            entries,
            buckets,
            occupiedBuckets,
            List.of(firstOccupied, endOccupied),
            Arrays.asList(hashName, hashParameters),
            keyType,
            valueType),
        out);
    out.writeArrayHeader(buckets);
  }
}
