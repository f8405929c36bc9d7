package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.table.ColumnSummary;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.sql.execution.columnar.BINARY;
import org.apache.spark.sql.execution.columnar.BOOLEAN;
import org.apache.spark.sql.execution.columnar.BYTE;
import org.apache.spark.sql.execution.columnar.DOUBLE;
import org.apache.spark.sql.execution.columnar.FLOAT;
import org.apache.spark.sql.execution.columnar.INT;
import org.apache.spark.sql.execution.columnar.LONG;
import org.apache.spark.sql.execution.columnar.SHORT;
import org.apache.spark.sql.execution.columnar.STRING;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.types.UTF8String;

/** Gathers the statistics of one column in one task. */
final class ColumnTally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final UTF8String SPACE = UTF8String.fromString(" ");

  private final DataType type;
  private final Kind kind;
  private final DistinctCount distinct = new DistinctCount();
  private long values;
  private long bytes;
  private int characters;
  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;
  private double leastReal = Double.POSITIVE_INFINITY;
  private double greatestReal = Double.NEGATIVE_INFINITY;

  private enum Kind {
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    DECIMAL,
    FLOAT,
    DOUBLE,
    STRING,
    CHAR_KEY,
    BINARY
  }

  private ColumnTally(DataType type, Kind kind) {
    this.type = type;
    this.kind = kind;
  }

  /** Returns nothing for a type of which Spark's estimates can use no statistics. */
  static Optional<ColumnTally> of(DataType type, boolean isCharKey) {
    Kind kind =
        switch (type.typeName()) {
          case "boolean" -> Kind.BOOLEAN;
          case "byte" -> Kind.BYTE;
          case "short" -> Kind.SHORT;
          case "integer", "date" -> Kind.INT;
          case "long", "timestamp" -> Kind.LONG;
          case "float" -> Kind.FLOAT;
          case "double" -> Kind.DOUBLE;
          case "string" -> isCharKey ? Kind.CHAR_KEY : Kind.STRING;
          case "binary" -> Kind.BINARY;
          default -> DecimalType.is64BitDecimalType(type) ? Kind.DECIMAL : null;
        };
    return Optional.ofNullable(kind).map(known -> new ColumnTally(type, known));
  }

  /** Combines the tallies of one column from several tasks. */
  static ColumnSummary summarize(List<ColumnTally> tallies) {
    DistinctCount all = new DistinctCount();
    tallies.forEach(tally -> all.addAll(tally.distinct));
    long distinct =
        Math.min(all.estimate(), tallies.stream().mapToLong(tally -> tally.values).sum());
    return tallies.stream()
        .map(tally -> tally.summary(distinct))
        .reduce((one, other) -> one.plus(other, distinct))
        .orElseThrow();
  }

  void add(InternalRow row, int ordinal) {
    if (row.isNullAt(ordinal)) {
      return;
    }
    switch (kind) {
      case BOOLEAN -> addInteger(row.getBoolean(ordinal) ? 1 : 0);
      case BYTE -> addInteger(row.getByte(ordinal));
      case SHORT -> addInteger(row.getShort(ordinal));
      case INT -> addInteger(row.getInt(ordinal));
      case LONG -> addInteger(row.getLong(ordinal));
      case DECIMAL ->
          addInteger(
              row.getDecimal(
                      ordinal, ((DecimalType) type).precision(), ((DecimalType) type).scale())
                  .toUnscaledLong());
      case FLOAT -> addReal(row.getFloat(ordinal));
      case DOUBLE -> addReal(row.getDouble(ordinal));
      case STRING -> addBytes(row.getUTF8String(ordinal));
      case CHAR_KEY -> addCharKey(row.getUTF8String(ordinal));
      case BINARY -> addBytes(UTF8String.fromBytes(row.getBinary(ordinal)));
    }
    values++;
  }

  private void addInteger(long value) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    distinct.add(XXH64.hashLong(value, 0));
  }

  private void addReal(double value) {
    if (Double.isFinite(value)) {
      leastReal = Math.min(leastReal, value);
      greatestReal = Math.max(greatestReal, value);
    }
    distinct.add(XXH64.hashLong(Double.doubleToLongBits(value), 0));
  }

  private void addBytes(UTF8String value) {
    bytes += value.numBytes();
    distinct.add(XXH64.hashUTF8String(value, 0));
  }

  /**
   * A value that ends within a character would swallow padding, and so has no length to rely on.
   */
  private void addCharKey(UTF8String value) {
    int count = value.numChars();
    boolean agrees =
        (values == 0 || count == characters)
            && UTF8String.concat(value, SPACE).numChars() == count + 1;
    characters = agrees ? count : 0;
    addBytes(value);
  }

  private ColumnSummary summary(long distinctValues) {
    if (leastReal <= greatestReal) {
      return new ColumnSummary(values, distinctValues, leastReal, greatestReal, 0, 0);
    }
    return least <= greatest
        ? new ColumnSummary(values, distinctValues, least, greatest, 0, 0)
        : new ColumnSummary(values, distinctValues, null, null, bytes, characters);
  }
}
