package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.named.NamedTableRule;
import java.util.Map;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.StructType;

/**
 * Stands for a named table where Spark asks for one in the old way: on Spark 3.5, and beside an
 * extension of its catalog. {@link NamedTableRule} replaces it at once.
 */
public final class V1Placeholder extends BaseRelation {
  public final Map<String, String> options;
  private final SQLContext context;
  private final StructType schema;

  /** {@code options} are the table's, overridden by those of the read. */
  public V1Placeholder(SQLContext context, Map<String, String> options, StructType schema) {
    if (!WriteTargetRule.isActive()) {
      throw new InvalidInputException(
          "Cannot use a named table",
          "this session was created without massmap's extension; start the application with the jar in --jars, and on PySpark 3.5 with spark.sql.extensions=io.massmap.spark.MassMapExtensions");
    }
    this.context = context;
    this.options = options;
    this.schema = schema;
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return schema;
  }
}
