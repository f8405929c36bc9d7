package io.massmap.cli.internal.hadoop;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Environment variables, of which an empty one counts as unset. */
public record Environment(Map<String, String> variables) {
  /** Returns the value of the first of these that is set. */
  Optional<String> get(String... names) {
    return Arrays.stream(names)
        .map(variables::get)
        .filter(Objects::nonNull)
        .filter(value -> !value.isBlank())
        .findFirst();
  }

  Optional<Path> path(String name) {
    return get(name).map(Path::of);
  }
}
