package io.massmap.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ProblemTest {
  @Test
  void drawsATree() {
    Problem options = new Problem("options", "", List.of(Problem.of("parts", "is 0")));
    Problem schema = new Problem("schema", "has a flaw", List.of(Problem.of("id", "is a map")));
    assertThat(
            new InvalidInputException(
                Problem.group("write", List.of(options, schema)).orElseThrow()))
        .hasMessage(
            """
            write
            +- options
            |  +- parts: is 0
            +- schema: has a flaw
               +- id: is a map""");
  }

  @Test
  void aGroupOfNoProblemsIsNoProblem() {
    assertThat(Problem.group("write", List.of())).isEmpty();
  }
}
