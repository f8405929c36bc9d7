package io.massmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Fixtures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** One run of the command line, in this JVM. */
record Invocation(int status, String out, String err) {
  /** What reaches a person's terminal. The rest goes to files. */
  enum Screen {
    NOTHING,
    MESSAGES,
    MESSAGES_AND_DATA
  }

  static Invocation of(Object... arguments) {
    return withInput("", false, arguments);
  }

  static Invocation withInput(String input, boolean isTerminal, Object... arguments) {
    return on(isTerminal ? Screen.MESSAGES_AND_DATA : Screen.NOTHING, input, arguments);
  }

  static Invocation on(Screen screen, String input, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        Terminal.of(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            out,
            err,
            () -> screen != Screen.NOTHING,
            () -> screen != Screen.MESSAGES_AND_DATA);
    int status =
        Main.run(terminal, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    Invocation run =
        new Invocation(
            status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    assertThat(run.err).doesNotContain("\tat ", "Exception");
    return run;
  }

  /** The lines of a run that must have succeeded. */
  List<String> lines() {
    assertThat(status).as(err).isZero();
    return out.lines().toList();
  }

  Object json() throws IOException {
    return Fixtures.parse(String.join("\n", lines()));
  }

  /** The message of a run that must have failed. */
  String failure() {
    assertThat(status).as(err).isEqualTo(Main.FAILED);
    return err;
  }
}
