package io.massmap.examples;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A text file whose every byte is known to decode. Spark would replace bad bytes in silence. */
record TextFile(Path path, Charset charset) {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  /** Goes by the byte-order mark, then tries UTF-8, and only then the fallback. */
  static TextFile of(Path path, @Nullable Charset fallback) throws IOException {
    byte[] start;
    try (InputStream in = bytes(path)) {
      start = in.readNBytes(4);
    }
    String hex = HexFormat.of().formatHex(start);
    if (hex.equals("504b0304") || hex.equals("d0cf11e0")) {
      throw new InputException(path + " is a spreadsheet or a ZIP archive. Save it as CSV.");
    }
    Charset marked = markedCharset(hex);
    TextFile file = new TextFile(path, marked == null ? UTF_8 : marked);
    // UTF-16 without a mark often passes for UTF-8, but with a NUL beside each letter.
    boolean wide = marked == null && new String(start, UTF_8).indexOf(0) >= 0;
    if (!wide && file.decodes()) {
      return file;
    }
    if (marked != null) {
      throw new InputException(path + " is marked as " + marked + " but has bytes that are not.");
    }
    if (fallback != null && new TextFile(path, fallback).decodes()) {
      return new TextFile(path, fallback);
    }
    throw new InputException(
        "%s is not %s text. Name its encoding, as in --encoding %s."
            .formatted(
                path, fallback == null ? UTF_8 : fallback, wide ? UTF_16LE : "windows-1252"));
  }

  /** The text after any byte-order mark. The caller closes it. */
  BufferedReader open() throws IOException {
    BufferedReader text =
        new BufferedReader(new InputStreamReader(bytes(path), charset.newDecoder()));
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

  /** The first line that is not blank, stripped. */
  String firstLine() throws IOException {
    try (BufferedReader text = open()) {
      return text.lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty())
          .findFirst()
          .orElseThrow(() -> new InputException(path + " is empty."));
    }
  }

  private boolean decodes() throws IOException {
    try (Reader text = open()) {
      text.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private static @Nullable Charset markedCharset(String hex) {
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return Charset.forName("UTF-16");
    }
    return hex.startsWith("efbbbf") ? UTF_8 : null;
  }

  private static InputStream bytes(Path path) throws IOException {
    boolean gzip;
    try (InputStream in = Files.newInputStream(path)) {
      gzip = (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    }
    InputStream in = Files.newInputStream(path);
    return gzip ? new GZIPInputStream(in) : in;
  }
}
