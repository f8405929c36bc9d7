package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.ProbeKeys;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.types.UTF8String;

/** Spells a probe side's keys as {@code convert} stores those of {@link ConvertedFiles}. */
final class TextKeys implements ProbeKeys {
  private final List<StructField> columns;
  private final List<DataType> probeTypes;
  private final int[] ordinals;
  private final EncodedKeys keys = new EncodedKeys();

  TextKeys(List<StructField> columns, List<DataType> probeTypes, int[] ordinals) {
    this.columns = columns;
    this.probeTypes = probeTypes;
    this.ordinals = ordinals;
  }

  static boolean supports(DataType type) {
    return type.equals(DataTypes.StringType)
        || type instanceof DateType
        || type instanceof DecimalType
        || Numbers.isInteger(type);
  }

  @Override
  public KeyBatch batch() {
    return keys;
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public boolean add(InternalRow row) {
    MessagePackWriter out = keys.writer();
    int start = out.size();
    if (columns.size() > 1) {
      out.writeArrayHeader(columns.size());
    }
    for (int i = 0; i < columns.size(); i++) {
      if (row.isNullAt(ordinals[i])
          || !write(row.get(ordinals[i], probeTypes.get(i)), columns.get(i).dataType(), out)) {
        out.truncate(start);
        return false;
      }
    }
    keys.endKey();
    return true;
  }

  private static boolean write(Object value, DataType stored, MessagePackWriter out) {
    if (value instanceof UTF8String text) {
      byte[] bytes = text.getBytes();
      out.writeStringHeader(bytes.length);
      out.writeRaw(bytes, 0, bytes.length);
      return true;
    }
    if (stored instanceof DateType) {
      out.writeString(LocalDate.ofEpochDay((Integer) value).toString());
      return true;
    }
    BigDecimal number =
        value instanceof Decimal decimal
            ? decimal.toJavaBigDecimal()
            : BigDecimal.valueOf(((Number) value).longValue());
    BigDecimal scaled =
        number.setScale(stored instanceof DecimalType type ? type.scale() : 0, RoundingMode.DOWN);
    out.writeString(scaled.toPlainString());
    return scaled.compareTo(number) == 0;
  }
}
