package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.json.JsonObject;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A column as one file has it.
 *
 * @param id the column's field id
 * @param nullFlag 1 for a null; has no bits if there is none
 */
public record StoredColumn(int id, ValueType type, BitField nullFlag, Encoding encoding) {
  /**
   * Reads a column's metadata, for rows of so many bytes.
   *
   * @throws IllegalArgumentException if it describes no column of such a row
   */
  public static StoredColumn read(JsonObject column, int rowSize) {
    ValueType type = ValueType.valueOf(column.text("type").toUpperCase(Locale.ROOT));
    BitField code = BitField.read(column, "code", rowSize);
    String name = column.text("encoding");
    Encoding encoding;
    if (name.equals(NumberDictionary.NAME)) {
      encoding =
          type.isNumber()
              ? NumberDictionary.read(column, code)
              : BytesDictionary.read(column, code);
    } else if (name.equals(PackedNumbers.NAME) && type.isNumber()) {
      encoding = PackedNumbers.read(column, code);
    } else if (name.equals(PatchedNumbers.NAME) && type.isNumber()) {
      encoding = PatchedNumbers.read(column, code);
    } else if (name.equals(ScaledNumbers.NAME)
        && (type == ValueType.FLOAT || type == ValueType.DOUBLE)) {
      encoding = ScaledNumbers.read(column, code);
    } else if (name.equals(InlineBytes.NAME) && !type.isNumber()) {
      encoding = InlineBytes.read(column, code, rowSize);
    } else {
      throw JsonObject.invalid("encoding");
    }
    return new StoredColumn(
        column.integer("id"), type, BitField.read(column, "null", rowSize), encoding);
  }

  public Map<String, Object> describe() {
    Map<String, Object> column = new LinkedHashMap<>();
    column.put("id", id);
    column.put("type", type.name().toLowerCase(Locale.ROOT));
    column.put("null", nullFlag.describe());
    column.put("code", encoding.code().describe());
    column.put("encoding", encoding.name());
    encoding.describe(column);
    return column;
  }

  /** Marks the bytes of a row that hold the column. */
  public void markBytes(BitSet bytes) {
    nullFlag.markBytes(bytes);
    encoding.markBytes(bytes);
  }

  /** Does what {@link Encoding#decode} does, and sets the nulls in a column that has none yet. */
  public void decode(RowBuffer rows, int from, int to, ColumnValues out) {
    if (nullFlag.width() > 0) {
      boolean any = false;
      for (int i = from; i < to; i++) {
        boolean isNull = nullFlag.get(rows.data, rows.starts[i]) != 0;
        out.nulls[rows.targets[i]] = isNull;
        any |= isNull;
      }
      out.mayHaveNulls |= any;
    }
    encoding.decode(rows, from, to, out);
  }
}
