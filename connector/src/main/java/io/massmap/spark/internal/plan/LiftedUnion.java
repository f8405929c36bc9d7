package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataTypes;

/**
 * The {@link LiftedPlan} of a union, for the Sparks that generate code for one. Each row says which
 * branch it is from, and has the inputs of that branch's definitions.
 */
final class LiftedUnion {
  private final List<SparkPlan> original;
  private final List<LiftedPlan> branches;
  private final List<List<NamedExpression>> columns = new ArrayList<>();

  private LiftedUnion(List<SparkPlan> original, List<LiftedPlan> branches) {
    this.original = original;
    this.branches = branches;
    branches.forEach(branch -> columns.add(new ArrayList<>()));
  }

  static LiftedPlan of(SparkPlan union, AttributeSet used) {
    List<SparkPlan> children = Scala.list(union.children());
    List<LiftedPlan> branches = new ArrayList<>();
    for (SparkPlan child : children) {
      List<Attribute> usedOfChild =
          IntStream.range(0, union.output().size())
              .filter(column -> used.contains(union.output().apply(column)))
              .mapToObj(child.output()::apply)
              .toList();
      branches.add(LiftedPlan.of(child, AttributeSet.apply(Scala.<Expression>seq(usedOfChild))));
    }
    return branches.stream().allMatch(branch -> branch.definitions().isEmpty())
        ? LiftedPlan.unchanged(union)
        : new LiftedUnion(children, branches).rebuild(union);
  }

  private LiftedPlan rebuild(SparkPlan union) {
    Attribute origin = add(Catalyst.newAttribute("branch", DataTypes.IntegerType), this::number);
    Map<ExprId, Expression> definitions = new HashMap<>();
    List<Attribute> output = Scala.list(union.output());
    for (int column = 0; column < output.size(); column++) {
      List<Expression> values = valuesOf(column);
      if (values.stream().allMatch(Attribute.class::isInstance)) {
        add(output.get(column), values::get);
        continue;
      }
      Expression definition = passUp(0, values.get(0));
      for (int branch = 1; branch < values.size(); branch++) {
        Expression isBranch = new EqualTo(origin, number(branch));
        definition = new If(isBranch, passUp(branch, values.get(branch)), definition);
      }
      definitions.put(output.get(column).exprId(), definition);
    }
    List<SparkPlan> children =
        IntStream.range(0, branches.size())
            .<SparkPlan>mapToObj(
                i -> new ProjectExec(Scala.seq(columns.get(i)), branches.get(i).plan()))
            .toList();
    return new LiftedPlan(union.withNewChildren(Scala.seq(children)), definitions);
  }

  private List<Expression> valuesOf(int column) {
    return IntStream.range(0, branches.size())
        .mapToObj(i -> branches.get(i).valueOf(original.get(i).output().apply(column)))
        .toList();
  }

  /** Restates an expression of one branch in terms of columns that are null in the others. */
  private Expression passUp(int branch, Expression value) {
    Map<ExprId, Expression> passed = new HashMap<>();
    for (Attribute input : Scala.<Attribute>list(value.references().toSeq())) {
      Attribute column = input.newInstance().withNullability(true);
      passed.put(
          input.exprId(),
          add(column, i -> i == branch ? input : new Literal(null, input.dataType())));
    }
    return Catalyst.substitute(value, passed);
  }

  private Attribute add(Attribute column, IntFunction<Expression> valueInBranch) {
    for (int branch = 0; branch < branches.size(); branch++) {
      Expression value = valueInBranch.apply(branch);
      // A union's columns have the identities of those of its first branch.
      Attribute identity = branch == 0 ? column : column.newInstance();
      columns
          .get(branch)
          .add(
              value instanceof Attribute same && same.exprId().equals(identity.exprId())
                  ? same
                  : Catalyst.define(identity, value));
    }
    return column;
  }

  private Expression number(int branch) {
    return new Literal(branch, DataTypes.IntegerType);
  }
}
