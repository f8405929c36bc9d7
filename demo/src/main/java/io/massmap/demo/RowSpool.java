package io.massmap.demo;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Hands rows to Spark through a file, since they may be too many for the driver's memory. */
final class RowSpool implements Closeable {
  private final StructType schema;
  private final Path file;
  private final JsonGenerator json;
  private long count;

  /**
   * Creates an empty spool file in a folder.
   *
   * @param columns the schema, as SQL DDL
   */
  RowSpool(Path folder, String columns) throws IOException {
    this.schema = StructType.fromDDL(columns);
    this.file = Files.createTempFile(folder, "rows", ".jsonl");
    this.json = new JsonFactory().createGenerator(Files.newBufferedWriter(file));
  }

  long count() {
    return count;
  }

  void add(Object... values) throws IOException {
    json.writeStartObject();
    for (int i = 0; i < values.length; i++) {
      json.writeFieldName(schema.fields()[i].name());
      json.writeObject(values[i]);
    }
    json.writeEndObject();
    json.writeRaw('\n');
    count++;
  }

  Dataset<Row> read(SparkSession spark) throws IOException {
    json.flush();
    return spark.read().option("mode", "FAILFAST").schema(schema).json(InputFiles.literal(file));
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
