package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.ValueKind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;

/**
 * The transcoder of a struct that is stored as an array of its fields, or as a map from their
 * names.
 */
final class StructTranscoder implements Transcoder {
  private static final int ABSENT = -1;

  private final StructType type;
  private final Transcoder[] fields;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[] positions;

  private final boolean caseSensitive = SQLConf.get().caseSensitiveAnalysis();

  StructTranscoder(StructType type, RustType rust) {
    this.type = type;
    this.fields = new Transcoder[type.size()];
    this.positions = new int[type.size()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = Transcoder.of(type.fields()[i].dataType(), rust.child(i));
      numbers.putIfAbsent(folded(type.fields()[i].name()), i);
      numbers.put(type.fields()[i].name(), i);
    }
  }

  @Override
  public void copy(MessagePackReader in, MessagePackWriter out) {
    out.writeArrayHeader(fields.length);
    if (in.peekKind() != ValueKind.MAP) {
      in.expectArray(fields.length);
      for (Transcoder field : fields) {
        field.copy(in, out);
      }
      return;
    }
    findFields(in);
    int end = in.position();
    for (int i = 0; i < fields.length; i++) {
      if (positions[i] == ABSENT) {
        out.writeNil();
      } else {
        in.seek(positions[i]);
        fields[i].copy(in, out);
      }
    }
    in.seek(end);
  }

  /** Serde may leave a field out, but a map with none of the names is of some other type. */
  private String folded(String name) {
    return caseSensitive ? name : name.toLowerCase(Locale.ROOT);
  }

  private void findFields(MessagePackReader in) {
    Arrays.fill(positions, ABSENT);
    String unknown = null;
    boolean found = false;
    for (int left = in.readMapHeader(); left > 0; left--) {
      String name = in.readString();
      Integer number = numbers.getOrDefault(name, numbers.get(folded(name)));
      if (number == null) {
        unknown = name;
      } else {
        positions[number] = in.position();
        found = true;
      }
      in.skip(1);
    }
    if (!found && unknown != null) {
      throw new MessagePackException(
          "expected a field of " + type.sql() + ", found '" + unknown + "'");
    }
  }
}
