package io.massmap.cli.internal.convert;

import com.fasterxml.jackson.core.JsonToken;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.JsonFile;
import io.massmap.cli.internal.input.TextFile;
import io.massmap.cli.internal.input.TextOptions;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.RecordSorter;
import io.massmap.format.internal.sort.SortRecord;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;

/**
 * The Rust tool's input: an object, or an array of pairs that are each {@code [key, value]} or
 * {@code {"key": …, "value": …}}. In JSON Lines the pairs have no array around them.
 *
 * @param keepsRepeats whether a name that an object has twice gives two entries, and not the last
 */
public record JsonPairs(TextFile file, long memoryBudget, boolean keepsRepeats)
    implements EntrySource {
  private static final Pattern DUMPED_PAIR = Pattern.compile("\\{\"key\":.*,\"value\":");
  private static final String WAY_OUT = "For rows with columns, name the key with --key.";

  /** By key, and then by the number that each member is given. */
  private record ByKey() implements RecordOrder {
    @Override
    public int prefix(long firstBytes) {
      return (int) (firstBytes >>> Integer.SIZE);
    }

    @Override
    public int compareTied(SortRecord left, SortRecord right) {
      int order = left.compareKeys(right);
      return order != 0 ? order : Long.compare(left.sequence(), right.sequence());
    }
  }

  @Override
  public KeyType keyType() {
    return KeyType.of(KeyField.STRING);
  }

  @Override
  public String valueType() {
    return JsonText.RUST_TYPE;
  }

  @Override
  public void read(Sink entries, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    if (!TextOptions.isJson(file)) {
      throw new InputException(
          file.name()
              + " is not a JSON object or array. For CSV or TSV, name the key column with --key.");
    }
    boolean isLines = isLines();
    JsonFile.read(
        file.reporting(progress),
        true,
        json -> {
          if (!isLines && json.next() == JsonToken.START_OBJECT) {
            readMembers(json, entries);
          } else {
            for (JsonToken token = json.next();
                token != null && token != JsonToken.END_ARRAY;
                token = json.next()) {
              readPair(json, entries);
            }
          }
          if (json.next() != null) {
            throw json.refusal(
                "there is more data after the first JSON value. "
                    + WAY_OUT
                    + " For one pair per line, name the file *.jsonl.");
          }
        });
  }

  /** One pair on a line is an object too, so the name decides; a pipe has only its content. */
  private boolean isLines() throws IOException {
    return file.name().equals(TextFile.STANDARD_INPUT)
        ? DUMPED_PAIR.matcher(file.start()).lookingAt()
        : file.name().matches("(?i).*\\.(jsonl|ndjson)(\\.(gz|bz2|xz|zst))?");
  }

  private void readPair(JsonFile json, Sink entries) throws IOException {
    long line = json.line();
    Object read = json.value();
    List<?> pair =
        read instanceof Map<?, ?> members
                && members.containsKey("key")
                && members.containsKey("value")
            ? Arrays.asList(members.get("key"), members.get("value"))
            : read instanceof List<?> elements ? elements : List.of();
    if (pair.size() != 2 || !(pair.get(0) instanceof String key)) {
      throw new InputException(
          file,
          line,
          "expected a pair, as [\"key\", value] or {\"key\": \"text\", \"value\": ...}. "
              + WAY_OUT);
    }
    entries.accept(key, JsonValues.plain(file, line, pair.get(1), true), line);
  }

  /** Members are inserted in the order of their keys' bytes, which may take a sort on disk. */
  private void readMembers(JsonFile json, Sink entries) throws IOException {
    try (RecordSorter sorter = new RecordSorter(SortSpace.ofBytes(memoryBudget))) {
      for (long number = 0; json.next() != JsonToken.END_OBJECT; number++) {
        long line = json.line();
        byte[] key = json.text().getBytes(StandardCharsets.UTF_8);
        json.next();
        MessagePackWriter record = new MessagePackWriter();
        record.writeRaw(key, 0, key.length);
        record.writeLong(line);
        PlainValues.write(JsonValues.plain(file, line, json.value(), true), record);
        sorter.add(
            ByteBuffer.wrap(Arrays.copyOf(key, Long.BYTES)).getLong(),
            keepsRepeats ? number : Long.MAX_VALUE - number,
            record.buffer(),
            0,
            key.length,
            record.size());
      }
      sorter.sort(new ByKey());
      String previous = null;
      for (RecordCursor member = sorter.cursor(); member.next(); ) {
        String key = new String(member.copyKey(), StandardCharsets.UTF_8);
        if (keepsRepeats || !key.equals(previous)) {
          MessagePackReader in = new MessagePackReader(member.copyValue());
          long line = in.readLong();
          entries.accept(key, PlainValues.read(in), line);
        }
        previous = key;
      }
    }
  }
}
