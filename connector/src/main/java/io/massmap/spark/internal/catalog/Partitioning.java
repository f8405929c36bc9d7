package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.IdentityTransform;
import org.apache.spark.sql.connector.expressions.Transform;

/** A statement's {@code PARTITIONED BY}. */
public final class Partitioning {
  private Partitioning() {}

  /** The option for the columns of some partition transforms, which must be plain. */
  public static Map<String, String> asOption(List<Transform> partitioning) {
    for (Transform transform : partitioning) {
      if (!(transform instanceof IdentityTransform)
          || transform.references()[0].fieldNames().length > 1) {
        throw new InvalidInputException(
            "partitioning by " + transform.describe(),
            "only top-level columns can partition a table, and it is already bucketed by its key; add a column with that value");
      }
    }
    return Options.partitionBy(columnsOf(partitioning));
  }

  static List<Transform> of(List<String> columns) {
    return columns.stream().map(name -> Expressions.identity(ColumnNames.quote(name))).toList();
  }

  /** The columns of partition transforms that {@link #asOption} accepts. */
  public static List<String> columnsOf(List<Transform> partitioning) {
    return partitioning.stream()
        .map(transform -> transform.references()[0].fieldNames()[0])
        .toList();
  }
}
