package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.msgpack.JsonText;
import java.io.Serializable;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * The mapping of a file's keys or values to a column.
 *
 * @param isJson whether they are given as JSON text, since nothing says what they are
 */
record ColumnMapping(RustType rust, DataType type, boolean isJson) implements Serializable {
  static ColumnMapping of(String rustName) {
    RustType rust = RustType.parse(rustName);
    Optional<DataType> type = rust.sparkType();
    return new ColumnMapping(rust, type.orElse(DataTypes.StringType), type.isEmpty());
  }

  ColumnMapping as(DataType given) {
    return new ColumnMapping(rust, given.asNullable(), false);
  }

  Transcoder transcoder() {
    if (!isJson) {
      return Transcoder.of(type, rust);
    }
    return (in, out) -> {
      if (rust.isOption() && in.tryReadNil()) {
        out.writeNil();
      } else {
        out.writeString(JsonText.read(in));
      }
    };
  }
}
