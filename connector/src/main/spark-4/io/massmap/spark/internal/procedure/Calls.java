package io.massmap.spark.internal.procedure;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.read.RowsScan;
import io.massmap.spark.internal.shim.Scala;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.procedures.BoundProcedure;
import org.apache.spark.sql.connector.catalog.procedures.ProcedureParameter;
import org.apache.spark.sql.connector.catalog.procedures.UnboundProcedure;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** {@code CALL} on Spark 4, which asks the catalog for its procedures. */
public final class Calls {
  private Calls() {}

  /** Spark 4 has the statement itself, so a session needs nothing. */
  public static void addTo(SparkSessionExtensions extensions) {}

  public static List<String> names() {
    return Procedures.ALL.stream().map(Procedure::name).toList();
  }

  public static UnboundProcedure load(String name) {
    try {
      return new Unbound(Procedures.named(name));
    } catch (InvalidInputException e) {
      // Spark would throw the same, but with the advice only in the cause, which Python hides.
      throw Scala.raise(
          new AnalysisException(
              "FAILED_TO_LOAD_ROUTINE",
              Scala.immutableMap(Map.of("routineName", "of massmap (" + e.getMessage() + ")")),
              Option.apply(e)));
    }
  }

  /**
   * This must not be a bound procedure too, or Spark may call it before it orders the arguments.
   */
  private record Unbound(Procedure procedure) implements UnboundProcedure {
    @Override
    public String name() {
      return procedure.name();
    }

    @Override
    public String description() {
      return procedure.description();
    }

    @Override
    public BoundProcedure bind(StructType input) {
      return new Bound(
          procedure,
          Arrays.stream(input.fields())
              .map(StructField::dataType)
              .filter(DayTimeIntervalType.class::isInstance)
              .findAny());
    }
  }

  /**
   * A procedure, fitted to one call.
   *
   * @param interval the type of the call's interval argument, if it has one
   */
  private record Bound(Procedure procedure, Optional<DataType> interval) implements BoundProcedure {
    @Override
    public String name() {
      return procedure.name();
    }

    @Override
    public String description() {
      return procedure.description();
    }

    @Override
    public ProcedureParameter[] parameters() {
      return procedure.parameters().stream().map(this::toSpark).toArray(ProcedureParameter[]::new);
    }

    @Override
    public boolean isDeterministic() {
      return false;
    }

    @Override
    public Iterator<Scan> call(InternalRow arguments) {
      List<@Nullable Object> row = procedure.call(SparkSession.active(), arguments);
      return List.<Scan>of(new RowsScan(procedure.result(), List.of(row), name())).iterator();
    }

    private ProcedureParameter toSpark(Procedure.Parameter parameter) {
      if (parameter.isInterval() && interval.isPresent()) {
        return ProcedureParameter.in(parameter.name(), interval.get()).build();
      }
      ProcedureParameter.Builder builder =
          ProcedureParameter.in(parameter.name(), parameter.type());
      return (parameter.defaultSql() == null
              ? builder
              : builder.defaultValue(parameter.defaultSql()))
          .build();
    }
  }
}
