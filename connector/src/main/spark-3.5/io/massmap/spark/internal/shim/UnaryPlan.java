package io.massmap.spark.internal.shim;

import java.util.List;
import org.apache.spark.sql.execution.SparkPlan;
import org.json4s.JsonAST.JValue;
import scala.Tuple2;
import scala.collection.IndexedSeq;

/** A physical operator with one child, as Scala 2.12 declares one. */
public abstract class UnaryPlan extends ProductPlan {
  private static final long serialVersionUID = 1;

  @Override
  public final SparkPlan withNewChildrenInternal(IndexedSeq<SparkPlan> children) {
    return withChild(children.head());
  }

  /** Spark would ask Scala's reflection for the fields, which fails on a Java class. */
  @Override
  public final scala.collection.immutable.List<Tuple2<String, JValue>> jsonFields() {
    return Scala.seq(List.of());
  }
}
