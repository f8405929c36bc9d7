package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackReader;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** Decodes one column of a batch of entries. For one thread. */
public interface ColumnDecoder {
  /** Returns a decoder of values of a storable type, with structs as arrays. */
  static ColumnDecoder of(DataType type, int capacity) {
    return of(StoredType.of(type), false, capacity);
  }

  static ColumnDecoder of(StoredType type, boolean fieldNames, int capacity) {
    return switch (type.kind()) {
      case BYTE, SHORT, INT, LONG, SMALL_DECIMAL, DECIMAL ->
          new IntegerColumn(type.vectorType(), capacity);
      case DOUBLE -> new DoubleColumn(type.vectorType(), capacity);
      case STRING -> new StringColumn(type.vectorType(), capacity);
      default -> new ValueDecoder(type, fieldNames, capacity);
    };
  }

  /** The same vector always, valid until the next batch or until the entries' bytes change. */
  ColumnVector vector();

  /** Reads the value at each position, and moves the position past it. */
  void decode(MessagePackReader in, int[] positions, int rows);
}
