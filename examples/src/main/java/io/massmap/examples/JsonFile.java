package io.massmap.examples;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Rewrites a JSON array of objects, or a series of objects, as JSON Lines. Spark must be told which
 * it has, and when told wrongly can keep the first object and drop the rest.
 */
final class JsonFile {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
          .build();

  private JsonFile() {}

  static void toJsonLines(TextFile file, Path to) throws IOException {
    try (JsonParser parser = JSON.createParser(file.open());
        Writer lines = Files.newBufferedWriter(to)) {
      try {
        copy(parser, lines, file.path());
      } catch (JsonProcessingException e) {
        throw new InputException(
            "%s, line %d: not valid JSON: %s"
                .formatted(
                    file.path(), parser.currentLocation().getLineNr(), e.getOriginalMessage()));
      }
    }
  }

  private static void copy(JsonParser parser, Writer lines, Path path) throws IOException {
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      boolean outermostArray =
          token == JsonToken.END_ARRAY
              || (token == JsonToken.START_ARRAY
                  && parser.getParsingContext().getParent().inRoot());
      if (token == JsonToken.START_OBJECT) {
        lines.append(JSON.writeValueAsString(JSON.readTree(parser))).append('\n');
      } else if (!outermostArray) {
        throw new InputException(
            "%s, line %d: each row must be a JSON object, but this one starts with %s"
                .formatted(path, parser.currentLocation().getLineNr(), parser.getText()));
      }
    }
  }
}
