package io.massmap.spark.internal.write;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.write.SupportsDynamicOverwrite;
import org.apache.spark.sql.connector.write.SupportsOverwriteV2;
import org.apache.spark.sql.connector.write.V1Write;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.sources.InsertableRelation;
import org.apache.spark.sql.types.StructType;

/**
 * A write that SQL or {@code writeTo} has planned.
 *
 * @param whole what an overwrite of every row means
 * @param afterwards runs once the write has been committed
 */
public record SqlWrite(
    Map<String, String> options,
    StructType schema,
    Intent intent,
    Intent.Kind whole,
    Runnable afterwards)
    implements SupportsOverwriteV2, SupportsDynamicOverwrite {
  @Override
  public WriteBuilder truncate() {
    return with(Intent.of(whole));
  }

  @Override
  public WriteBuilder overwrite(Predicate[] predicates) {
    return with(new Intent(Intent.Kind.OVERWRITE, List.of(predicates), null));
  }

  @Override
  public WriteBuilder overwriteDynamicPartitions() {
    return with(Intent.of(Intent.Kind.OVERWRITE_PARTITIONS));
  }

  /** Spark has no V1 route for a dynamic overwrite. */
  @Override
  public Write build() {
    WriteRequest request = new WriteRequest(SparkSession.active(), options, schema, intent);
    if (intent.kind() == Intent.Kind.OVERWRITE_PARTITIONS) {
      return request.toWrite(afterwards);
    }
    InsertableRelation insert =
        (data, overwrite) -> {
          request.write(data);
          afterwards.run();
        };
    return (V1Write) () -> insert;
  }

  private SqlWrite with(Intent other) {
    return new SqlWrite(options, schema, other, whole, afterwards);
  }
}
