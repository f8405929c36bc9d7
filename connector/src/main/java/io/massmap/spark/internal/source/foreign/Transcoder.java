package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/**
 * Rewrites a value from another program as this connector would have stored it, so that one decoder
 * serves both. A value that its Spark type cannot hold exactly is a {@link MessagePackException}.
 */
interface Transcoder {
  void copy(MessagePackReader in, MessagePackWriter out);

  /** Whether values of this type can come from a file of another program. */
  static boolean supports(DataType type) {
    try {
      of(type, RustType.UNKNOWN);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /**
   * The Rust type tells only whether sixteen bytes are an integer, and whether text may be parsed.
   */
  static Transcoder of(DataType type, RustType rust) {
    Transcoder present = ofPresent(type, rust);
    return (in, out) -> {
      if (in.tryReadNil()) {
        out.writeNil();
      } else {
        present.copy(in, out);
      }
    };
  }

  private static Transcoder ofPresent(DataType type, RustType rust) {
    if (type instanceof StructType struct) {
      return new StructTranscoder(struct, rust);
    }
    if (type instanceof ArrayType array) {
      Transcoder element = of(array.elementType(), rust.child(0));
      return (in, out) -> {
        int count = in.readArrayHeader();
        out.writeArrayHeader(count);
        for (int i = 0; i < count; i++) {
          element.copy(in, out);
        }
      };
    }
    if (type instanceof MapType map) {
      Transcoder key = ofPresent(map.keyType(), rust.child(0));
      Transcoder value = of(map.valueType(), rust.child(1));
      return (in, out) -> {
        int count = in.readMapHeader();
        out.writeMapHeader(count);
        for (int i = 0; i < count; i++) {
          key.copy(in, out);
          value.copy(in, out);
        }
      };
    }
    Transcoder scalar = Scalars.of(type, rust);
    return rust.equals(RustType.CONVERTED) ? TextScalars.of(type, scalar) : scalar;
  }
}
