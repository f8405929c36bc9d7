package io.massmap.spark.internal.shim;

import java.lang.reflect.Proxy;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** A parser that parses statements in a way of its own, and leaves all else to another. */
public final class StatementParser {
  private StatementParser() {}

  /** Stands for {@link ParserInterface#parsePlan}. */
  public interface Parse {
    LogicalPlan apply(String statement) throws ParseException;
  }

  public static ParserInterface of(ParserInterface other, Parse parse) {
    return (ParserInterface)
        Proxy.newProxyInstance(
            ParserInterface.class.getClassLoader(),
            new Class<?>[] {ParserInterface.class},
            (proxy, method, arguments) ->
                method.getName().equals("parsePlan")
                    ? parse.apply((String) arguments[0])
                    : Reflection.invoke(other, method, arguments));
  }
}
