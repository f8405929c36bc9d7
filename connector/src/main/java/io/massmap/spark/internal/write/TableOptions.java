package io.massmap.spark.internal.write;

import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.table.FieldIds;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.TableRange;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.write.task.GreatestValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The write options that define a table. Problems go to the {@link Options} that they came from.
 */
final class TableOptions {
  private final Options options;
  private final ColumnNames columns;
  private final Optional<List<String>> key;
  private final Optional<List<String>> range;
  private final Optional<List<String>> partitionBy;
  private final Optional<Layout> layout;
  private final Settings settings;
  private final Optional<Integer> parts;
  private final Optional<OnDuplicate> onDuplicate;
  private final Optional<String> orderBy;
  private final Optional<Long> hashSeed;
  private final Optional<Integer> buckets;
  private final Optional<Long> bucketSizeLimit;
  private final Optional<Boolean> fieldNames;

  TableOptions(Options options, Settings settings, ColumnNames columns) {
    this.settings = settings;
    this.options = options;
    this.columns = columns;
    key = keyColumns(Options.KEY, "a key");
    range =
        options
            .text(Options.RANGE)
            .map(list -> RangeOption.columns(options, list, columns, key.orElse(List.of())));
    partitionBy = keyColumns(Options.PARTITION_BY, "a partition column");
    layout =
        options
            .choice(Options.LAYOUT, Arrays.stream(Layout.values()).map(Layout::label).toList())
            .flatMap(Layout::ofLabel);
    parts = options.number(Options.PARTS, 1, TableDefinition.MAX_PARTS).map(Long::intValue);
    List<String> policies = Arrays.stream(OnDuplicate.values()).map(OnDuplicate::label).toList();
    onDuplicate = options.choice(Options.ON_DUPLICATE, policies).flatMap(OnDuplicate::ofLabel);
    orderBy = options.text(Options.ORDER_BY).flatMap(this::orderColumn);
    hashSeed = options.unsigned(Options.HASH_SEED);
    buckets = options.number(Options.BUCKETS, 1, BuildOptions.MAX_BUCKETS).map(Long::intValue);
    bucketSizeLimit = options.number(Options.BUCKET_SIZE_LIMIT, 1, BuildOptions.MAX_BUCKET_SIZE);
    fieldNames = options.flag(Options.FIELD_NAMES);
  }

  /**
   * What an overwrite takes from the table that it replaces: the layout, and with neither a key nor
   * a range all options.
   */
  static Map<String, String> inherited(Options options, HashManifest replaced) {
    if (options.text(Options.RANGE).isPresent()) {
      return Map.of();
    }
    if (options.text(Options.KEY).isPresent()) {
      return Map.of(Options.LAYOUT, replaced.definition().layout().label());
    }
    Map<String, String> inherited = new HashMap<>(Options.of(replaced));
    if (options
        .text(Options.LAYOUT)
        .map(String::trim)
        .flatMap(Layout::ofLabel)
        .equals(Optional.of(Layout.PACKED))) {
      Options.OF_BUCKETS.forEach(inherited::remove);
    }
    return inherited;
  }

  void checkForNewTable() {
    if (range.isPresent()) {
      refuseBucketOptions("a range table");
      if (layout.equals(Optional.of(Layout.MASSMAP))) {
        options.problem(
            Options.LAYOUT, "a table with the option range has packed rows; leave it out");
      }
    } else if (layout.orElseGet(settings::layout) == Layout.PACKED) {
      refuseBucketOptions(
          layout.isPresent()
              ? "the layout packed"
              : "the layout packed, which " + Settings.WRITE_LAYOUT + " sets,");
    }
    if (key.isEmpty() && range.isEmpty()) {
      String names = Spelling.list(List.of(columns.schema().fieldNames()));
      options.problem(Options.KEY, "it is missing; name the key columns, from " + names);
    }
    if (partitionBy.orElse(List.of()).size() > TableDefinition.MAX_PARTITION_COLUMNS) {
      options.problem(
          Options.PARTITION_BY,
          "it names more than " + TableDefinition.MAX_PARTITION_COLUMNS + " columns; use fewer");
    }
    boolean isLatest = onDuplicate.equals(Optional.of(OnDuplicate.LATEST));
    boolean hasOrder = options.text(Options.ORDER_BY).isPresent();
    boolean policyIsValid = onDuplicate.isPresent() || options.text(Options.ON_DUPLICATE).isEmpty();
    if (isLatest && !hasOrder) {
      options.problem(
          Options.ORDER_BY, "onDuplicate=latest needs it; name the column that decides");
    } else if (hasOrder && !isLatest && policyIsValid) {
      options.problem(Options.ORDER_BY, "it applies only with onDuplicate=latest; set that too");
    }
  }

  /** An append may leave these options out, or repeat what the table has. */
  void checkAgainst(TableDefinition table, boolean mayChooseParts) {
    checkSame(Options.KEY, key, table.key());
    checkSame(Options.RANGE, range, table.range().columns());
    checkSame(Options.PARTITION_BY, partitionBy, table.partitionBy());
    checkSame(Options.PARTS, parts.filter(count -> !mayChooseParts), table.parts());
    checkSame(
        Options.ON_DUPLICATE, onDuplicate.map(OnDuplicate::label), table.onDuplicate().label());
    checkSame(Options.ORDER_BY, orderBy, table.orderBy());
    checkSame(
        Options.HASH_SEED,
        hashSeed.map(Long::toUnsignedString),
        Long.toUnsignedString(table.hashSeed()));
    checkSame(Options.LAYOUT, layout.map(Layout::label), table.layout().label());
    if (table.layout() == Layout.PACKED) {
      refuseBucketOptions("this table's layout, packed,");
    } else {
      checkSame(Options.BUCKETS, buckets, table.buckets());
      checkSame(Options.BUCKET_SIZE_LIMIT, bucketSizeLimit, table.bucketSizeLimit());
    }
    checkSame(Options.FIELD_NAMES, fieldNames, table.fieldNames());
  }

  /** The columns that identify a row of a new table, as far as they are valid. */
  List<String> identity() {
    return Constraints.identity(rowKey(), partitionBy.orElse(List.of()));
  }

  /** For a new table whose options and schema have no problems. */
  TableDefinition define(StructType schema, IntSupplier defaultParts) {
    RowLayout rows =
        new RowLayout(schema, rowKey(), range.orElse(List.of()), fieldNames.orElse(false));
    return new TableDefinition(
        rows.schema().json(),
        rows.hashed(),
        partitionBy.orElse(List.of()),
        rows.keyType(),
        rows.valueType(),
        parts.orElseGet(defaultParts::getAsInt),
        parts.isPresent(),
        onDuplicate.orElse(OnDuplicate.FAIL),
        orderBy.orElse(null),
        hashSeed.orElse(0L),
        buckets.orElse(null),
        bucketSizeLimit.orElse(BuildOptions.MAX_BUCKET_SIZE),
        rows.fieldNames(),
        range.isPresent() ? Layout.PACKED : layout.orElseGet(settings::layout),
        FieldIds.BY_POSITION,
        new TableRange(rows.range(), List.of()));
  }

  TableDefinition withParts(TableDefinition table, IntSupplier defaultParts) {
    return table.withParts(parts.orElseGet(defaultParts::getAsInt), parts.isPresent());
  }

  private List<String> rowKey() {
    return Stream.concat(key.orElse(List.of()).stream(), range.orElse(List.of()).stream().limit(1))
        .toList();
  }

  private void refuseBucketOptions(String packed) {
    for (String name : Options.OF_BUCKETS) {
      if (options.text(name).isPresent()) {
        options.problem(
            name,
            packed
                + " has no buckets; leave it out"
                + (range.isPresent() ? "" : ", or export with layout=massmap"));
      }
    }
  }

  private Optional<List<String>> keyColumns(String option, String role) {
    return options.text(option).map(list -> keyColumns(option, role, ColumnNames.split(list)));
  }

  private List<String> keyColumns(String option, String role, List<String> given) {
    List<String> names = new ArrayList<>();
    for (String name : given) {
      Optional<StructField> column = options.column(option, name, columns);
      if (column.isEmpty()) {
        continue;
      }
      if (names.contains(column.get().name())) {
        options.problem(option, "it names column '" + name + "' twice");
      } else if (!RowLayout.canBeKey(column.get().dataType())) {
        options.problem(
            option,
            "column '%s' has type %s, which cannot be %s; cast it to a boolean, integer, decimal, date, timestamp, binary, or string with the binary collation"
                .formatted(name, column.get().dataType().sql(), role));
      }
      names.add(column.get().name());
    }
    return names;
  }

  private Optional<String> orderColumn(String name) {
    Optional<StructField> column =
        options.column(Options.ORDER_BY, ColumnNames.unquote(name), columns);
    if (column.isPresent() && rowKey().contains(column.get().name())) {
      options.problem(Options.ORDER_BY, "'" + name + "' is part of the key; name another column");
    } else if (column.isPresent() && !GreatestValue.canOrder(column.get().dataType())) {
      String detail = "column '%s' has type %s, which has no order; name another column";
      options.problem(Options.ORDER_BY, detail.formatted(name, column.get().dataType().sql()));
    }
    return column.map(StructField::name);
  }

  private <T> void checkSame(String name, Optional<T> given, @Nullable T stored) {
    if (given.isPresent() && !given.get().equals(stored)) {
      options.problem(
          name,
          "this write cannot change it from %s to %s; leave it out, or replace the whole table by save in the mode overwrite, with a static partitionOverwriteMode"
              .formatted(stored == null ? "the default" : stored, given.get()));
    }
  }
}
