package io.massmap.demo;

import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.types.DataTypes.StringType;

import io.massmap.cli.internal.input.InputException;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/** The table to export, and the rows that are joined against it. */
record Sides(Side table, Side probe) {
  Sides {
    if (table.key().size() != probe.key().size()) {
      throw new InputException("--key and --probe-key must name the same number of columns.");
    }
  }

  /**
   * Makes the keys comparable. Left alone, Spark compares text with a number as numbers, so that
   * 007 meets 7. Here text converts only if it spells each value just as the other side would.
   *
   * @param chosen a type for each key column, which both sides then take
   */
  Sides withComparableKeys(@Nullable List<DataType> chosen) {
    if (chosen != null && chosen.size() != table.key().size()) {
      throw new InputException("Give --key-type once for each key column.");
    }
    Side newTable = table;
    Side newProbe = probe;
    for (int i = 0; i < table.key().size(); i++) {
      DataType tableType = table.keyType(i);
      DataType probeType = probe.keyType(i);
      boolean bothNumbers = tableType instanceof NumericType && probeType instanceof NumericType;
      if (chosen != null) {
        newTable = convert(newTable, i, chosen.get(i));
        newProbe = convert(newProbe, i, chosen.get(i));
      } else if (tableType.equals(StringType) && !probeType.equals(StringType)) {
        newTable = convertText(newTable, i, probe);
      } else if (probeType.equals(StringType) && !tableType.equals(StringType)) {
        newProbe = convertText(newProbe, i, table);
      } else if (!tableType.equals(probeType) && !bothNumbers) {
        throw new InputException(
            "The key is %s in %s but %s in %s. Choose one type with --key-type."
                .formatted(
                    tableType.simpleString(),
                    table.name(),
                    probeType.simpleString(),
                    probe.name()));
      }
    }
    return new Sides(newTable, newProbe);
  }

  private static Side convertText(Side text, int i, Side other) {
    DataType type = other.keyType(i);
    Column respelled = text.keyAs(i, type).cast(StringType);
    Object value = firstKey(text, i, not(respelled.eqNullSafe(text.keyColumn(i))));
    if (value != null) {
      throw new InputException(
          ("The key is %1$s in %2$s, but %3$s has the text '%4$s'. Use --key-type string to"
                  + " compare keys as text, or --key-type '%1$s' to compare their values.")
              .formatted(type.simpleString(), other.name(), text.name(), value));
    }
    return convert(text, i, type);
  }

  private static Side convert(Side side, int i, DataType type) {
    Column converted = side.keyAs(i, type);
    Object value = firstKey(side, i, converted.isNull().and(side.keyColumn(i).isNotNull()));
    if (value != null) {
      throw new InputException(
          "%s: expected a key of type %s, found '%s'. Use --key-type string to compare keys as text."
              .formatted(side.name(), type.simpleString(), value));
    }
    return side.withRows(side.rows().withColumn(side.key().get(i), converted));
  }

  private static @Nullable Object firstKey(Side side, int i, Column condition) {
    List<Row> rows = side.rows().where(condition).select(side.keyColumn(i)).takeAsList(1);
    return rows.isEmpty() ? null : rows.get(0).get(0);
  }
}
