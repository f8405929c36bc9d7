package io.massmap.spark.internal.write;

import java.util.List;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.write.SupportsDynamicOverwrite;
import org.apache.spark.sql.connector.write.SupportsOverwriteV2;
import org.apache.spark.sql.connector.write.V1Write;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.sources.InsertableRelation;
import org.apache.spark.sql.types.StructType;

/**
 * Turns a write that SQL or {@code writeTo} has planned into a request.
 *
 * @param schema the columns of the rows
 * @param whole what an overwrite of every row means
 */
public record SqlWrite(WriteRequest request, StructType schema, WriteIntent.Kind whole)
    implements SupportsOverwriteV2, SupportsDynamicOverwrite {
  @Override
  public WriteBuilder truncate() {
    return with(whole, List.of());
  }

  @Override
  public WriteBuilder overwrite(Predicate[] predicates) {
    return with(WriteIntent.Kind.OVERWRITE, List.of(predicates));
  }

  @Override
  public WriteBuilder overwriteDynamicPartitions() {
    return with(WriteIntent.Kind.OVERWRITE_PARTITIONS, List.of());
  }

  /** Only a V1 write sees its rows, and so their size. Spark has none for a dynamic overwrite. */
  @Override
  public Write build() {
    DroppedOptions.refuse(request);
    if (request.intent().kind() == WriteIntent.Kind.OVERWRITE_PARTITIONS) {
      return request.toWrite(schema);
    }
    InsertableRelation insert = (rows, overwrite) -> request.write(rows);
    return (V1Write) () -> insert;
  }

  private SqlWrite with(WriteIntent.Kind kind, List<Predicate> filters) {
    return new SqlWrite(request.withIntent(request.intent().where(kind, filters)), schema, whole);
  }
}
