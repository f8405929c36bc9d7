package io.massmap.format.file;

import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.format.msgpack.MessagePackReader;
import io.massmap.format.msgpack.MessagePackWriter;
import io.massmap.format.msgpack.PlainValues;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file's metadata says of it.
 *
 * @param firstOccupied the first bucket that has entries, or 0 if none has
 * @param endOccupied one past the last bucket that has entries, or 0 if none has
 * @param hashParameters as {@link PlainValues}
 * @param keyType a Rust type name
 * @param valueType a Rust type name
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

  /** Reads the metadata up to the first element of the directory. */
  static FileInfo read(MessagePackReader in, String file) {
    int parts = in.readArrayHeader();
    int fields = parts == 2 ? in.readArrayHeader() : 0;
    if (parts == 3 || fields == FIELDS - 2) {
      throw new UnsupportedFormatException(
          file
              + " has the layout of massmap 0.1.3 or earlier. Write it again with 0.1.4 or later.");
    }
    if (fields != FIELDS) {
      throw new MessagePackException("its metadata has an unknown layout");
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
    String keyType = in.readString();
    String valueType = in.readString();
    if (entries < 0 || buckets < 1 || buckets != in.readArrayHeader()) {
      throw new MessagePackException("its counts of entries and buckets do not fit its directory");
    }
    return new FileInfo(
        entries, (int) buckets, occupied, first, end, hashName, hashParameters, keyType, valueType);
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
