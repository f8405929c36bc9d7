package io.massmap.format.internal.msgpack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.InvalidInputException;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msgpack.core.MessageBufferPacker;
import org.msgpack.core.MessagePack;

class MessagePackTest {
  @Test
  void integersAgreeWithTheLibraryAroundEveryPowerOfTwo() throws IOException {
    for (int bit = 0; bit < Long.SIZE; bit++) {
      for (long step = -1; step <= 1; step++) {
        check((1L << bit) + step);
        check(-(1L << bit) + step);
      }
    }
    check(BigInteger.ONE.shiftLeft(63));
    check(BigInteger.ONE.shiftLeft(64).subtract(BigInteger.ONE));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 15, 16, 31, 32, 255, 256, 65_535, 65_536})
  void lengthsAgreeWithTheLibraryAtEveryWidth(int length) throws IOException {
    check("x".repeat(length));
    check(new byte[length]);
    check(Collections.nCopies(length, true));
    Map<Object, Object> map = new LinkedHashMap<>();
    LongStream.range(0, length).forEach(key -> map.put(key, null));
    check(map);
  }

  @Test
  void floatsKeepTheirBits() throws IOException {
    check(List.of(-0.0, -0.0f, Double.MIN_VALUE, Float.NEGATIVE_INFINITY));
    check(Double.longBitsToDouble(0x7ff8000000000123L));
    check(Float.intBitsToFloat(0xffc00123));
  }

  @Test
  void randomValuesAgreeWithTheLibrary() throws IOException {
    Random random = new Random(3);
    for (int i = 0; i < 2000; i++) {
      byte[] encoded = check(randomValue(random, 3));
      int cut = random.nextInt(encoded.length);
      assertThat(MessagePackReader.endOf(encoded, 0, cut, 1))
          .isEqualTo(MessagePackReader.INCOMPLETE);
      assertThatThrownBy(() -> PlainValues.decode(Arrays.copyOf(encoded, cut)))
          .isInstanceOf(MessagePackException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"cc05,5", "cf0000000000000005,5", "d005,5", "d1ffff,-1", "d3ffffffffffffffff,-1"})
  void readsIntegersThatAreNotInTheirShortestForm(String hex, long value) {
    assertThat(reader(hex).readLong()).isEqualTo(value);
  }

  @Test
  void wideIntegersAreSixteenBigEndianBytes() {
    MessagePackWriter out = new MessagePackWriter();
    out.writeInt128(BigInteger.valueOf(-2).shiftLeft(64).add(BigInteger.TEN));
    assertThat(out.toByteArray()).asHexString().isEqualTo("C410FFFFFFFFFFFFFFFE000000000000000A");
    assertThat(new MessagePackReader(out.toByteArray()).readInt128()).isEqualTo(2);
  }

  @Test
  void endlessNestingIsRefusedWithoutRecursion() {
    byte[] nested = new byte[1_000_000];
    Arrays.fill(nested, (byte) 0x91);
    assertThat(MessagePackReader.endOf(nested, 0, nested.length, 1))
        .isEqualTo(MessagePackReader.INCOMPLETE);
    assertThatThrownBy(() -> PlainValues.decode(nested))
        .isInstanceOf(MessagePackException.class)
        .hasMessageContaining("nested");
  }

  @ParameterizedTest
  @ValueSource(strings = {"c6", "db", "dd", "df"})
  void hugeClaimedLengthsAreRefused(String marker) {
    for (String length : List.of("7fffffff", "80000000", "ffffffff")) {
      String hex = marker + length + "0000";
      assertThatThrownBy(() -> reader(hex).skip(1)).isInstanceOf(MessagePackException.class);
      assertThatThrownBy(() -> PlainValues.read(reader(hex)))
          .isInstanceOf(MessagePackException.class);
    }
  }

  @Test
  void aValueOfAnotherTypeIsRefused() {
    List<Consumer<MessagePackReader>> reads =
        List.of(
            MessagePackReader::readBoolean,
            MessagePackReader::readLong,
            MessagePackReader::readInt128,
            MessagePackReader::readFloat,
            MessagePackReader::readDouble,
            MessagePackReader::readString,
            MessagePackReader::readBinaryHeader,
            MessagePackReader::readArrayHeader,
            MessagePackReader::readMapHeader,
            in -> in.skip(1));
    for (Consumer<MessagePackReader> read : reads) {
      for (String marker : List.of("c1", "c7", "d4", "d8")) {
        assertThatThrownBy(() -> read.accept(reader(marker + "00".repeat(20))))
            .isInstanceOf(MessagePackException.class)
            .hasMessageContaining("0x" + marker);
      }
    }
  }

  @Test
  void aJavaValueWithNoMessagePackFormIsRefused() {
    assertThatThrownBy(() -> PlainValues.encode(BigInteger.ONE.shiftLeft(64)))
        .isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> PlainValues.encode(List.of('c')))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("java.lang.Character");
  }

  /** Checks writing, reading and measuring, and returns the encoded value. */
  private static byte[] check(Object value) throws IOException {
    byte[] expected = pack(value);
    assertThat(PlainValues.encode(value)).isEqualTo(expected);
    assertThat(pack(PlainValues.decode(expected))).isEqualTo(expected);
    assertThat(MessagePackReader.endOf(expected, 0, expected.length, 1)).isEqualTo(expected.length);

    // With room after it, a number is read as a whole word.
    byte[] padded = new byte[1 + expected.length + 9];
    Arrays.fill(padded, (byte) 0xff);
    System.arraycopy(expected, 0, padded, 1, expected.length);
    MessagePackReader in = new MessagePackReader().pointTo(padded, 1);
    assertThat(pack(PlainValues.read(in))).isEqualTo(expected);
    assertThat(in.position()).isEqualTo(1 + expected.length);
    assertThat(MessagePackReader.endOf(padded, 1, padded.length, 2)).isEqualTo(2 + expected.length);
    return expected;
  }

  private static byte[] pack(Object value) throws IOException {
    try (MessageBufferPacker packer = MessagePack.newDefaultBufferPacker()) {
      pack(value, packer);
      return packer.toByteArray();
    }
  }

  private static void pack(Object value, MessageBufferPacker packer) throws IOException {
    if (value == null) {
      packer.packNil();
    } else if (value instanceof Boolean flag) {
      packer.packBoolean(flag);
    } else if (value instanceof Float number) {
      packer.packFloat(number);
    } else if (value instanceof Double number) {
      packer.packDouble(number);
    } else if (value instanceof Number number) {
      packer.packBigInteger(new BigInteger(number.toString()));
    } else if (value instanceof String text) {
      packer.packString(text);
    } else if (value instanceof byte[] bytes) {
      packer.packBinaryHeader(bytes.length).writePayload(bytes);
    } else if (value instanceof List<?> list) {
      packer.packArrayHeader(list.size());
      for (Object element : list) {
        pack(element, packer);
      }
    } else {
      Map<?, ?> map = (Map<?, ?>) value;
      packer.packMapHeader(map.size());
      for (Map.Entry<?, ?> member : map.entrySet()) {
        pack(member.getKey(), packer);
        pack(member.getValue(), packer);
      }
    }
  }

  private static Object randomValue(Random random, int depth) {
    int size = random.nextInt(1 << random.nextInt(6));
    return switch (random.nextInt(depth == 0 ? 7 : 10)) {
      case 0 -> null;
      case 1 -> random.nextBoolean();
      case 2 -> random.nextLong() >> random.nextInt(64);
      case 3 -> random.nextFloat();
      case 4 -> random.nextGaussian();
      case 5 -> "a\0é語😀".repeat(size);
      case 6 -> new BigInteger(90 * size, random).toByteArray();
      case 7, 8 -> Stream.generate(() -> randomValue(random, depth - 1)).limit(size).toList();
      default -> {
        Map<Object, Object> map = new LinkedHashMap<>();
        IntStream.range(0, size).forEach(i -> map.put("m" + i, randomValue(random, depth - 1)));
        yield map;
      }
    };
  }

  private static MessagePackReader reader(String hex) {
    return new MessagePackReader(HexFormat.of().parseHex(hex));
  }
}
