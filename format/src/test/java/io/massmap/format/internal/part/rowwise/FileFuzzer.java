package io.massmap.format.internal.part.rowwise;

import io.massmap.format.Fuzzer;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RemoteBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A massmap file, whose checksums are made to pass so that the parsers behind them are reached. */
public final class FileFuzzer implements Fuzzer {
  private static final int FOOTER_CHECKSUM = Footer.SIZE - 16;

  @Override
  public List<byte[]> seeds() throws IOException {
    List<Entry> repeated = new ArrayList<>(Maps.numbered(6));
    repeated.add(Entry.of(1, List.of(1, Map.of("a", 2.0))));
    KeyType tuple = KeyType.of(KeyField.STRING, KeyField.U128, KeyField.BYTE_VEC);
    byte[] unique = Maps.build(Maps.longKeys().buckets(3), Maps.numbered(10));
    byte[] tuples =
        Maps.build(
            new BuildOptions(tuple, "i32"),
            List.of(Entry.of(tuple, List.of("a", 1, new byte[2]), 1)));
    return List.of(
        unique,
        Maps.withoutTail(unique),
        Maps.withoutTail(tuples),
        Maps.inOldestLayout(unique, 0),
        Maps.inOldestLayout(tuples, 0),
        Maps.build(Maps.longKeys(), repeated));
  }

  @Override
  public void parse(byte[] input) {
    byte[] file = input.clone();
    seal(file);
    for (Bytes bytes : List.of(ResidentBytes.wrap("fuzzed", file), new RemoteBytes(file))) {
      attempt(() -> FileCheck.ofBytes(bytes));
      attempt(
          () -> {
            MassMap map = MassMap.open(bytes);
            attempt(() -> Maps.scan(map.entries()));
            attempt(() -> map.get(1));
            attempt(() -> ShardMerge.write(List.of(map), OutputStream.nullOutputStream()));
            attempt(() -> map.batchGet(List.of(0, 1, 2, 99)));
            attempt(() -> Maps.lookUp(map.newLookup(), Maps.keys(0, 12)));
          });
    }
  }

  private interface Read {
    void run() throws IOException;
  }

  private static void attempt(Read read) {
    try {
      read.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (MassMapException e) {
      Objects.requireNonNull(e.getMessage());
    }
  }

  private static void seal(byte[] file) {
    int start = file.length - Footer.SIZE;
    if (start < 0) {
      return;
    }
    Words.putInt(file, start + FOOTER_CHECKSUM, BlockChecksums.crc(file, start, FOOTER_CHECKSUM));
    attempt(
        () ->
            Footer.read(ResidentBytes.wrap("fuzzed", file))
                .ifPresent(footer -> sealBlocks(file, footer)));
  }

  private static void sealBlocks(byte[] file, Footer footer) {
    int end = (int) footer.checksumsOffset();
    int size = 1 << footer.blockBits();
    for (int at = 0; at < end; at += size) {
      Words.putInt(
          file, end + 4 * (at / size), BlockChecksums.crc(file, at, Math.min(size, end - at)));
    }
  }
}
