package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StructType;

/** Reads the MessagePack values of one type into the column vector that it owns. */
final class ValueDecoder {
  private final StoredType.Kind kind;
  private final WritableColumnVector vector;
  private final ValueDecoder[] children;
  private final boolean named;

  ValueDecoder(StoredType type, boolean fieldNames, int capacity) {
    this(type, fieldNames, new OnHeapColumnVector(capacity, type.vectorType()));
  }

  private ValueDecoder(StoredType type, boolean fieldNames, WritableColumnVector vector) {
    this.kind = type.kind();
    this.vector = vector;
    this.named = fieldNames && type.vectorType() instanceof StructType;
    this.children = new ValueDecoder[type.children().size()];
    Arrays.setAll(
        children, i -> new ValueDecoder(type.children().get(i), fieldNames, vector.getChild(i)));
  }

  WritableColumnVector vector() {
    return vector;
  }

  /** Empties the vector, and makes room for so many rows. */
  void reset(int rows) {
    vector.reset();
    reserve(rows);
  }

  void read(MessagePackReader in, int row) {
    if (in.tryReadNil()) {
      vector.putNull(row);
      return;
    }
    switch (kind) {
      case NULL -> throw new MessagePackException("expected nil in a column of nulls");
      case BOOLEAN -> vector.putBoolean(row, in.readBoolean());
      case BYTE -> vector.putByte(row, (byte) in.readLong());
      case SHORT -> vector.putShort(row, (short) in.readLong());
      case INT, SMALL_DECIMAL -> vector.putInt(row, (int) in.readLong());
      case LONG, DECIMAL -> vector.putLong(row, in.readLong());
      case FLOAT -> vector.putFloat(row, in.readFloat());
      case DOUBLE -> vector.putDouble(row, in.readDouble());
      case WIDE_DECIMAL -> vector.putByteArray(row, in.data(), in.readInt128(), 16);
      case STRING -> readBytes(in, row, in.readStringHeader());
      case BINARY -> readBytes(in, row, in.readBinaryHeader());
      case ARRAY -> readElements(in, row, in.readArrayHeader());
      case MAP -> readElements(in, row, in.readMapHeader());
      case STRUCT -> readFields(in, row);
    }
  }

  private void readBytes(MessagePackReader in, int row, int length) {
    vector.putByteArray(row, in.data(), in.readPayload(length), length);
  }

  /** An array has one child to fill for each element, and a map has two. */
  private void readElements(MessagePackReader in, int row, int count) {
    if (count > in.data().length - in.position()) {
      throw new MessagePackException("a value claims " + count + " elements");
    }
    int first = children[0].vector.getElementsAppended();
    vector.putArray(row, first, count);
    for (ValueDecoder child : children) {
      child.reserve(first + count);
      child.vector.addElementsAppended(count);
    }
    for (int element = first; element < first + count; element++) {
      for (ValueDecoder child : children) {
        child.read(in, element);
      }
    }
  }

  private void readFields(MessagePackReader in, int row) {
    int count = named ? in.readMapHeader() : in.readArrayHeader();
    if (count != children.length) {
      throw new MessagePackException("expected " + children.length + " fields, found " + count);
    }
    for (ValueDecoder child : children) {
      in.skip(named ? 1 : 0);
      child.read(in, row);
    }
  }

  /** A struct's fields have a row for each of its own, but Spark does not grow them with it. */
  private void reserve(int rows) {
    vector.reserve(rows);
    if (kind == StoredType.Kind.STRUCT) {
      for (ValueDecoder child : children) {
        child.reserve(rows);
      }
    }
  }
}
