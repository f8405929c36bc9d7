package io.massmap.cli.internal.input;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;

/**
 * Turns {@code \"} and {@code \\} inside quoted fields into standard CSV. The parser's own escapes
 * would also find a line break and a tab in {@code C:\new\table}.
 */
final class BackslashQuotes extends Reader {
  private final PushbackReader in;
  private final char delimiterEnd;
  private boolean isAtFieldStart = true;
  private boolean isQuoted;
  private boolean owesQuote;

  BackslashQuotes(Reader in, String delimiter) {
    this.in = new PushbackReader(in);
    this.delimiterEnd = delimiter.charAt(delimiter.length() - 1);
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    for (int count = 0; count < length; count++) {
      int next = read();
      if (next < 0) {
        return count == 0 ? -1 : count;
      }
      target[offset + count] = (char) next;
    }
    return length;
  }

  @Override
  public int read() throws IOException {
    if (owesQuote) {
      owesQuote = false;
      return '"';
    }
    int next = in.read();
    if (!isQuoted) {
      isQuoted = isAtFieldStart && next == '"';
      isAtFieldStart =
          next == delimiterEnd || next == '\n' || next == '\r' || (isAtFieldStart && next == ' ');
      return next;
    }
    if (next != '\\' && next != '"') {
      return next;
    }
    int following = in.read();
    if (following == '"' || following == next) {
      owesQuote = following == '"';
      return following;
    }
    if (following >= 0) {
      in.unread(following);
    }
    isQuoted = next != '"';
    return next;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
