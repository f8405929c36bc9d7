package io.massmap.spark;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A random table of vectors, odht file or folder of foreign files, with columns key and value. */
final class OtherSource {
  private static final List<DataType> NUMBERS =
      List.of(
          DataTypes.ByteType,
          DataTypes.ShortType,
          DataTypes.IntegerType,
          DataTypes.LongType,
          DataTypes.FloatType,
          DataTypes.DoubleType);

  private final RandomData random;
  private final int size;
  private final List<Row> data = new ArrayList<>();
  private final Dataset<Row> table;
  private Dataset<Row> rows;

  OtherSource(String source, RandomData random, Path folder, String location) throws IOException {
    this.random = random;
    this.size = random.pick(List.of(20, 3000));
    this.table =
        switch (source) {
          case "mmap-vector" -> vectors(location);
          case "odht" -> odht(location);
          default -> foreign(folder, location);
        };
  }

  Dataset<Row> table() {
    return table;
  }

  /** The rows that were written. */
  Dataset<Row> rows() {
    return rows;
  }

  DataType probeType() {
    return rows.schema().apply("key").dataType();
  }

  List<List<Object>> keys() {
    return data.stream().map(row -> List.of(row.get(0))).toList();
  }

  private Dataset<Row> vectors(String location) {
    DataType element = random.pick(NUMBERS);
    int dimension = random.pick(List.of(0, 1, 5, 70));
    for (long index = 0; index < size; index++) {
      Object value =
          dimension == 0
              ? random.value(element)
              : Stream.generate(() -> random.value(element)).limit(dimension).toArray();
      data.add(RowFactory.create(index, value));
    }
    frame(DataTypes.LongType, dimension == 0 ? element : DataTypes.createArrayType(element));
    SparkSuite.writer(rows, "index=key", "parts=" + (1 + random.below(4)))
        .format("mmap-vector")
        .save(location);
    return SparkSuite.SPARK.read().format("mmap-vector").load(location).toDF("key", "value");
  }

  private Dataset<Row> odht(String location) {
    DataType key = random.pick(NUMBERS.subList(0, 4));
    DataType value = random.pick(NUMBERS);
    Stream.generate(() -> random.value(key))
        .limit(size)
        .distinct()
        .forEach(k -> data.add(RowFactory.create(k, random.value(value))));
    frame(key, value);
    SparkSuite.writer(rows, "key=key", "loadFactor=" + random.pick(List.of(40, 100)))
        .format("odht")
        .save(location);
    return SparkSuite.SPARK.read().format("odht").schema(rows.schema()).load(location);
  }

  private Dataset<Row> foreign(Path folder, String location) throws IOException {
    KeyField field =
        random.pick(List.of(KeyField.I16, KeyField.I64, KeyField.BYTE_VEC, KeyField.BYTE_BUF));
    DataType key =
        field == KeyField.I16
            ? DataTypes.ShortType
            : field == KeyField.I64 ? DataTypes.LongType : DataTypes.BinaryType;
    Files.createDirectories(folder);
    for (int file = random.below(3); file >= 0; file--) {
      List<Entry> entries = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        Row row =
            RowFactory.create(
                i % 5 == 4 ? random.pick(data).get(0) : random.value(key), random.below(1000));
        data.add(row);
        entries.add(Entry.of(KeyType.of(field), row.get(0), row.get(1)));
      }
      BuildOptions options =
          new BuildOptions(KeyType.of(field), "u16")
              .hash(KeyHash.foldhash(file))
              .buckets(1 + random.below(200));
      Files.write(
          folder.resolve(file + ".massmap"), Maps.withoutTail(Maps.build(options, entries)));
    }
    frame(key, DataTypes.IntegerType);
    return SparkSuite.load(location);
  }

  private void frame(DataType key, DataType value) {
    rows =
        SparkSuite.SPARK.createDataFrame(
            data, new StructType().add("key", key).add("value", value));
  }
}
