package io.massmap.spark.internal.shim;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a Scala case class, for a physical operator with one child. Spark copies, compares
 * and rewrites an operator through the arguments of its one public constructor.
 */
public abstract class ProductPlan extends SparkPlan {
  private static final long serialVersionUID = 1;

  /** The constructor's arguments, in order. */
  protected abstract List<Object> arguments();

  public abstract SparkPlan child();

  protected abstract SparkPlan withChild(SparkPlan child);

  @Override
  public final scala.collection.immutable.List<SparkPlan> children() {
    return Scala.seq(List.of(child()));
  }

  @Override
  public Partitioning outputPartitioning() {
    return child().outputPartitioning();
  }

  @Override
  public scala.collection.immutable.List<SortOrder> outputOrdering() {
    return child().outputOrdering().toList();
  }

  @Override
  public final int productArity() {
    return arguments().size();
  }

  @Override
  public final Object productElement(int index) {
    return arguments().get(index);
  }

  @Override
  public final boolean canEqual(Object other) {
    return getClass().isInstance(other);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof ProductPlan plan
        && canEqual(plan)
        && arguments().equals(plan.arguments());
  }

  @Override
  public final int hashCode() {
    return arguments().hashCode();
  }
}
