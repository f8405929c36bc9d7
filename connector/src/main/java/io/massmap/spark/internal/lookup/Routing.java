package io.massmap.spark.internal.lookup;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * A shuffle of the probe side in which all the keys of one part of a table meet in one task.
 *
 * @param keys what Spark is to hash
 * @param partitions into how many partitions
 */
public record Routing(List<Expression> keys, int partitions) {}
