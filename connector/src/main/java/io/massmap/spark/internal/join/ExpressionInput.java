package io.massmap.spark.internal.join;

import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.shim.Catalyst;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.jspecify.annotations.Nullable;

/**
 * The rows on which some expressions are evaluated.
 *
 * <p>Views of nested values in column vectors answer {@code get} wrongly for nulls, and expressions
 * that have no generated code call it. So if the expressions read a nested column, their inputs are
 * first packed into an ordinary row.
 */
final class ExpressionInput {
  private final List<Attribute> attributes;
  private final @Nullable UnsafeProjection packer;

  ExpressionInput(List<Expression> expressions, List<Attribute> input) {
    List<Attribute> read = Catalyst.referenced(input, expressions);
    boolean flat = read.stream().map(Attribute::dataType).allMatch(ExpressionInput::isFlat);
    this.attributes = flat ? input : read;
    this.packer = flat ? null : Catalyst.projection(read, input);
  }

  /** The columns of the rows that {@link #of} returns. */
  List<Attribute> attributes() {
    return attributes;
  }

  InternalRow of(InternalRow row) {
    return packer == null ? row : packer.apply(row);
  }

  private static boolean isFlat(DataType type) {
    return RowLayout.canBeKey(type) || type instanceof DoubleType || type instanceof FloatType;
  }
}
