package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.PartitionCodec;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.read.RowFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The partition columns of a table, and what they say of its files. */
public record Partitions(List<StructField> columns) {
  public static Partitions of(TableDefinition table) {
    StructType schema = RowLayout.of(table).schema();
    return new Partitions(table.partitionBy().stream().map(schema::apply).toList());
  }

  public PartitionCodec newCodec() {
    return new PartitionCodec(columns.stream().map(StructField::dataType).toList());
  }

  /** Whether a predicate can be decided from a partition's values alone. */
  public boolean decide(Predicate predicate) {
    return RowFilter.of(List.of(predicate), columns).isPresent();
  }

  /** Returns the files whose partitions meet predicates that these columns {@link #decide}. */
  public List<PartFile> matching(List<PartFile> files, List<Predicate> predicates) {
    return matching(files, predicates, newCodec()::decode);
  }

  /**
   * As {@link #matching}, for a write. A CHAR value may be stored without its padding; see {@link
   * Constraints#unpadded}.
   */
  public List<PartFile> matchingPadded(List<PartFile> files, List<Predicate> predicates) {
    return matching(files, predicates, this::padded);
  }

  /** A partition with its CHAR values padded, in the form that a manifest has. */
  public String canonical(String partition) {
    return newCodec()
        .encode(
            new GenericInternalRow(padded(partition).toArray()),
            IntStream.range(0, columns.size()).toArray());
  }

  private List<@Nullable Object> padded(String partition) {
    List<@Nullable Object> values = newCodec().decode(partition);
    for (int i = 0; i < values.size(); i++) {
      if (Constraints.rawType(columns.get(i)) instanceof CharType type
          && values.get(i) instanceof UTF8String text
          && text.numChars() < type.length()) {
        values.set(i, text.rpad(type.length(), UTF8String.fromString(" ")));
      }
    }
    return values;
  }

  private List<PartFile> matching(
      List<PartFile> files,
      List<Predicate> predicates,
      Function<String, List<@Nullable Object>> values) {
    RowFilter filter = RowFilter.of(predicates, columns).orElseThrow();
    Map<String, Boolean> matches = new HashMap<>();
    return files.stream()
        .filter(
            file ->
                matches.computeIfAbsent(
                    file.partition(), partition -> filter.test(values.apply(partition))))
        .toList();
  }

  /** The folder of a partition, the same in every time zone. */
  public String subfolder(String partition) {
    List<@Nullable Object> values = newCodec().decode(partition);
    StringBuilder subfolder = new StringBuilder();
    for (int i = 0; i < columns.size(); i++) {
      Literal value = new Literal(values.get(i), columns.get(i).dataType());
      Object text =
          new Cast(value, DataTypes.StringType, Option.apply("UTC"), EvalMode.LEGACY()).eval(null);
      subfolder.append(
          PartTarget.subfolder(columns.get(i).name(), text == null ? null : text.toString()));
    }
    return subfolder.toString();
  }
}
