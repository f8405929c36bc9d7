package io.massmap.spark.internal.source.vector;

import io.massmap.spark.internal.codec.ColumnCode;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.GeneratingPlan;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.collection.Iterator;

/**
 * Turns the batches of a scan of vectors into rows, in place of Spark's {@code ColumnarToRow}.
 *
 * <p>That one wraps each array in a class that all of Spark's sources share. What a JVM has run
 * before decides whether the JIT can inline its accessors, and if not, a scan takes three times as
 * long. This one hands out views of the batch itself, as a join does.
 */
public final class MassMapArrayRows extends GeneratingPlan {
  private static final long serialVersionUID = 1;

  private final SparkPlan child;

  /** The child must give column batches, with no nulls. */
  public MassMapArrayRows(SparkPlan child) {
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
    return new MassMapArrayRows(newChild);
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return child.output().toList();
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return asRows(Scala.mapPartitions(child.executeColumnar(), new Packing(Scala.list(output()))));
  }

  /** The elements are really batches, which only the generated code sees. */
  @Override
  public scala.collection.immutable.List<RDD<InternalRow>> inputRDDs() {
    return Scala.seq(List.of(asRows(child.executeColumnar())));
  }

  @Override
  public String doProduce(CodegenContext context) {
    ColumnCode code = new ColumnCode(context);
    String batch = code.field(ColumnarBatch.class.getName(), "batch", "null");
    String row = context.freshName("row");
    List<ExprCode> columns = new ArrayList<>();
    for (Attribute column : Scala.<Attribute>list(output())) {
      String vector = code.vector(batch, columns.size());
      columns.add(code.read(column, "false", ColumnCode.value(vector, column.dataType(), row)));
    }
    String consume = consumeInline(context, columns);
    return code.loop(
        new ColumnCode.Batches(ColumnarBatch.class.getName(), batch, batch + ".numRows()", ""),
        row,
        consume,
        limitNotReachedCond(),
        needStopCheck());
  }

  private record Packing(List<Attribute> columns) implements Scala.PartitionFunction {
    @Override
    public Iterator<?> apply(Iterator<?> batches) {
      UnsafeProjection packer = Catalyst.projection(columns, columns);
      return batches.flatMap(
          batch -> {
            java.util.Iterator<InternalRow> rows = ((ColumnarBatch) batch).rowIterator();
            return Scala.iterator(rows::hasNext, () -> packer.apply(rows.next()));
          });
    }
  }
}
