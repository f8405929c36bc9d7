package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.ColumnType;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.InputRow;
import io.massmap.cli.internal.input.JsonNumber;
import io.massmap.cli.internal.input.RowFile;
import io.massmap.cli.internal.input.ValueText;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.rows.FileColumns;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows as entries: the key columns as text, and an object of the others.
 *
 * @param rowType the columns for the file to record, if it is to record them
 * @param keepsCase whether the names of a header stay as typed, and do not become lower case
 */
public record KeyedRows(
    RowFile file, @Nullable ColumnType rowType, boolean keepsCase, boolean dropsNullKeys)
    implements EntrySource {
  @Override
  public KeyType keyType() {
    return KeyType.of(
        Collections.nCopies(file.key().size(), KeyField.STRING).toArray(new KeyField[0]));
  }

  @Override
  public String valueType() {
    if (rowType == null) {
      return JsonText.RUST_TYPE;
    }
    Map<String, Object> columns = new LinkedHashMap<>();
    rowType
        .fields()
        .forEach(
            (name, type) -> {
              boolean staysText = file.key().contains(name) && !type.hasOneSpelling();
              columns.put(storedName(name), staysText ? "string" : type.notation());
            });
    return new FileColumns(
            file.key().stream().map(this::storedName).toList(),
            JsonText.of(ColumnType.structNotation(columns)))
        .toRustType();
  }

  @Override
  public void read(Sink entries, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    List<String> key = file.key();
    AtomicLong all = new AtomicLong();
    AtomicLong dropped = new AtomicLong();
    file.read(
        row -> {
          List<String> values = key.stream().flatMap(name -> keyOf(row, name).stream()).toList();
          all.incrementAndGet();
          if (values.size() < key.size()) {
            dropped.incrementAndGet();
          } else {
            entries.accept(values.size() == 1 ? values.get(0) : values, valueOf(row), row.number());
          }
        },
        notes,
        progress);
    if (dropped.get() > 0 && dropped.get() == all.get()) {
      throw new InputException(
          "%s has no row with a value for %s. Check --key.".formatted(file.name(), key));
    }
    if (dropped.get() > 0) {
      notes.accept("%s: %d rows with no key were skipped.".formatted(file.name(), dropped.get()));
    }
  }

  private String storedName(String column) {
    return keepsCase || !file.hasHeader() ? column : column.toLowerCase(Locale.ROOT);
  }

  private @Nullable Object valueOf(InputRow row) {
    Map<String, @Nullable Object> others = new HashMap<>();
    (rowType == null ? row.fields() : rowType.conformFields(row.fields()))
        .forEach(
            (name, value) -> {
              if (!file.key().contains(name)) {
                others.put(storedName(name), value);
              }
            });
    return JsonValues.plain(file, row.number(), others, false);
  }

  /** A whole number keeps every digit: pandas makes doubles of integers if one is missing. */
  private static String plainDigits(Number floating) {
    double exact = floating.doubleValue();
    BigDecimal digits =
        exact == Math.rint(exact) ? new BigDecimal(exact) : new BigDecimal(floating.toString());
    return digits.stripTrailingZeros().toPlainString();
  }

  private Optional<String> keyOf(InputRow row, String column) {
    Object value = row.fields().get(column);
    if (value instanceof Map || value instanceof List) {
      throw new InputException(
          file,
          row.number(),
          "the key '" + column + "' is an object or an array. Choose another --key.");
    }
    // pandas writes NaN for a missing value.
    boolean isNaN =
        (value instanceof JsonNumber typed && typed.isNaN())
            || (value instanceof Number number && Double.isNaN(number.doubleValue()));
    if ((value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue())) {
      return Optional.of(plainDigits((Number) value));
    }
    if (value != null && !isNaN) {
      return Optional.of(ValueText.of(value));
    }
    if (dropsNullKeys) {
      return Optional.empty();
    }
    String problem =
        row.fields().containsKey(column)
            ? "the key '%s' is %s. Fill it in".formatted(column, isNaN ? "NaN" : "empty")
            : "there is no field '%s' among %s. Check --key"
                .formatted(column, row.fields().keySet().stream().limit(20).toList());
    boolean mayBeWrapper =
        !row.fields().containsKey(column)
            && row.fields().values().stream().anyMatch(List.class::isInstance);
    throw new InputException(
        file,
        row.number(),
        problem
            + (mayBeWrapper ? ", name the array of rows with --records" : "")
            + ", or skip such rows with --on-null-key drop.");
  }
}
