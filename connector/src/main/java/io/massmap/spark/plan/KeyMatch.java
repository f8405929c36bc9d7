package io.massmap.spark.plan;

import io.massmap.spark.shim.Catalyst;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;

/**
 * A table's filters and a join's condition, split into the equalities that give the key and the
 * rest.
 *
 * @param probeKeys for each key column, the probe side's expression that must equal it
 * @param remaining in the order in which Spark would test them
 */
record KeyMatch(List<Expression> probeKeys, List<Expression> remaining) {
  private static final List<DataType> INTEGERS_BY_WIDTH =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  /**
   * Finds an equality for each key column. A filter that fixes a column to a constant serves too.
   *
   * @param conjuncts the join's condition, over the probe side's output and the table's own columns
   */
  static KeyMatch of(List<Expression> conjuncts, TableSide table, AttributeSet probe)
      throws NotALookup {
    List<Expression> equalities =
        Stream.concat(conjuncts.stream(), table.filters().stream()).toList();
    List<Expression> remaining = new ArrayList<>(table.filters());
    remaining.addAll(conjuncts);
    List<Expression> probeKeys = new ArrayList<>();
    for (String name : table.table().keyColumns()) {
      Optional<Attribute> key =
          table.columns().stream().filter(c -> c.name().equals(name)).findAny();
      Optional<Expression> equality =
          key.flatMap(
              k -> equalities.stream().filter(c -> probeKey(c, k, probe).isPresent()).findFirst());
      if (equality.isEmpty()) {
        throw new NotALookup(whyUncovered(name, key.stream().toList(), conjuncts));
      }
      probeKeys.add(probeKey(equality.get(), key.orElseThrow(), probe).orElseThrow());
      remaining.remove(equality.get());
    }
    if (probeKeys.stream().allMatch(key -> key.references().isEmpty())) {
      throw new NotALookup("the key is a constant, so one lookup in the scan serves every row");
    }
    return new KeyMatch(probeKeys, remaining);
  }

  /** No key of a table is null, so {@code <=>} matches exactly what {@code =} does. */
  private static Optional<Expression> probeKey(
      Expression conjunct, Attribute key, AttributeSet probe) {
    if (!(conjunct instanceof EqualTo || conjunct instanceof EqualNullSafe)) {
      return Optional.empty();
    }
    BinaryComparison equality = (BinaryComparison) conjunct;
    return probeKey(equality.left(), equality.right(), key, probe)
        .or(() -> probeKey(equality.right(), equality.left(), key, probe));
  }

  private static Optional<Expression> probeKey(
      Expression tableSide, Expression probeSide, Attribute key, AttributeSet probe) {
    // Only these comparisons are true exactly when the encoded keys are the same bytes.
    boolean exact =
        withoutWidening(tableSide) instanceof Attribute column
            && column.exprId().equals(key.exprId())
            && tableSide.dataType().equals(probeSide.dataType())
            && (!(key.dataType() instanceof StringType)
                || key.dataType().equals(DataTypes.StringType));
    return exact && probeSide.references().subsetOf(probe)
        ? Optional.of(withoutWidening(probeSide))
        : Optional.empty();
  }

  /** An integer is encoded alike at any width, so a cast to a wider one can be left out. */
  private static Expression withoutWidening(Expression expression) {
    if (expression instanceof Cast cast) {
      int from = INTEGERS_BY_WIDTH.indexOf(cast.child().dataType());
      if (from >= 0 && from <= INTEGERS_BY_WIDTH.indexOf(cast.dataType())) {
        return withoutWidening(cast.child());
      }
    }
    return expression;
  }

  private static String whyUncovered(String name, List<Attribute> key, List<Expression> conjuncts) {
    return conjuncts.stream()
        .filter(conjunct -> !Catalyst.referenced(key, List.of(conjunct)).isEmpty())
        .findFirst()
        .map(
            c ->
                "key column '"
                    + name
                    + "' is not compared as it is stored, by equality, in "
                    + c.sql())
        .orElse("the join has no equality on key column '" + name + "'");
  }
}
