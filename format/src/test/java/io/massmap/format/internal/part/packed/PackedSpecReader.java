package io.massmap.format.internal.part.packed;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.msgpack.core.MessagePack;
import org.msgpack.value.Value;
import org.msgpack.value.ValueFactory;

/**
 * Reads a packed table of one part, with a {@code bigint} key, by following docs/format.md. It uses
 * none of the product's code, so it fails if the bytes and that page drift apart.
 */
final class PackedSpecReader {
  private static final long G = 0x9e3779b97f4a7c15L;
  private static final long S = 0xd6e8feb86659fd93L;

  private final Map<String, Object> manifest;
  private final byte[] file;
  private final Value metadata;

  PackedSpecReader(Path table) throws Exception {
    manifest = JSON.std.mapFrom(table.resolve("_massmap/0000000000000000001.json").toFile());
    assertThat(manifest)
        .containsEntry("formatVersion", 2)
        .containsEntry("readerFeatures", List.of("packed"));
    Map<?, ?> entry = (Map<?, ?>) ((List<?>) manifest.get("files")).get(0);
    file = Files.readAllBytes(table.resolve((String) entry.get("name")));

    int footer = file.length - 65;
    assertThat(
            new String(file, 0, 8, StandardCharsets.US_ASCII)
                + new String(file, footer + 57, 8, StandardCharsets.US_ASCII))
        .isEqualTo("MMPACKEDMMPACKED");
    assertThat(bits(footer + 49, 0, 32)).isEqualTo(crc(footer, 49));
    assertThat(bits(footer + 53, 0, 32)).isEqualTo(1);
    assertThat(
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256").digest(Arrays.copyOf(file, footer))))
        .isEqualTo(HexFormat.of().formatHex(file, footer + 17, footer + 49))
        .isEqualTo(entry.get("digest"));
    int metadataOffset = (int) bits(footer, 0, 64);
    int checksums = (int) bits(footer + 8, 0, 64);
    int block = 1 << file[footer + 16];
    for (int at = 0; at < checksums; at += block) {
      assertThat(bits(checksums + 4L * (at / block), 0, 32))
          .isEqualTo(crc(at, Math.min(block, checksums - at)));
    }
    metadata =
        MessagePack.newDefaultUnpacker(file, metadataOffset, checksums - metadataOffset)
            .unpackValue();
    assertThat(pilotsOffset() + 2 * number("shards") * number("groupsPerShard"))
        .isEqualTo(metadataOffset);
    assertThat(entry.get("slots")).isEqualTo((int) (hashSlots() + number("extraSlots")));
  }

  /** The steps from a key to its slot. */
  record Probe(long signature, long group, long pilot, long slot) {}

  Probe probe(long key) {
    long seed = Long.parseUnsignedLong((String) manifest.get("hashSeed"));
    BigInteger product =
        new BigInteger(Long.toUnsignedString(key ^ seed ^ 0x082efa98ec4e6c89L))
            .multiply(new BigInteger("c0ac29b7c97c50dd", 16));
    long hash = product.shiftRight(64).longValue() ^ product.longValue();
    long x = (hash ^ number("seed")) * G;
    long y = (x ^ (x >>> 32)) * S;
    long signature = y ^ (y >>> 32);
    long t = (signature >>> 32) * number("shards");
    long shard = t >>> 32;
    long group = ((t & 0xffffffffL) * number("groupsPerShard")) >>> 32;
    long pilot = bits(pilotsOffset() + 2 * (shard * number("groupsPerShard") + group), 0, 16);
    long slot = ((((signature ^ (pilot * G)) * S) >>> 32) * number("slotsPerShard")) >>> 32;
    return new Probe(signature, group, pilot, shard * number("slotsPerShard") + slot);
  }

  /** The rows of a key, each with its columns in the order of the schema. */
  List<List<Object>> get(long key) {
    long first = probe(key).slot();
    List<List<Object>> rows = new ArrayList<>();
    for (long i = 0; i < field(first, metadata, "count"); i++) {
      long slot = i == 0 ? first : hashSlots() + field(first, metadata, "next") + i - 1;
      List<Object> row = new ArrayList<>();
      for (Object id : (List<?>) manifest.get("fieldIds")) {
        row.add(
            value(
                slot,
                member(metadata, "columns").asArrayValue().list().stream()
                    .filter(column -> number(column, "id") == (Integer) id)
                    .findAny()
                    .orElseThrow()));
      }
      if (row.get(0).equals(key)) {
        rows.add(row);
      }
    }
    return rows;
  }

  private Object value(long slot, Value column) {
    if (field(slot, column, "null") == 1) {
      return null;
    }
    String type = member(column, "type").toString();
    long code = field(slot, column, "code");
    if (type.equals("string")) {
      return new String(
          column.asMapValue().map().containsKey(ValueFactory.newString("values"))
              ? element(column, "values", code).asRawValue().asByteArray()
              : inline(slot, column, code),
          StandardCharsets.UTF_8);
    }
    long number =
        switch (member(column, "encoding").toString()) {
          case "packed" -> number(column, "base") + code * number(column, "step");
          case "patched" -> {
            int exceptions = member(column, "exceptions").asArrayValue().size();
            yield code < exceptions
                ? element(column, "exceptions", code).asIntegerValue().asLong()
                : number(column, "base") + code - exceptions;
          }
          case "dictionary" -> element(column, "values", code).asIntegerValue().asLong();
          default -> {
            int exceptions = member(column, "exceptions").asArrayValue().size();
            yield code < exceptions
                ? element(column, "exceptions", code).asIntegerValue().asLong()
                : Double.doubleToRawLongBits(
                    (number(column, "base") + code - exceptions)
                        / Math.pow(10, number(column, "exponent")));
          }
        };
    return switch (type) {
      case "boolean" -> number != 0;
      case "double" -> Double.longBitsToDouble(number);
      default -> number;
    };
  }

  private byte[] inline(long slot, Value column, long code) {
    long at = rowOffset(slot) + number(column, "offset");
    long length = number(column, "width") - code;
    if (length == -1) {
      length = bits(at, 0, 28);
      at = overflowOffset() + bits(at, 28, 36);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(member(column, "prefix").asRawValue().asByteArray());
    for (int i = (int) at; i < at + length; i++) {
      if (member(column, "symbols") == null) {
        out.write(file[i]);
      } else if (file[i] == (byte) 255) {
        out.write(file[++i]);
      } else {
        out.writeBytes(element(column, "symbols", file[i] & 255).asRawValue().asByteArray());
      }
    }
    return out.toByteArray();
  }

  private long hashSlots() {
    return number("shards") * number("slotsPerShard");
  }

  private long rowOffset(long slot) {
    return 64 + slot * number("rowSize");
  }

  private long overflowOffset() {
    return rowOffset(hashSlots() + number("extraSlots"));
  }

  private long pilotsOffset() {
    return overflowOffset() + number("overflowLength");
  }

  private long field(long slot, Value owner, String name) {
    return bits(
        rowOffset(slot),
        element(owner, name, 0).asIntegerValue().asInt(),
        element(owner, name, 1).asIntegerValue().asInt());
  }

  private long bits(long position, int offset, int width) {
    long value = 0;
    for (int bit = 0; bit < width; bit++) {
      value |= (file[(int) position + (offset + bit) / 8] >> ((offset + bit) % 8) & 1L) << bit;
    }
    return value;
  }

  private long crc(int position, int length) {
    CRC32C crc = new CRC32C();
    crc.update(file, position, length);
    return crc.getValue();
  }

  private long number(String name) {
    return number(metadata, name);
  }

  private static long number(Value owner, String name) {
    return member(owner, name).asIntegerValue().asLong();
  }

  private static Value element(Value owner, String name, long index) {
    return member(owner, name).asArrayValue().get((int) index);
  }

  private static Value member(Value owner, String name) {
    return owner.asMapValue().map().get(ValueFactory.newString(name));
  }
}
