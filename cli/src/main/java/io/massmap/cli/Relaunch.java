package io.massmap.cli;

import io.massmap.cli.internal.hadoop.Environment;
import io.massmap.cli.internal.hadoop.HadoopJars;
import io.massmap.cli.internal.hadoop.MissingJar;
import io.massmap.format.Problem;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Runs a command again, in this JVM, with jars from the environment. {@code java -jar} takes no
 * class path, and looking for jars only after a failure keeps them from costing other commands.
 */
final class Relaunch {
  private Relaunch() {}

  /** Returns the status of the first run that lacks no jar, or else says what each one lacked. */
  static int run(MissingJarException first, Terminal terminal, String[] args) {
    // The first AWS SDK logs through this, past the program's silent logger.
    System.getProperties()
        .putIfAbsent("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
    List<Problem> lacks = new ArrayList<>();
    lacks.add(Problem.of("with no other jars", first.lack));
    for (HadoopJars jars : HadoopJars.candidates(new Environment(System.getenv()))) {
      int failures = lacks.size();
      Consumer<String> lacking = lack -> lacks.add(Problem.of("with " + jars.origin(), lack));
      if (jars.jars().isEmpty()) {
        lacking.accept("no jars were found");
        continue;
      }
      int status = runWith(jars.newLoaders(), terminal, args, lacking);
      if (lacks.size() == failures) {
        return status;
      }
    }
    terminal.say(
        "error: "
            + new Problem(
                "Cannot reach " + first.path,
                "a jar is missing. Name it in HADOOP_CLASSPATH, or set HADOOP_HOME or SPARK_HOME to an installation that has it.",
                lacks));
    return Main.FAILED;
  }

  private static int runWith(
      HadoopJars.Loaders loaders, Terminal terminal, String[] args, Consumer<String> lacking) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loaders.hadoop());
    try {
      Method enter =
          loaders
              .program()
              .loadClass(Relaunch.class.getName())
              .getDeclaredMethod(
                  "enter",
                  InputStream.class,
                  Writer.class,
                  PrintWriter.class,
                  BooleanSupplier.class,
                  BooleanSupplier.class,
                  String[].class,
                  Consumer.class);
      enter.setAccessible(true);
      return (Integer)
          enter.invoke(
              null,
              terminal.in(),
              terminal.out(),
              terminal.err(),
              terminal.showsProgress(),
              terminal.printsToFile(),
              args,
              lacking);
    } catch (ReflectiveOperationException e) {
      return Failures.report(e, terminal);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Runs in the new loader, which shares only the JDK's types with the old one. */
  static int enter(
      InputStream in,
      Writer out,
      PrintWriter err,
      BooleanSupplier showsProgress,
      BooleanSupplier printsToFile,
      String[] args,
      Consumer<String> lacking) {
    Terminal terminal = new Terminal(in, out, err, showsProgress, printsToFile);
    try {
      return Main.attempt(
          terminal,
          args,
          missing -> {
            lacking.accept(missing.lack);
            return Main.FAILED;
          });
    } catch (LinkageError e) {
      // The command is under way by now, so it must not be run once more.
      terminal.say("error: " + MissingJar.behind(e).orElseThrow(() -> e) + ".");
      return Main.FAILED;
    }
  }
}
