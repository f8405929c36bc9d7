package io.massmap.cli.internal.parquet;

import io.massmap.cli.internal.input.ColumnType;
import io.massmap.cli.internal.input.ValueText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Makes the readers of structs, lists and maps, and declares their types as it goes. */
record NestedFields(ScalarFields scalars) {
  Function<Group, Map<String, @Nullable Object>> struct(GroupType struct, ColumnType type) {
    List<FieldReader> readers =
        struct.getFields().stream()
            .map(field -> field(field, type.declareField(field.getName())))
            .toList();
    if (struct.getFields().stream().map(Type::getName).distinct().count() < readers.size()) {
      throw new UnreadableValueException("two columns have the same name. Rename one of them.");
    }
    return group -> {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < readers.size(); i++) {
        fields.put(struct.getFieldName(i), readers.get(i).read(group, i, 0));
      }
      return fields;
    };
  }

  /** A field that repeats is a list, even with no annotation. */
  private FieldReader field(Type field, ColumnType type) {
    if (field.isRepetition(Type.Repetition.REPEATED)) {
      return repetitions(value(field, type.declareArray()));
    }
    FieldReader present = value(field, type);
    return (group, at, index) ->
        group.getFieldRepetitionCount(at) == 0 ? null : present.read(group, at, 0);
  }

  private FieldReader value(Type field, ColumnType type) {
    if (field.isPrimitive()) {
      return scalars.of(field.asPrimitiveType(), type);
    }
    GroupType nested = field.asGroupType();
    LogicalTypeAnnotation annotation = nested.getLogicalTypeAnnotation();
    if (annotation instanceof ListLogicalTypeAnnotation) {
      return firstField(repetitions(element(nested, type.declareArray())));
    }
    if (annotation instanceof MapLogicalTypeAnnotation
        || annotation instanceof MapKeyValueTypeAnnotation) {
      return firstField(entries(nested.getType(0).asGroupType(), type.declareMap()));
    }
    Function<Group, Map<String, @Nullable Object>> struct = struct(nested, type);
    return (group, at, index) -> struct.apply(group.getGroup(at, index));
  }

  /** Older writers repeat the element itself, and not a group around it. */
  private FieldReader element(GroupType list, ColumnType type) {
    Type repeated = list.getType(0);
    boolean isElement =
        repeated.isPrimitive()
            || repeated.asGroupType().getFieldCount() > 1
            || repeated.asGroupType().getType(0).isRepetition(Type.Repetition.REPEATED)
            || repeated.getName().equals("array")
            || repeated.getName().equals(list.getName() + "_tuple");
    return isElement
        ? value(repeated, type)
        : firstField(field(repeated.asGroupType().getType(0), type));
  }

  /** The keys become text, as JSON has no others. */
  private FieldReader entries(GroupType entry, ColumnType valueType) {
    FieldReader key = field(entry.getType(0), new ColumnType());
    FieldReader value =
        entry.getFieldCount() > 1 ? field(entry.getType(1), valueType) : (group, at, index) -> null;
    return (group, at, unused) -> {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (int i = 0; i < group.getFieldRepetitionCount(at); i++) {
        Group pair = group.getGroup(at, i);
        Object name = key.read(pair, 0, 0);
        if (name == null) {
          throw new UnreadableValueException("a map has a null key. Remove that entry.");
        }
        map.put(ValueText.of(name), value.read(pair, 1, 0));
      }
      return map;
    };
  }

  private static FieldReader firstField(FieldReader inner) {
    return (group, at, index) -> inner.read(group.getGroup(at, index), 0, 0);
  }

  private static FieldReader repetitions(FieldReader element) {
    return (group, at, unused) -> {
      List<@Nullable Object> list = new ArrayList<>();
      for (int i = 0; i < group.getFieldRepetitionCount(at); i++) {
        list.add(element.read(group, at, i));
      }
      return list;
    };
  }
}
