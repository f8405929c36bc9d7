package io.massmap.spark.internal.procedure;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.AliasIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;

/**
 * Parses a call of one of our procedures into a query of its arguments, one for each parameter,
 * under an alias that names the procedure. Other statements go to the next parser.
 */
record CallParser(ParserInterface next) {
  private static final Pattern CALL =
      Pattern.compile(
          "(?is)(?:\\s|--[^\\n]*+|/\\*.*?\\*/)*+CALL\\s+(`?massmap`?\\s*\\..*?)[\\s;]*");

  /** No alias in SQL has a qualifier, so none can be mistaken for a call. */
  private static final List<String> QUALIFIER = List.of("CALL massmap");

  static Optional<Procedure> procedureOf(LogicalPlan plan) {
    return plan instanceof SubqueryAlias alias
            && Scala.list(alias.identifier().qualifier()).equals(QUALIFIER)
        ? Optional.of(Procedures.named(alias.alias()))
        : Optional.empty();
  }

  LogicalPlan parse(String statement) throws ParseException {
    Matcher call = CALL.matcher(statement);
    if (!call.matches()
        || !(next.parseExpression(call.group(1)) instanceof UnresolvedFunction function)) {
      return next.parsePlan(statement);
    }
    Procedure procedure = Procedures.named(function.nameParts().last());
    Map<String, Expression> given = byName(procedure, Scala.list(function.arguments()));
    List<NamedExpression> arguments = new ArrayList<>();
    for (Procedure.Parameter parameter : procedure.parameters()) {
      Expression value = given.get(parameter.name());
      if (value == null) {
        if (parameter.defaultSql() == null) {
          throw refusal(procedure, "the argument '" + parameter.name() + "' is missing");
        }
        value = next.parseExpression(parameter.defaultSql());
      }
      // Under the parameter's own name, a bare word would be resolved to an earlier argument.
      arguments.add(Catalyst.named(value, "argument " + parameter.name()));
    }
    return new SubqueryAlias(
        new AliasIdentifier(procedure.name(), Scala.seq(QUALIFIER)),
        new Project(Scala.seq(arguments), new OneRowRelation()));
  }

  private static Map<String, Expression> byName(Procedure procedure, List<Expression> arguments) {
    List<String> names = procedure.parameters().stream().map(Procedure.Parameter::name).toList();
    Map<String, Expression> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    boolean hasNamed = false;
    for (Expression argument : arguments) {
      if (argument instanceof NamedArgumentExpression named) {
        hasNamed = true;
        if (names.stream().noneMatch(named.key()::equalsIgnoreCase)) {
          throw new InvalidInputException(
              "argument '" + named.key() + "' of " + procedure.name(),
              "there is no such parameter; " + Spelling.advice(named.key(), names));
        }
        if (given.put(named.key(), named.value()) != null) {
          throw refusal(procedure, "the argument '" + named.key() + "' is given twice");
        }
      } else if (hasNamed) {
        throw refusal(procedure, "a positional argument follows a named one");
      } else if (given.size() == names.size()) {
        throw refusal(procedure, "there are too many arguments");
      } else {
        given.put(names.get(given.size()), argument);
      }
    }
    return given;
  }

  private static InvalidInputException refusal(Procedure procedure, String cause) {
    return new InvalidInputException(
        "Cannot call " + procedure.name(),
        "%s; the parameters are %s"
            .formatted(
                cause,
                procedure.parameters().stream()
                    .map(Procedure.Parameter::name)
                    .collect(Collectors.joining(", "))));
  }
}
