package io.massmap.spark.internal.source.foreign;

import io.massmap.spark.internal.codec.RowLayout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A Rust type name, taken apart. Wrappers that leave no trace in a file are dropped.
 *
 * @param name the full path, or {@code (} for a tuple
 */
record RustType(String name, List<RustType> arguments) implements Serializable {
  static final RustType UNKNOWN = new RustType("", List.of());

  /** The columns of {@link ConvertedFiles}, in which a value at any depth may be stored as text. */
  static final RustType CONVERTED = new RustType("/* columns */", List.of());

  private static final String TUPLE = "(";
  private static final String OPTION = "core::option::Option";
  private static final int MAX_DEPTH = 32;
  private static final Set<String> WRAPPERS =
      Set.of("alloc::boxed::Box", "alloc::sync::Arc", "alloc::rc::Rc", "alloc::borrow::Cow");
  private static final Set<String> LISTS =
      Set.of(
          "alloc::vec::Vec",
          "alloc::collections::vec_deque::VecDeque",
          "alloc::collections::btree::set::BTreeSet",
          "std::collections::hash::set::HashSet");
  private static final Set<String> MAPS =
      Set.of("alloc::collections::btree::map::BTreeMap", "std::collections::hash::map::HashMap");

  static RustType parse(String text) {
    return parse(text.strip(), 0);
  }

  /** The type of a struct's field, an array's element, or a map's key (0) or value (1). */
  RustType child(int number) {
    List<RustType> inner = withoutOption().arguments;
    return number < inner.size() ? inner.get(number) : equals(CONVERTED) ? CONVERTED : UNKNOWN;
  }

  boolean isOption() {
    return name.equals(OPTION) && arguments.size() == 1;
  }

  /** Whether values are 128-bit integers that are signed, or that are not. */
  boolean isInt128(boolean signed) {
    return withoutOption().name.equals(signed ? "i128" : "u128");
  }

  /** The Spark type of these values, if the name reveals all of it. */
  Optional<DataType> sparkType() {
    if (isOption()) {
      return arguments.get(0).sparkType();
    }
    if (name.equals("alloc::vec::Vec") && child(0).name.equals("u8")) {
      return Optional.of(DataTypes.BinaryType);
    }
    if (LISTS.contains(name)) {
      return child(0).sparkType().map(DataTypes::createArrayType);
    }
    if (MAPS.contains(name)) {
      return child(0)
          .sparkType()
          .filter(key -> RowLayout.canBeKey(key) && !child(0).isOption())
          .flatMap(key -> child(1).sparkType().map(value -> DataTypes.createMapType(key, value)));
    }
    return name.equals(TUPLE) ? struct() : Optional.ofNullable(atom());
  }

  private Optional<DataType> struct() {
    List<StructField> fields = new ArrayList<>();
    for (RustType argument : arguments) {
      Optional<DataType> type = argument.sparkType();
      if (type.isEmpty()) {
        return type;
      }
      fields.add(DataTypes.createStructField("_" + (fields.size() + 1), type.get(), true));
    }
    return Optional.of(fields.isEmpty() ? DataTypes.NullType : DataTypes.createStructType(fields));
  }

  private @Nullable DataType atom() {
    return switch (name) {
      case "bool" -> DataTypes.BooleanType;
      case "i8" -> DataTypes.ByteType;
      case "u8", "i16" -> DataTypes.ShortType;
      case "u16", "i32" -> DataTypes.IntegerType;
      case "u32", "i64", "isize" -> DataTypes.LongType;
      case "u64", "usize" -> DataTypes.createDecimalType(20, 0);
      case "f32" -> DataTypes.FloatType;
      case "f64" -> DataTypes.DoubleType;
      case "u128", "i128", "char", "str", "&str", "alloc::string::String" -> DataTypes.StringType;
      case "serde_bytes::bytebuf::ByteBuf" -> DataTypes.BinaryType;
      default -> null;
    };
  }

  private RustType withoutOption() {
    return isOption() ? arguments.get(0).withoutOption() : this;
  }

  private static RustType parse(String text, int depth) {
    int open = text.startsWith(TUPLE) ? 0 : text.indexOf('<');
    if (open < 0) {
      return new RustType(text, List.of());
    }
    if (depth == MAX_DEPTH || !text.endsWith(text.startsWith(TUPLE) ? ")" : ">")) {
      return UNKNOWN;
    }
    String name = text.startsWith(TUPLE) ? TUPLE : text.substring(0, open);
    List<RustType> arguments =
        split(text.substring(open + 1, text.length() - 1)).stream()
            .map(inner -> parse(inner, depth + 1))
            .toList();
    return WRAPPERS.contains(name) && !arguments.isEmpty()
        ? arguments.get(0)
        : new RustType(name, arguments);
  }

  /** Splits at the commas that are in no brackets, and leaves out lifetimes. */
  private static List<String> split(String list) {
    List<String> items = new ArrayList<>();
    int nesting = 0;
    int start = 0;
    for (int at = 0; at <= list.length(); at++) {
      char next = at == list.length() ? ',' : list.charAt(at);
      nesting += "(<[".indexOf(next) >= 0 ? 1 : ")>]".indexOf(next) >= 0 ? -1 : 0;
      if (next == ',' && (nesting == 0 || at == list.length())) {
        items.add(list.substring(start, at).strip());
        start = at + 1;
      }
    }
    items.removeIf(item -> item.isEmpty() || item.startsWith("'"));
    return items;
  }
}
