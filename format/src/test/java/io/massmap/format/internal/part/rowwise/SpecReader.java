package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessageUnpacker;
import org.msgpack.value.ArrayValue;
import org.msgpack.value.Value;
import org.msgpack.value.ValueFactory;

/**
 * Reads a part with {@code i64} keys by following docs/format.md. It uses none of the product's
 * code, so it fails if the bytes and that page drift apart.
 */
final class SpecReader {
  private static final long G = 0x9e3779b97f4a7c15L;
  private static final long S = 0xd6e8feb86659fd93L;
  private static final long K0 = 0xc0ac29b7c97c50ddL;

  private final byte[] file;
  private final int footer;
  private final int metadataEnd;
  private final long hashSeed;
  private final List<Value> directory;

  SpecReader(byte[] file) throws IOException {
    this.file = file;
    this.footer = file.length - 89;
    int metadataOffset = (int) ByteBuffer.wrap(file).getLong(8);
    this.metadataEnd = metadataOffset + (int) ByteBuffer.wrap(file).getLong(16);
    ArrayValue metadata =
        unpacker(metadataOffset, metadataEnd - metadataOffset).unpackValue().asArrayValue();
    Value parameters = metadata.get(0).asArrayValue().get(4).asArrayValue().get(1);
    Value seed = parameters.asMapValue().map().get(ValueFactory.newString("seed"));
    this.hashSeed = seed.asIntegerValue().toBigInteger().longValue();
    this.directory = metadata.get(1).asArrayValue().list();
  }

  /** Checks the magics, the version, every checksum and the digest. */
  void verify() throws NoSuchAlgorithmException {
    assertThat(text(0)).isEqualTo("MASSMAP!");
    assertThat(text(metadataEnd)).isEqualTo("MMAPTAIL");
    assertThat(text(footer + 81)).isEqualTo("MMAPTAIL");
    assertThat(field(77, 4)).isEqualTo(1);
    assertThat(field(73, 4)).isEqualTo(crc(footer, 73));
    assertThat(field(24, 8)).isEqualTo(metadataEnd + 8);

    long checksums = field(32, 8);
    long blockSize = 1L << field(40, 1);
    long blocks = (checksums + blockSize - 1) / blockSize;
    assertThat(checksums + 4 * blocks).isEqualTo(footer);
    for (long block = 0; block < blocks; block++) {
      long start = block * blockSize;
      assertThat(number(checksums + 4 * block, 4))
          .isEqualTo(crc(start, Math.min(blockSize, checksums - start)));
    }
    assertThat(Arrays.copyOfRange(file, footer + 41, footer + 73))
        .isEqualTo(MessageDigest.getInstance("SHA-256").digest(Arrays.copyOf(file, footer)));
  }

  long shards() {
    return field(8, 4);
  }

  long longSpans() {
    return (field(32, 8) - 8 - longSpansOffset()) / 16;
  }

  long hash(long key) {
    BigInteger product = unsigned(key ^ hashSeed ^ 0x082efa98ec4e6c89L).multiply(unsigned(K0));
    return product.shiftRight(64).longValue() ^ product.longValue();
  }

  /** Finds a key's values, in hex, through the directory. */
  List<String> valuesInBucketOf(long key) throws IOException {
    ArrayValue bucket =
        directory.get((int) Long.remainderUnsigned(hash(key), directory.size())).asArrayValue();
    MessageUnpacker in =
        unpacker(bucket.get(0).asIntegerValue().asLong(), bucket.get(1).asIntegerValue().asLong());
    if (in.hasNext()) {
      assertThat(in.unpackArrayHeader()).isEqualTo(bucket.get(2).asIntegerValue().asInt());
    }
    return matching(in, key);
  }

  /** Finds a key's values, in hex, through the index. */
  List<String> valuesOf(long key) throws IOException {
    Probe probe = probe(key);
    return matching(unpacker(probe.offset(), probe.length()), key);
  }

  Probe probe(long key) {
    long groups = field(12, 4);
    long slots = field(16, 4);
    int offsetBits = (int) field(20, 1);
    int lengthBits = (int) field(21, 1);
    int slotBytes = (int) field(22, 1);

    long x = (hash(key) ^ field(0, 8)) * G;
    long y = (x ^ (x >>> 32)) * S;
    long signature = y ^ (y >>> 32);
    long t = (signature >>> 32) * shards();
    long shard = t >>> 32;
    long group = (low(t, 32) * groups) >>> 32;
    long pilot = number(pilotsOffset() + 2 * (shard * groups + group), 2);
    long slot = ((((signature ^ (pilot * G)) * S) >>> 32) * slots) >>> 32;
    long word = number(field(24, 8) + slotBytes * (shard * slots + slot), slotBytes);

    long offset = low(word, offsetBits);
    long length = low(word >>> offsetBits, lengthBits);
    if (word >>> (offsetBits + lengthBits)
        != low(signature, 8 * slotBytes - offsetBits - lengthBits)) {
      offset = 0;
      length = 0;
    } else if (length == (1L << lengthBits) - 1) {
      length = number(longSpansOffset() + 16 * offset + 8, 8);
      offset = number(longSpansOffset() + 16 * offset, 8);
    }
    return new Probe(signature, group, pilot, slot, offset, length);
  }

  /** The steps of a lookup in the index. */
  record Probe(long signature, long group, long pilot, long slot, long offset, long length) {}

  private long pilotsOffset() {
    return field(24, 8) + shards() * field(16, 4) * field(22, 1);
  }

  private long longSpansOffset() {
    return pilotsOffset() + 2 * shards() * field(12, 4);
  }

  private static List<String> matching(MessageUnpacker entries, long key) throws IOException {
    List<String> values = new ArrayList<>();
    while (entries.hasNext()) {
      ArrayValue entry = entries.unpackValue().asArrayValue();
      if (entry.get(0).asIntegerValue().asLong() == key) {
        MessageBufferPacker value = MessagePack.newDefaultBufferPacker();
        value.packValue(entry.get(1));
        values.add(HexFormat.of().formatHex(value.toByteArray()));
      }
    }
    return values;
  }

  private MessageUnpacker unpacker(long offset, long length) {
    return MessagePack.newDefaultUnpacker(file, (int) offset, (int) length);
  }

  private long field(int offset, int size) {
    return number(footer + offset, size);
  }

  private long number(long position, int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (file[(int) position + i] & 0xffL) << (8 * i);
    }
    return value;
  }

  private String text(int position) {
    return new String(file, position, 8, StandardCharsets.US_ASCII);
  }

  private long crc(long position, long length) {
    CRC32C crc = new CRC32C();
    crc.update(file, (int) position, (int) length);
    return crc.getValue();
  }

  private static long low(long value, int bits) {
    return value & ((1L << bits) - 1);
  }

  private static BigInteger unsigned(long bits) {
    return new BigInteger(Long.toUnsignedString(bits));
  }
}
