package io.massmap.spark.internal.shim;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.sql.catalyst.expressions.package$;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.QueryPlan;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.physical.ClusteredDistribution;
import org.apache.spark.sql.catalyst.plans.physical.Distribution;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.connector.catalog.CatalogV2Util;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;
import scala.Tuple2;

/** Catalyst's expression functions, in a form that Java can call. */
public final class Catalyst {
  private Catalyst() {}

  /** Numbers attributes by their positions in {@code input}, so that plans can be compared. */
  public static <T extends Expression> T normalize(T expression, List<Attribute> input) {
    return QueryPlan.normalizeExpressions(
        expression, package$.MODULE$.AttributeSeq(Scala.seq(input)));
  }

  /** Returns the position of an attribute, or -1. */
  public static int indexOf(List<? extends Attribute> attributes, Attribute wanted) {
    return IntStream.range(0, attributes.size())
        .filter(i -> attributes.get(i).exprId().equals(wanted.exprId()))
        .findFirst()
        .orElse(-1);
  }

  /** Splits a condition at its top-level ANDs, keeping the order. */
  public static List<Expression> conjuncts(Expression condition) {
    if (!(condition instanceof And and)) {
      return List.of(condition);
    }
    return Stream.concat(conjuncts(and.left()).stream(), conjuncts(and.right()).stream()).toList();
  }

  /** Replaces the attributes that have a definition, and leaves those definitions as they are. */
  public static Expression substitute(Expression expression, Map<ExprId, Expression> definitions) {
    return expression instanceof Attribute attribute
        ? definitions.getOrDefault(attribute.exprId(), attribute)
        : expression.mapChildren(child -> substitute(child, definitions));
  }

  /** Those of {@code candidates} that any of the expressions refers to, in their order. */
  public static List<Attribute> referenced(
      List<? extends Attribute> candidates, List<? extends Expression> expressions) {
    return candidates.stream()
        .filter(candidate -> expressions.stream().anyMatch(e -> e.references().contains(candidate)))
        .map(Attribute.class::cast)
        .toList();
  }

  /** Gives an expression the identity of an attribute. */
  public static Alias define(Attribute attribute, Expression definition) {
    return new Alias(
        definition,
        attribute.name(),
        attribute.exprId(),
        attribute.qualifier(),
        Option.apply(attribute.metadata()),
        Scala.seq(List.of()));
  }

  /** Returns an attribute that has this name already, or else a new alias. */
  public static NamedExpression named(Expression value, String name) {
    return value instanceof Attribute attribute && attribute.name().equals(name)
        ? attribute
        : new Alias(
            value,
            name,
            NamedExpression.newExprId(),
            Scala.seq(List.of()),
            Option.empty(),
            Scala.seq(List.of()));
  }

  public static Expression struct(List<Expression> fields) {
    List<Expression> namesAndValues = new ArrayList<>();
    for (Expression field : fields) {
      namesAndValues.add(
          new Literal(
              UTF8String.fromString("_" + (namesAndValues.size() / 2 + 1)), DataTypes.StringType));
      namesAndValues.add(field);
    }
    return new CreateNamedStruct(Scala.seq(namesAndValues));
  }

  /** A cast that never fails on an integer that is too wide, whatever the session's ANSI mode. */
  public static Expression wrappingCast(Expression value, DataType type) {
    return value.dataType().equals(type)
        ? value
        : new Cast(
            value, type, Option.apply(SQLConf.get().sessionLocalTimeZone()), EvalMode.LEGACY());
  }

  /**
   * Whether this is the padding that Spark puts on a CHAR column as it reads it. Its arguments are
   * the column and the length.
   */
  public static boolean isCharPadding(Expression expression) {
    return expression instanceof StaticInvoke call && call.functionName().equals("readSidePadding");
  }

  /** Joins conditions by AND. */
  public static Option<Expression> conjunction(List<Expression> conjuncts) {
    return Option.apply(conjuncts.stream().reduce(And::new).orElse(null));
  }

  /** Rows that are hashed by exactly these keys, in this order, into so many partitions. */
  public static Distribution hashed(List<Expression> keys, int partitions) {
    // Later Sparks add a flag to the constructor, which is off by default.
    Constructor<?> constructor = ClusteredDistribution.class.getConstructors()[0];
    Object[] arguments = {Scala.seq(keys), true, Option.apply(partitions), false};
    try {
      return (Distribution)
          constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Spark has another ClusteredDistribution", e);
    }
  }

  /** The manager of catalogs is a class in some Sparks of one line, and an interface in others. */
  public static CatalogPlugin loadCatalog(SparkSession session, String name) {
    Object catalogs = session.sessionState().catalogManager();
    try {
      return (CatalogPlugin)
          catalogs.getClass().getMethod("catalog", String.class).invoke(catalogs, name);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot load the catalog " + name, e);
    }
  }

  public static Attribute newAttribute(String name, DataType type) {
    return new AttributeReference(
        name, type, false, Metadata.empty(), NamedExpression.newExprId(), Scala.seq(List.of()));
  }

  public static UnsafeProjection projection(
      List<? extends Expression> expressions, List<Attribute> input) {
    return UnsafeProjection.create(Scala.<Expression>seq(expressions), Scala.seq(input));
  }

  /**
   * Applies a change of {@code ALTER TABLE} as Spark's catalogs do. Spark takes a default only for
   * its own formats.
   */
  public static StructType altered(StructType schema, TableChange change) {
    return CatalogV2Util.applySchemaChanges(
        schema, Scala.seq(List.of(change)), Option.apply("parquet"), "ALTER TABLE");
  }

  public static Literal integer(int value) {
    return new Literal(value, DataTypes.IntegerType);
  }

  /** Returns a plan's columns, and some more. */
  public static Project extended(LogicalPlan plan, List<NamedExpression> more) {
    List<NamedExpression> all = Scala.list(plan.output());
    all.addAll(more);
    return new Project(Scala.seq(all), plan);
  }

  /**
   * The catalog that a name is in, and the name within it, as the session's current ones complete
   * it.
   */
  public static Optional<Tuple2<CatalogPlugin, Identifier>> resolveName(
      SparkSession session, List<String> name) {
    return Scala.optional(
        session.sessionState().analyzer().CatalogAndIdentifier().unapply(Scala.seq(name)));
  }

  public static LogicalPlan parse(SparkSession session, String statement) {
    try {
      return session.sessionState().sqlParser().parsePlan(statement);
    } catch (ParseException e) {
      throw Scala.raise(e);
    }
  }

  public static SortOrder ascending(Expression value) {
    return new SortOrder(value, Ascending$.MODULE$, NullsFirst$.MODULE$, Scala.seq(List.of()));
  }
}
