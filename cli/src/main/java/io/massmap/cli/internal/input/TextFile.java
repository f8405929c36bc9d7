package io.massmap.cli.internal.input;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A text file whose every byte is known to decode.
 *
 * @param name what messages call it
 * @param progress is told what share of the file a reader has passed
 */
public record TextFile(String name, Path path, Charset charset, DoubleConsumer progress)
    implements Input {
  public static final String STANDARD_INPUT = "standard input";

  static final char BYTE_ORDER_MARK = 0xFEFF;

  /** Enough for any title and header. */
  private static final int START_LENGTH = 1 << 18;

  /** By their first bytes, in hex. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "4d4153534d415021", "already a massmap file. Read it with get or dump.",
          "d0cf11e0", "a spreadsheet. Save it as CSV.",
          "377abcaf271c|526172211a07|04224d18",
              "compressed with 7-Zip, RAR or LZ4, which are not supported. Decompress it first.");

  /** Goes by the byte-order mark, then tries UTF-8 unless forced, and only then the fallback. */
  public static TextFile of(String name, Path path, @Nullable Charset fallback, boolean isForced)
      throws IOException {
    return of(name, path, fallback, isForced, share -> {});
  }

  static TextFile of(
      String name, Path path, @Nullable Charset fallback, boolean isForced, DoubleConsumer progress)
      throws IOException {
    TextFile utf8 = new TextFile(name, path, UTF_8, progress);
    refuseOtherFormat(name, HexFormat.of().formatHex(utf8.firstBytes(8)));
    byte[] start = utf8.firstBytes(4);
    Charset marked = markedCharset(start);
    // UTF-16 without a mark often passes for UTF-8, but with a NUL beside each letter.
    boolean wide = marked == null && new String(start, UTF_8).indexOf(0) >= 0;
    Charset unmarked = fallback != null && (wide || isForced) ? fallback : UTF_8;
    TextFile file = utf8.in(marked != null ? marked : unmarked);
    long badLine = wide && fallback == null ? 1 : file.firstBadLine();
    if (badLine > 0 && marked == null && fallback != null) {
      file = utf8.in(fallback);
      badLine = file.firstBadLine();
    }
    if (badLine == 0) {
      return file;
    }
    if (marked != null) {
      throw new InputException(
          file,
          badLine,
          "the byte-order mark says "
              + marked
              + ", but this line is not valid in that encoding. Save the file again.");
    }
    if (fallback != null) {
      throw new InputException(
          file, badLine, "this is not " + fallback + " text. Name another --encoding.");
    }
    String likely = !wide ? "windows-1252" : start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    throw new InputException(
        file,
        badLine,
        !wide && file.in(US_ASCII).firstBadLine() < badLine
            ? "this is not UTF-8 text, though earlier lines are. If the file mixes encodings, save it in one; otherwise name its encoding with --encoding."
            : "this is not UTF-8 text. Name its encoding, as in --encoding " + likely + ".");
  }

  private static void refuseOtherFormat(String name, String hex) {
    OTHER_FORMATS.forEach(
        (signature, what) -> {
          if (hex.matches("(" + signature + ").*")) {
            throw new InputException(name + " is " + what);
          }
        });
  }

  public TextFile reporting(DoubleConsumer listener) {
    return new TextFile(name, path, charset, listener);
  }

  /** The text after any byte-order mark. The caller closes it. */
  public BufferedReader open() throws IOException {
    BufferedReader text =
        new BufferedReader(new InputStreamReader(bytes(), charset.newDecoder()), 1 << 16);
    try {
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK) {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  /** The start of the text, which is not blank. */
  public String start() throws IOException {
    CharBuffer start = CharBuffer.allocate(START_LENGTH);
    try (Reader text = reporting(share -> {}).open()) {
      boolean more = true;
      while (more && start.hasRemaining()) {
        more = text.read(start) >= 0;
      }
    }
    String text = start.flip().toString();
    if (text.isBlank()) {
      throw new InputException(name + " is empty.");
    }
    return text;
  }

  private TextFile in(Charset other) {
    return new TextFile(name, path, other, progress);
  }

  /** Whether another encoding could give other text. */
  boolean isUnmarkedBeyondAscii() throws IOException {
    return markedCharset(firstBytes(4)) == null && in(US_ASCII).firstBadLine() > 0;
  }

  private byte[] firstBytes(int count) throws IOException {
    try (InputStream in = bytes()) {
      return in.readNBytes(count);
    }
  }

  /** Returns 0 if all of the file decodes. A reader would not say where it fails. */
  private long firstBadLine() throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
    CharBuffer text = CharBuffer.allocate(2 * bytes.capacity());
    long line = 1;
    char previous = 0;
    try (ReadableByteChannel in = Channels.newChannel(bytes())) {
      for (boolean ended = false; !ended; bytes.compact(), text.clear()) {
        ended = in.read(bytes) < 0;
        boolean fails = decoder.decode(bytes.flip(), text, ended).isError();
        for (int i = 0; i < text.position(); previous = text.get(i++)) {
          line += text.get(i) == '\r' || (text.get(i) == '\n' && previous != '\r') ? 1 : 0;
        }
        if (fails) {
          return line;
        }
      }
    }
    return 0;
  }

  private static @Nullable Charset markedCharset(byte[] start) {
    String hex = HexFormat.of().formatHex(start);
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return Charset.forName("UTF-16");
    }
    return hex.startsWith("efbbbf") ? UTF_8 : null;
  }

  private InputStream bytes() throws IOException {
    long size = Files.size(path);
    return new ProgressStream(Files.newInputStream(path), size, progress);
  }
}
