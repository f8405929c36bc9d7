package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.ProbeKeys;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Encodes a probe side's keys as a Rust program does. One that its type cannot hold is a miss. */
final class ForeignKeys implements ProbeKeys {
  /** Only this spelling of an integer equals the text that a scan gives for it. */
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]{0,39}");

  private final KeyType type;
  private final List<DataType> fieldTypes;
  private final int ordinal;
  private final EncodedKeys keys = new EncodedKeys();

  private ForeignKeys(KeyType type, DataType probeType, int ordinal) {
    this.type = type;
    this.fieldTypes = fieldsOf(type, probeType);
    this.ordinal = ordinal;
  }

  static ProbeKeys of(KeyType type, DataType probeType, int ordinal) {
    return IntegerKeys.canHold(type) && Numbers.isInteger(probeType)
        ? ProbeKeys.of(type, List.of(probeType), new int[] {ordinal})
        : new ForeignKeys(type, probeType, ordinal);
  }

  /** Whether keys of a Spark type are equal exactly when they are stored alike. */
  static boolean canEncode(KeyType type, DataType sparkType) {
    List<DataType> given = fieldsOf(type, sparkType);
    return given.size() == type.fields().size()
        && IntStream.range(0, given.size())
            .allMatch(i -> canEncode(type.fields().get(i), given.get(i)));
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public KeyBatch batch() {
    return keys;
  }

  @Override
  public boolean add(InternalRow row) {
    if (row.isNullAt(ordinal)) {
      return false;
    }
    int start = keys.writer().size();
    if (type.isTuple()
        ? writeTuple(row.getStruct(ordinal, fieldTypes.size()))
        : write(row, ordinal, 0)) {
      keys.endKey();
      return true;
    }
    keys.writer().truncate(start);
    return false;
  }

  private boolean writeTuple(InternalRow struct) {
    keys.writer().writeArrayHeader(fieldTypes.size());
    return IntStream.range(0, fieldTypes.size())
        .allMatch(i -> !struct.isNullAt(i) && write(struct, i, i));
  }

  private boolean write(InternalRow row, int at, int number) {
    KeyField field = type.fields().get(number);
    if (field == KeyField.STRING) {
      byte[] text = row.getUTF8String(at).getBytes();
      keys.writer().writeStringHeader(text.length);
      keys.writer().writeRaw(text, 0, text.length);
      return true;
    }
    Object value = row.get(at, fieldTypes.get(number));
    if (value instanceof Decimal decimal) {
      value = decimal.toJavaBigDecimal().toBigInteger();
    } else if (value instanceof UTF8String text && INTEGER.matcher(text.toString()).matches()) {
      value = new BigInteger(text.toString());
    }
    // Files that name no type may differ in the width of an integer, and all are asked alike.
    boolean fits = field.accepts(value) || (isNarrowInteger(field) && KeyField.I64.accepts(value));
    if (fits) {
      field.write(value, keys.writer());
    }
    return fits;
  }

  static boolean isNarrowInteger(KeyField field) {
    return IntegerKeys.canHold(KeyType.of(field));
  }

  private static List<DataType> fieldsOf(KeyType type, DataType sparkType) {
    if (!type.isTuple()) {
      return List.of(sparkType);
    }
    return sparkType instanceof StructType struct
        ? Arrays.stream(struct.fields()).map(StructField::dataType).toList()
        : List.of();
  }

  private static boolean canEncode(KeyField field, DataType type) {
    boolean isWhole =
        Numbers.isInteger(type) || (type instanceof DecimalType decimal && decimal.scale() == 0);
    return switch (field) {
      case BOOL -> type.equals(DataTypes.BooleanType);
      case STRING -> type.equals(DataTypes.StringType);
      case BYTE_BUF, BYTE_VEC -> type.equals(DataTypes.BinaryType);
      case U128, I128 -> isWhole || type.equals(DataTypes.StringType);
      case U8, U16, U32, U64, I8, I16, I32, I64 -> isWhole;
    };
  }
}
