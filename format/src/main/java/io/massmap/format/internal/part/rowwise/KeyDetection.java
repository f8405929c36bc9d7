package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.PlainValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type of the keys in a file that names none. Their form gives all but the width of an
 * integer, which decides its hash; a width is believed only if it places every stored key.
 */
final class KeyDetection {
  private static final int MAX_CANDIDATES = 1024;
  private static final int BATCH_SIZE = 1024;

  /** In order of preference. */
  private static final List<KeyField> INTEGERS =
      List.of(
          KeyField.I64,
          KeyField.U64,
          KeyField.I32,
          KeyField.U32,
          KeyField.I16,
          KeyField.U16,
          KeyField.I8,
          KeyField.U8);

  private KeyDetection() {}

  /** Returns a type that fits all the keys, and if there is one, a type that also places them. */
  static Optional<KeyType> typeOf(MassMap map, @Nullable KeyHash hash) {
    Entries entries = new Entries(BATCH_SIZE);
    EntryReader reader = map.entries();
    if (!reader.next(entries)) {
      return Optional.of(KeyType.of(KeyField.STRING));
    }
    try {
      List<KeyType> fitting = candidates(PlainValues.decode(entries.copyKey(0)));
      Map<KeyType, KeyHasher> placing = new LinkedHashMap<>();
      if (hash != null) {
        fitting.forEach(type -> placing.put(type, new KeyHasher(type, hash, 1)));
      }
      boolean needsEveryKey = fitting.size() > 1;
      do {
        for (int i = 0; i < entries.size(); i++) {
          int entry = i;
          Object key = PlainValues.decode(entries.copyKey(entry));
          fitting.removeIf(type -> !fits(type, key));
          placing.keySet().retainAll(fitting);
          placing
              .values()
              .removeIf(hasher -> !Addressing.places(hasher, entries, entry, map.info().buckets()));
        }
      } while (needsEveryKey && reader.next(entries));
      return Stream.concat(placing.keySet().stream(), fitting.stream()).findFirst();
    } catch (MessagePackException e) {
      return Optional.empty();
    }
  }

  private static List<KeyType> candidates(@Nullable Object key) {
    List<KeyType> types = new ArrayList<>();
    fieldsFor(key).forEach(field -> types.add(KeyType.of(field)));
    if (key instanceof List<?> values && !values.isEmpty()) {
      List<List<KeyField>> tuples = List.of(List.of());
      for (Object value : values) {
        tuples =
            tuples.stream()
                .flatMap(start -> fieldsFor(value).stream().map(field -> append(start, field)))
                .limit(MAX_CANDIDATES)
                .toList();
      }
      tuples.forEach(fields -> types.add(new KeyType(fields, true)));
    }
    return types;
  }

  private static List<KeyField> fieldsFor(@Nullable Object value) {
    if (PlainValues.isPrimitiveInteger(value) || value instanceof BigInteger) {
      return INTEGERS;
    }
    return Stream.of(
            KeyField.BOOL, KeyField.STRING, KeyField.BYTE_BUF, KeyField.U128, KeyField.BYTE_VEC)
        .filter(field -> fits(field, value))
        .toList();
  }

  private static boolean fits(KeyType type, @Nullable Object key) {
    List<KeyField> fields = type.fields();
    return type.isTuple()
        ? key instanceof List<?> values
            && values.size() == fields.size()
            && IntStream.range(0, fields.size()).allMatch(i -> fits(fields.get(i), values.get(i)))
        : fits(fields.get(0), key);
  }

  /** Whether a value, as it is decoded with no type in mind, can be one of this field. */
  private static boolean fits(KeyField field, @Nullable Object value) {
    return switch (field) {
      case U128, I128 -> value instanceof byte[] bytes && bytes.length == 16;
      case BYTE_VEC ->
          value instanceof List<?> bytes && bytes.stream().allMatch(KeyField.U8::accepts);
      default -> field.accepts(value);
    };
  }

  private static List<KeyField> append(List<KeyField> fields, KeyField field) {
    return Stream.concat(fields.stream(), Stream.of(field)).toList();
  }
}
