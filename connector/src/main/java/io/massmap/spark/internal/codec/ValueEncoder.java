package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.spark.internal.shim.SubstituteType;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Writes the values of one type from Spark's rows as MessagePack. */
final class ValueEncoder {
  private final StoredType.Kind kind;
  private final SubstituteType.@Nullable Getter getter;
  private final ValueEncoder[] children;
  private final int precision;
  private final int scale;

  /** A struct's field names, if it is stored as a map. */
  private final String @Nullable [] names;

  ValueEncoder(StoredType type, boolean fieldNames) {
    this.kind = type.kind();
    this.getter = type.getter();
    this.children =
        type.children().stream()
            .map(child -> new ValueEncoder(child, fieldNames))
            .toArray(ValueEncoder[]::new);
    this.precision = type.vectorType() instanceof DecimalType decimal ? decimal.precision() : 0;
    this.scale = type.vectorType() instanceof DecimalType decimal ? decimal.scale() : 0;
    this.names =
        fieldNames && type.vectorType() instanceof StructType struct ? struct.fieldNames() : null;
  }

  void write(SpecializedGetters row, int ordinal, MessagePackWriter out) {
    if (row.isNullAt(ordinal)) {
      out.writeNil();
    } else if (getter == null) {
      writePresent(row, ordinal, out);
    } else {
      writePresent(new GenericInternalRow(new Object[] {getter.get(row, ordinal)}), 0, out);
    }
  }

  /** Writes a value that is not null and that needs no stand-in, as every key is. */
  void writePresent(SpecializedGetters row, int ordinal, MessagePackWriter out) {
    switch (kind) {
      case NULL -> out.writeNil();
      case BOOLEAN -> out.writeBoolean(row.getBoolean(ordinal));
      case BYTE, SHORT, INT, LONG, SMALL_DECIMAL, DECIMAL -> out.writeLong(integer(row, ordinal));
      case FLOAT -> out.writeFloat(row.getFloat(ordinal));
      case DOUBLE -> out.writeDouble(row.getDouble(ordinal));

      case WIDE_DECIMAL ->
          out.writeInt128(
              row.getDecimal(ordinal, precision, scale).toJavaBigDecimal().unscaledValue());
      case STRING -> writeString(row.getUTF8String(ordinal), out);
      case BINARY -> out.writeBinary(row.getBinary(ordinal));
      case ARRAY -> writeArray(row.getArray(ordinal), out);
      case MAP -> writeMap(row.getMap(ordinal), out);
      case STRUCT -> writeStruct(row.getStruct(ordinal, children.length), out);
    }
  }

  /** Returns a value that is not null, of a type that is stored as an integer. */
  long integer(SpecializedGetters row, int ordinal) {
    return switch (kind) {
      case BYTE -> row.getByte(ordinal);
      case SHORT -> row.getShort(ordinal);
      case INT -> row.getInt(ordinal);
      case LONG -> row.getLong(ordinal);
      default -> row.getDecimal(ordinal, precision, scale).toUnscaledLong();
    };
  }

  private static void writeString(UTF8String string, MessagePackWriter out) {
    out.writeStringHeader(string.numBytes());
    long at = out.reserve(string.numBytes());
    string.writeToMemory(out.buffer(), Platform.BYTE_ARRAY_OFFSET + at);
  }

  private void writeArray(ArrayData array, MessagePackWriter out) {
    out.writeArrayHeader(array.numElements());
    for (int i = 0; i < array.numElements(); i++) {
      children[0].write(array, i, out);
    }
  }

  private void writeMap(MapData map, MessagePackWriter out) {
    out.writeMapHeader(map.numElements());
    for (int i = 0; i < map.numElements(); i++) {
      children[0].write(map.keyArray(), i, out);
      children[1].write(map.valueArray(), i, out);
    }
  }

  private void writeStruct(InternalRow struct, MessagePackWriter out) {
    if (names == null) {
      out.writeArrayHeader(children.length);
    } else {
      out.writeMapHeader(children.length);
    }
    for (int i = 0; i < children.length; i++) {
      if (names != null) {
        out.writeString(names[i]);
      }
      children[i].write(struct, i, out);
    }
  }
}
