package io.massmap.spark.internal.shim;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.jspecify.annotations.Nullable;

/** The counterpart of {@link ProductPlan} for a logical operator with two children. */
public abstract class ProductLogicalPlan extends LogicalPlan implements Serializable {
  private static final long serialVersionUID = 1;

  /** The constructor's arguments, in order. */
  protected abstract List<Object> arguments();

  public abstract LogicalPlan left();

  public abstract LogicalPlan right();

  protected abstract LogicalPlan withChildren(LogicalPlan left, LogicalPlan right);

  @Override
  public final scala.collection.immutable.List<LogicalPlan> children() {
    return Scala.seq(List.of(left(), right()));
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
    return other instanceof ProductLogicalPlan plan
        && canEqual(plan)
        && arguments().equals(plan.arguments());
  }

  @Override
  public final int hashCode() {
    return arguments().hashCode();
  }
}
