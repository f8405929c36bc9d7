package io.massmap.spark.internal.write.schema;

import io.massmap.format.Problem;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Length;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.StringTrimRight;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.catalyst.util.ResolveDefaultColumns;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataType$;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VarcharType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The conversion of an input's columns to a table's, by name and by Spark's own rules for {@code
 * INSERT}: casts, padding, lengths, NOT NULL and defaults.
 */
public final class StoreAssignment {
  private final String table;
  private final StructType columns;
  private final List<String> identity;
  private final LogicalPlan input;
  private final SQLConf conf;
  private final ColumnNames given;
  private final List<Problem> problems = new ArrayList<>();
  private final List<NamedExpression> values = new ArrayList<>();
  private LogicalPlan rows;

  private StoreAssignment(
      String table, StructType columns, List<String> identity, LogicalPlan input, SQLConf conf) {
    this.table = table;
    this.columns = columns;
    this.identity = identity;
    this.input = input;
    this.rows = input;
    this.conf = withoutLegacyPolicy(conf);
    this.given = new ColumnNames(input.schema(), conf.caseSensitiveAnalysis());
  }

  /**
   * Converts whole rows.
   *
   * @param columns the table's, as {@link Constraints#forWriting} gives them
   * @param isDelete the input's column that marks deletes, whose values count only in {@code
   *     identity}; it comes last in the result
   * @param checksLengths false to take strings of any length, and pad only those of {@code
   *     identity}
   */
  public static StoreAssignment ofRows(
      String table,
      StructType columns,
      List<String> identity,
      LogicalPlan input,
      @Nullable String isDelete,
      boolean checksLengths,
      SQLConf conf) {
    StoreAssignment assignment = new StoreAssignment(table, columns, identity, input, conf);
    // With this legacy setting Spark neither checks nor pads, but a key must keep its one form.
    assignment.assignRows(
        isDelete == null ? null : assignment.attribute(isDelete),
        checksLengths && !conf.charVarcharAsString());
    return assignment;
  }

  /** Converts keys to delete. Those that the table could not hold are left out, never rounded. */
  public static StoreAssignment ofKeys(
      String table, StructType columns, List<String> identity, LogicalPlan input, SQLConf conf) {
    StoreAssignment assignment =
        new StoreAssignment(table, columns.asNullable(), identity, input, conf);
    assignment.assignKeys();
    return assignment;
  }

  /** Adds the columns that an input may leave out, which Spark 3.5 does not do in a statement. */
  public static LogicalPlan withDefaults(
      LogicalPlan input, StructType columns, List<String> identity) {
    ColumnNames given = new ColumnNames(input.schema(), SQLConf.get().caseSensitiveAnalysis());
    List<NamedExpression> all = Scala.list(input.output());
    Arrays.stream(columns.fields())
        .filter(column -> given.find(column.name()).isEmpty() && !identity.contains(column.name()))
        .forEach(
            column ->
                ResolveDefaultColumns.getDefaultValueExprOrNullLit(column, true).foreach(all::add));
    return all.size() == input.output().size() ? input : new Project(Scala.seq(all), input);
  }

  /** Every reason for which the input cannot be converted. */
  public List<Problem> problems() {
    return problems;
  }

  /** The converted rows, if there are no problems. */
  public LogicalPlan plan() {
    return values.equals(Scala.list(rows.output())) ? rows : new Project(Scala.seq(values), rows);
  }

  private void assignRows(@Nullable Attribute flag, boolean checksLengths) {
    for (StructField column : columns.fields()) {
      find(column)
          .map(
              attribute ->
                  checksLengths ? convert(attribute, column) : convertAnyLength(attribute, column))
          .orElseGet(() -> defaultOf(column))
          .map(
              value ->
                  flag == null || identity.contains(column.name())
                      ? value
                      : new If(flag, new Literal(null, value.dataType()), value))
          .ifPresent(value -> values.add(Catalyst.named(value, column.name())));
    }
    ColumnNames stored = new ColumnNames(columns, given.caseSensitive());
    for (Attribute attribute : Scala.<Attribute>list(input.output())) {
      if (!attribute.equals(flag) && stored.find(attribute.name()).isEmpty()) {
        problem(
            attribute.name(),
            "in the table "
                + stored.notFound(attribute.name())
                + " (mergeSchema=true would add it)");
      }
    }
    if (flag != null) {
      values.add(Catalyst.named(new EqualNullSafe(flag, Literal.TrueLiteral()), flag.name()));
    }
  }

  private void assignKeys() {
    for (String name : identity) {
      StructField column = columns.apply(name);
      Optional<Attribute> key = find(column);
      if (key.isEmpty()) {
        defaultOf(column);
      } else if (convert(key.get(), column).isPresent()) {
        Expression cast = tryCast(key.get(), column.dataType());
        if (!cast.equals(key.get()) && !key.get().dataType().equals(DataTypes.NullType)) {
          rows = new Filter(isExact(cast, key.get()), rows);
        }
        values.add(Catalyst.named(fitLength(cast, column), name));
      }
    }
  }

  private Expression isExact(Expression cast, Attribute key) {
    Expression survives = new EqualNullSafe(tryCast(cast, key.dataType()), key);
    // Spark casts the floating 2^63 to the greatest long, and that back to 2^63.
    boolean isFloating =
        key.dataType() instanceof DoubleType || key.dataType() instanceof FloatType;
    return isFloating && cast.dataType().equals(DataTypes.LongType)
        ? new And(
            survives,
            new Not(new EqualNullSafe(cast, new Literal(Long.MAX_VALUE, DataTypes.LongType))))
        : survives;
  }

  /** Pads and trims a key as a write does, but leaves one that is too long as it is. */
  private Expression fitLength(Expression key, StructField column) {
    DataType type = Constraints.rawType(column);
    int limit =
        type instanceof CharType fixed
            ? fixed.length()
            : type instanceof VarcharType varying ? varying.length() : -1;
    if (limit < 0) {
      return key;
    }
    Expression fits =
        new LessThanOrEqual(
            new Length(new StringTrimRight(key)), new Literal(limit, DataTypes.IntegerType));
    return new If(
        fits, tryCast(CharVarcharUtils.stringLengthCheck(key, type), key.dataType()), key);
  }

  private Expression tryCast(Expression value, DataType type) {
    return value.dataType().equals(type)
        ? value
        : new Cast(value, type, Option.apply(conf.sessionLocalTimeZone()), EvalMode.TRY());
  }

  private Optional<Expression> convert(Attribute value, StructField column) {
    Attribute target = DataTypeUtils.toAttribute(column);
    try {
      // Spark too takes two passes, as the type with the lengths has no NOT NULL in its structs.
      Expression fitted =
          CharVarcharUtils.hasCharVarchar(Constraints.rawType(column))
              ? assign(value, target)
              : value;
      boolean fits =
          DataType$.MODULE$.equalsIgnoreCompatibleNullability(fitted.dataType(), column.dataType())
              && (column.nullable() || !fitted.nullable());
      return Optional.of(fits ? fitted : assign(fitted, target.withMetadata(Metadata.empty())));
    } catch (AnalysisException e) {
      problem(
          column.name(),
          "it is %s in the table and %s in the new rows; convert it. Spark says: %s"
              .formatted(
                  Constraints.rawType(column).sql(), value.dataType().sql(), e.getSimpleMessage()));
      return Optional.empty();
    }
  }

  private Optional<Expression> convertAnyLength(Attribute value, StructField column) {
    return convert(value, Constraints.withoutLengths(column))
        .map(
            converted ->
                identity.contains(column.name()) ? fitLength(converted, column) : converted);
  }

  private Expression assign(Expression value, Attribute column) throws AnalysisException {
    NamedExpression named = Catalyst.named(value, column.name());
    LogicalPlan converted =
        Plans.assign(table, List.of(column), new Project(Scala.seq(List.of(named)), input), conf);
    Expression result = (Expression) ((Project) converted).projectList().head();
    return Catalyst.substitute(
        result instanceof Alias alias ? alias.child() : result, Map.of(named.exprId(), value));
  }

  private Optional<Expression> defaultOf(StructField column) {
    Optional<Expression> value =
        identity.contains(column.name())
            ? Optional.empty()
            : Scala.optional(ResolveDefaultColumns.getDefaultValueExprOrNullLit(column, true))
                .map(named -> ((Alias) named).child());
    if (value.isEmpty()) {
      problem(column.name(), "it is missing from the new rows; add it");
    }
    return value.map(
        found -> CharVarcharUtils.stringLengthCheck(found, DataTypeUtils.toAttribute(column)));
  }

  private Optional<Attribute> find(StructField column) {
    return given.find(column.name()).map(field -> attribute(field.name()));
  }

  private Attribute attribute(String name) {
    return input.output().apply(given.schema().fieldIndex(name));
  }

  private void problem(String column, String detail) {
    problems.add(Problem.of("column '" + column + "'", detail));
  }

  /** That policy turns bad values into nulls, and Spark allows it for no table of this kind. */
  private static SQLConf withoutLegacyPolicy(SQLConf conf) {
    String setting = SQLConf.STORE_ASSIGNMENT_POLICY().key();
    if (!conf.getConfString(setting).equalsIgnoreCase("LEGACY")) {
      return conf;
    }
    SQLConf copy = conf.clone();
    copy.setConfString(setting, "ANSI");
    return copy;
  }
}
