package io.massmap.spark.internal.shim;

import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import scala.collection.immutable.Seq;

/** An operator that starts a loop of generated code, as Scala 2.13 declares one. */
public abstract class GeneratingPlan extends LoopPlan {
  private static final long serialVersionUID = 1;

  @Override
  public final String doConsume(CodegenContext context, Seq<ExprCode> input, ExprCode row) {
    return passToParent(context, input.toList(), row);
  }
}
