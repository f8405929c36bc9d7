package io.massmap.cli;

import java.io.PrintWriter;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.ToIntFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command {@code massmap}. */
@Command(
    name = "massmap",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    synopsisSubcommandLabel = "COMMAND",
    description =
        "Creates, reads and maintains massmap files and tables, on a local disk, HDFS or S3.",
    footer = {
      "",
      "Examples:",
      "  massmap convert -i customers.csv -o customers.massmap --key id",
      "  massmap get customers.massmap 007",
      "  massmap history hdfs:///lookup/customers",
      "",
      "For s3a:// and other stores, jars come from HADOOP_HOME, SPARK_HOME or HADOOP_CLASSPATH.",
      "Data goes to standard output, as JSON, and messages to standard error.",
      "Exit status: 0 done, 1 a key or point was not found, 2 bad flags, 3 failed."
    })
public final class Main {
  static final int DONE = 0;
  static final int NOT_FOUND = 1;
  static final int BAD_FLAGS = 2;
  static final int FAILED = 3;

  private static final List<Class<? extends Subcommand>> COMMANDS =
      List.of(
          ConvertCommand.class,
          GetCommand.class,
          DumpCommand.class,
          InfoCommand.class,
          StatsCommand.class,
          VerifyCommand.class,
          MergeCommand.class,
          HistoryCommand.class,
          RollbackCommand.class,
          CompactCommand.class,
          ExpireCommand.class);

  /** Reads the version that the build has put in the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"massmap " + Main.class.getPackage().getImplementationVersion()};
    }
  }

  final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a command, and exits with its status. */
  public static void main(String[] args) {
    System.exit(run(Terminal.ofProcess(), args));
  }

  static int run(Terminal terminal, String... args) {
    return attempt(terminal, args, missing -> Relaunch.run(missing, terminal, args));
  }

  /** Runs a command with the jars of this class's loader. */
  static int attempt(
      Terminal terminal, String[] args, ToIntFunction<MissingJarException> onMissingJar) {
    CommandLine parser = new CommandLine(new Main(terminal));
    commandsFor(args).forEach(parser::addSubcommand);
    parser
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(OffsetDateTime.class, Main::time)
        // A key may start with @.
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(terminal.out()))
        .setErr(terminal.err())
        .setParameterExceptionHandler((e, unused) -> explain(e, terminal))
        .setExecutionExceptionHandler(
            (e, command, flags) ->
                e instanceof MissingJarException missing
                    ? onMissingJar.applyAsInt(missing)
                    : Failures.report(e, terminal));
    try {
      return parser.execute(args);
    } catch (OutOfMemoryError e) {
      terminal.say(
          "error: out of memory. Check the input for an unclosed quote, or raise the heap size with java -Xmx.");
      return FAILED;
    }
  }

  /** Building the flags of every command would take a good part of the time of one get. */
  private static List<Class<? extends Subcommand>> commandsFor(String[] args) {
    for (Class<? extends Subcommand> command : COMMANDS) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static OffsetDateTime time(String text) {
    try {
      return OffsetDateTime.parse(text);
    } catch (DateTimeParseException e) {
      throw new CommandLine.TypeConversionException(
          "expected a time with a zone, such as 2026-01-31T12:00:00Z, found '" + text + "'.");
    }
  }

  private static int explain(CommandLine.ParameterException mistake, Terminal terminal) {
    terminal.say("error: " + mistake.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, terminal.err());
    terminal.say("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_FLAGS;
  }
}
