package io.massmap.cli.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.massmap.format.internal.Text;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON file that is read value by value, so that only one row is ever in memory. */
public final class JsonFile implements Closeable {
  private static final int MAX_DEPTH = 128;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final TextFile file;
  private final JsonParser parser;
  private final boolean lastMemberWins;

  /** Reads from a file. */
  public interface Reading {
    void from(JsonFile json) throws IOException;
  }

  private JsonFile(TextFile file, boolean lastMemberWins) throws IOException {
    this.file = file;
    this.parser = FACTORY.createParser(file.open());
    this.lastMemberWins = lastMemberWins;
  }

  /**
   * Runs a reading, and gives any error in the syntax its line.
   *
   * @param lastMemberWins whether an object may have a name twice
   */
  public static void read(TextFile file, boolean lastMemberWins, Reading reading)
      throws IOException {
    try (JsonFile json = new JsonFile(file, lastMemberWins)) {
      try {
        reading.from(json);
      } catch (JsonProcessingException e) {
        throw new InputException(
            file,
            json.parser.currentLocation().getLineNr(),
            "not valid JSON: "
                + e.getOriginalMessage()
                    .replaceFirst(
                        "(?s)(:? \\(?(for \\w+ starting|start marker|not recognized as one|enable `).*)",
                        "")
                + ". Correct the input.");
      }
    }
  }

  /** Moves to the next token, or returns null at the end. */
  public @Nullable JsonToken next() throws IOException {
    return parser.nextToken();
  }

  /** Moves to the last token of the value that starts at the current one. */
  void skip() throws IOException {
    parser.skipChildren();
  }

  public String text() throws IOException {
    String text = parser.getText();
    if (!Text.isUnicode(text)) {
      throw refusal("a string has an unpaired \\u surrogate. Correct the input.");
    }
    return text;
  }

  public long line() {
    return parser.currentTokenLocation().getLineNr();
  }

  public InputException refusal(String problem) {
    return new InputException(file, line(), problem);
  }

  /** Reads the value that starts at the current token, as {@link InputRow} describes. */
  public @Nullable Object value() throws IOException {
    return value(0);
  }

  private @Nullable Object value(int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw refusal("a value is nested more than " + MAX_DEPTH + " levels deep. Flatten it.");
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> members(depth + 1);
      case START_ARRAY -> elements(depth + 1);
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new JsonNumber(parser.getText());
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> text();
    };
  }

  Map<String, @Nullable Object> members(int depth) throws IOException {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    while (next() != JsonToken.END_OBJECT) {
      String name = text();
      if (!lastMemberWins && members.containsKey(name)) {
        throw refusal("an object has the field '" + name + "' twice. Remove one of them.");
      }
      next();
      members.put(name, value(depth));
    }
    return members;
  }

  private List<@Nullable Object> elements(int depth) throws IOException {
    List<@Nullable Object> elements = new ArrayList<>();
    while (next() != JsonToken.END_ARRAY) {
      elements.add(value(depth));
    }
    return elements;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
