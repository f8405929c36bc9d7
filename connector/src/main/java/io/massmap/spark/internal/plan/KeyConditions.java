package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.lookup.RangeMatch;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.shim.Catalyst;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.StringRPad;
import org.apache.spark.sql.catalyst.expressions.Substring;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * A table's filters and a join's condition, split into the equalities that give the key, the
 * comparisons that bound a range, and the rest.
 */
final class KeyConditions {
  private static final List<DataType> INTEGERS_BY_WIDTH =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private final List<Expression> equalities;
  private final TableSide table;
  private final AttributeSet probe;
  private final List<Expression> probeKeys = new ArrayList<>();
  private final List<Expression> remaining;
  private RangeQuery range = RangeQuery.ALL;

  /**
   * Finds an equality for each key column. A filter that fixes a column to a constant serves too.
   *
   * @param conjuncts the join's condition, over the probe side's output and the table's own columns
   */
  KeyConditions(List<Expression> conjuncts, TableSide table, AttributeSet probe) throws NotALookup {
    this.equalities = Stream.concat(conjuncts.stream(), table.filters().stream()).toList();
    this.table = table;
    this.probe = probe;
    this.remaining = new ArrayList<>(table.filters());
    remaining.addAll(ConditionOrder.ofJoin(conjuncts, probe));
    List<String> partitionColumns = table.table().partitionColumns();
    for (String name : table.table().lookupColumns()) {
      boolean isPartition = probeKeys.size() < partitionColumns.size();
      boolean mayBeNull = isPartition && table.table().hasNullPartition();
      Optional<Attribute> key =
          table.columns().stream().filter(c -> c.name().equals(name)).findAny();
      String column = (isPartition ? "partition" : "key") + " column '" + name + "'";
      probeKeys.add(
          key.flatMap(found -> take(found, mayBeNull).or(() -> takeFields(found)))
              .orElseThrow(
                  () -> new NotALookup(whyUncovered(column, key.stream().toList(), conjuncts))));
    }
    if (!table.table().rangeColumns().isEmpty()) {
      takeRange();
    }
  }

  /** Refuses a lookup that would do the same, or too much, for every probe row. */
  void checkIsSelective(boolean takesClosest) throws NotALookup {
    List<String> columns = table.table().rangeColumns();
    boolean hasLeast =
        range.indexOf(RangeQuery.Role.LEAST_START) >= 0
            || range.indexOf(RangeQuery.Role.LEAST_END) >= 0;
    boolean hasGreatest = range.indexOf(RangeQuery.Role.GREATEST_START) >= 0;
    // Spark's nested loop tests a pair faster than a lookup finds it.
    if (table.table().keyColumns().isEmpty()
        && !takesClosest
        && !(hasLeast && hasGreatest)
        && (range.bounds().isEmpty()
            || remaining.stream()
                .anyMatch(condition -> !condition.references().intersect(probe).isEmpty()))) {
      throw new NotALookup(
          "the join does not bound the range %s on both sides, by comparisons of the columns as they are stored"
              .formatted(columns));
    }
    if (!takesClosest && probeKeys.stream().allMatch(key -> key.references().isEmpty())) {
      throw new NotALookup(
          "the %s is a constant, so one lookup in the scan serves every row"
              .formatted(range.bounds().isEmpty() ? "key" : "range"));
    }
  }

  /**
   * For each key column, the probe side's expression that must equal it; then the value of each
   * bound.
   */
  List<Expression> probeKeys() {
    return probeKeys;
  }

  RangeQuery range() {
    return range;
  }

  /** Adds the point that the closest row is to be nearest to. */
  void addPoint(Expression point) {
    range =
        RangeQuery.of(
            Stream.concat(
                    range.bounds().stream(),
                    Stream.of(
                        new RangeQuery.Bound(
                            RangeQuery.Role.POINT, point.dataType(), false, false, null)))
                .toList());
    probeKeys.add(point);
  }

  /** The other conditions, in the order in which Spark would test them. */
  List<Expression> remaining() {
    return remaining;
  }

  private void takeRange() {
    RangeMatch match =
        new RangeMatch(
            equalities, table::rangeColumnOf, value -> value.references().subsetOf(probe));
    range = match.query();
    probeKeys.addAll(match.values());
    if (match.values().stream().noneMatch(Fallibility::canFail)) {
      remaining.removeAll(match.settled());
    }
  }

  /** Consumes an equality on a key column, or on a field of one, and returns its other side. */
  private Optional<Expression> take(Expression key, boolean mayBeNull) {
    for (Expression conjunct : equalities) {
      if (mayBeNull && conjunct.semanticEquals(new IsNull(key))) {
        return Optional.of(new Literal(null, key.dataType()));
      }
      if (conjunct instanceof EqualTo || conjunct instanceof EqualNullSafe) {
        BinaryComparison equality = (BinaryComparison) conjunct;
        Optional<Expression> other =
            probeKey(equality.left(), equality.right(), key)
                .or(() -> probeKey(equality.right(), equality.left(), key));
        if (other.isPresent()) {
          // A lookup compares as <=> does, which differs from = only where the table has a null.
          if (!mayBeNull || conjunct instanceof EqualNullSafe) {
            remaining.remove(conjunct);
          }
          return other;
        }
      }
    }
    return equalities.stream()
        .filter(conjunct -> conjunct instanceof EqualTo || conjunct instanceof EqualNullSafe)
        .map(BinaryComparison.class::cast)
        .flatMap(
            equality ->
                convertedKey(equality.left(), equality.right(), key)
                    .or(() -> convertedKey(equality.right(), equality.left(), key))
                    .stream())
        .findFirst();
  }

  /**
   * Where Spark converts the key and loses nothing, only one key can equal a probe value, and
   * converting that back gives it. A value that no key equals may give some key too, so the
   * equality stays to be tested.
   */
  private Optional<Expression> convertedKey(
      Expression tableSide, Expression probeSide, Expression key) {
    if (!probeSide.references().subsetOf(probe)
        || !tableSide.dataType().equals(probeSide.dataType())) {
      return Optional.empty();
    }
    if (isExactNumber(key.dataType()) && withoutUpcasts(tableSide).semanticEquals(key)) {
      return Optional.of(new Cast(probeSide, key.dataType(), Option.empty(), EvalMode.TRY()));
    }
    OptionalInt length = table.fixedLength(key);
    if (length.isPresent()
        && tableSide instanceof StringRPad padded
        && padded.str().semanticEquals(key)
        && padded.dataType().equals(DataTypes.StringType)
        && padded.len() instanceof Literal literal
        && literal.value() instanceof Integer longer
        && longer >= length.getAsInt()) {
      return Optional.of(
          new Substring(
              probeSide,
              new Literal(1, DataTypes.IntegerType),
              new Literal(length.getAsInt(), DataTypes.IntegerType)));
    }
    return Optional.empty();
  }

  private static Expression withoutUpcasts(Expression expression) {
    return expression instanceof Cast cast
            && isExactNumber(cast.dataType())
            && Cast.canUpCast(cast.child().dataType(), cast.dataType())
        ? withoutUpcasts(cast.child())
        : expression;
  }

  private static boolean isExactNumber(DataType type) {
    return type instanceof DecimalType || INTEGERS_BY_WIDTH.contains(type);
  }

  /** A key that is a struct may be compared field by field. */
  private Optional<Expression> takeFields(Attribute key) {
    if (!(key.dataType() instanceof StructType struct)) {
      return Optional.empty();
    }
    List<Expression> fields =
        IntStream.range(0, struct.size())
            .mapToObj(field -> take(new GetStructField(key, field, Option.empty()), false))
            .flatMap(Optional::stream)
            .toList();
    return fields.size() < struct.size() ? Optional.empty() : Optional.of(Catalyst.struct(fields));
  }

  private Optional<Expression> probeKey(
      Expression tableSide, Expression probeSide, Expression key) {
    // Only these comparisons are true exactly when the encoded keys are the same bytes.
    boolean exact =
        withoutWidening(tableSide).semanticEquals(key)
            && DataType.equalsStructurally(tableSide.dataType(), probeSide.dataType(), true)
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

  private static String whyUncovered(
      String column, List<Attribute> key, List<Expression> conjuncts) {
    return conjuncts.stream()
        .filter(conjunct -> !Catalyst.referenced(key, List.of(conjunct)).isEmpty())
        .findFirst()
        .map(
            c ->
                "%s (%s) is converted, or not compared by =, in %s"
                    .formatted(column, key.get(0).dataType().sql(), c.sql()))
        .orElse("the join has no equality on " + column);
  }
}
