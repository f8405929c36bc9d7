package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.JsonNumber;
import io.massmap.cli.internal.input.TextFile;
import io.massmap.cli.internal.input.TextOptions;
import io.massmap.cli.internal.input.TextRow;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows as entries: the key columns as text, and an object of the others.
 *
 * @param keepsCase whether the names of a header stay as typed, and do not become lower case
 */
public record KeyedRows(
    List<String> key, TextOptions options, boolean keepsCase, boolean dropsNullKeys)
    implements EntrySource {
  @Override
  public KeyType keyType() {
    return KeyType.of(Collections.nCopies(key.size(), KeyField.STRING).toArray(new KeyField[0]));
  }

  @Override
  public void read(TextFile file, Sink entries, Consumer<String> notes) throws IOException {
    boolean lowers = !keepsCase && !TextOptions.isJson(file);
    AtomicLong all = new AtomicLong();
    AtomicLong dropped = new AtomicLong();
    options.read(
        file,
        key,
        row -> {
          List<String> values =
              row.key().stream().flatMap(column -> keyOf(file, row, column).stream()).toList();
          all.incrementAndGet();
          if (values.size() < key.size()) {
            dropped.incrementAndGet();
            return;
          }
          Map<String, @Nullable Object> others = new HashMap<>();
          row.fields()
              .forEach(
                  (name, value) -> {
                    if (!row.key().contains(name)) {
                      others.put(lowers ? name.toLowerCase(Locale.ROOT) : name, value);
                    }
                  });
          entries.accept(
              values.size() == 1 ? values.get(0) : values,
              JsonValues.plain(file, row.line(), others, false),
              row.line());
        },
        notes);
    if (dropped.get() > 0 && dropped.get() == all.get()) {
      throw new InputException(
          "%s has no row with a value for %s. Check --key.".formatted(file.name(), key));
    }
    if (dropped.get() > 0) {
      notes.accept("%s: %d rows with no key are left out.".formatted(file.name(), dropped.get()));
    }
  }

  private Optional<String> keyOf(TextFile file, TextRow row, String column) {
    Object value = row.fields().get(column);
    if (value instanceof Map || value instanceof List) {
      throw new InputException(
          file,
          row.line(),
          "the key '" + column + "' is an object or an array. Choose another --key.");
    }
    if (value == null && !dropsNullKeys) {
      String problem =
          row.fields().containsKey(column)
              ? "the key '" + column + "' is empty. Fill it in"
              : "there is no field '"
                  + column
                  + "' among "
                  + row.fields().keySet().stream().limit(20).toList()
                  + ". Check --key";
      throw new InputException(
          file, row.line(), problem + ", or leave such rows out with --on-null-key drop.");
    }
    return Optional.ofNullable(value)
        .map(given -> given instanceof JsonNumber number ? number.text() : given.toString());
  }
}
