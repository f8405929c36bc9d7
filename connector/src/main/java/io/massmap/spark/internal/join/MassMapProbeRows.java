package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.UnaryPlan;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.SparkPlan;

/**
 * Passes rows through, and so ends the code generation stage below it. A join pulls batches from
 * its probe side, whereas generated code pushes one row at a time.
 */
public final class MassMapProbeRows extends UnaryPlan {
  private static final long serialVersionUID = 1;

  private final SparkPlan child;

  public MassMapProbeRows(SparkPlan child) {
    this.child = child;
  }

  @Override
  protected List<Object> arguments() {
    return List.of(child);
  }

  @Override
  public SparkPlan child() {
    return child;
  }

  @Override
  protected SparkPlan withChild(SparkPlan newChild) {
    return new MassMapProbeRows(newChild);
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return child.output().toList();
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return child.execute();
  }
}
