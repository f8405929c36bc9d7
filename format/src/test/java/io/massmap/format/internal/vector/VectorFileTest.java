package io.massmap.format.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.Fixtures;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VectorFileTest {
  @TempDir Path folder;

  static byte[] npy(String type, String fortran, String shape, int dataSize) {
    String header =
        "{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n".formatted(type, fortran, shape);
    return ByteBuffer.allocate(10 + header.length() + dataSize)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.ISO_8859_1))
        .array();
  }

  private static double next(ByteBuffer in, ElementType type) {
    return switch (type) {
      case BYTE -> in.get();
      case UBYTE -> in.get() & 0xff;
      case SHORT -> in.getShort();
      case INT -> in.getInt();
      case LONG -> in.getLong();
      case HALF -> ElementType.halfToFloat(in.getShort());
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
    };
  }

  @ParameterizedTest
  @EnumSource
  void readsEveryFileOfNumPy(Backing backing) throws IOException {
    for (String[] row : Fixtures.rows("vector/index.tsv")) {
      ElementType type = ElementType.ofLabel(row[1]).orElseThrow();
      VectorShape shape =
          row[2].equals("-")
              ? VectorShape.scalar(type)
              : VectorShape.array(type, Integer.parseInt(row[2]));
      ByteOrder order = row[3].equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      int rows = Integer.parseInt(row[5]);
      try (Bytes bytes = backing.open(Fixtures.path("vector/" + row[0]))) {
        VectorLayout layout =
            row[0].endsWith(".npy")
                ? NpyHeader.read(bytes)
                : VectorLayout.raw(
                    bytes, shape, order, Long.parseLong(row[4]), OptionalLong.of(rows));
        assertThat(List.of(layout.shape(), layout.rows())).containsExactly(shape, (long) rows);
        VectorFile file = new VectorFile(bytes, layout);
        ByteBuffer viewed = file.rows(0, rows);
        ByteBuffer gathered = file.gather(LongStream.range(0, rows).toArray());
        for (String line : Files.readAllLines(Fixtures.path("vector/" + row[0] + ".jsonl"))) {
          Object value = ((Map<?, ?>) Fixtures.parse(line)).get("value");
          for (Object element : value instanceof List<?> list ? list : List.of(value)) {
            assertThat(List.of(next(viewed, type), next(gathered, type)))
                .containsOnly(((Number) element).doubleValue());
          }
        }
        assertThat(viewed.remaining() + gathered.remaining()).isZero();
      }
    }
  }

  @Test
  void writesElementsVerbatimAndMapsThemWithoutACopy() throws IOException {
    float[] elements = new float[30_000];
    IntStream.range(0, elements.length)
        .forEach(i -> elements[i] = Float.intBitsToFloat(i * 143_165));
    Path path = folder.resolve("floats.bin");
    try (OutputStream out = Files.newOutputStream(path)) {
      VectorWriter writer = new VectorWriter(out);
      writer.write((byte) 1, (byte) 2, (byte) 3);
      writer.write(elements);
      assertThat(writer.finish().length()).isEqualTo(3 + 4 * elements.length);
    }
    VectorFile file = VectorFile.map(path, VectorShape.array(ElementType.FLOAT, 3), 3 + 12, 9000);
    assertThat(file.rows(0, 9000).isDirect()).isTrue();
    assertThat(file.rows(0, 9000).asFloatBuffer()).isEqualTo(FloatBuffer.wrap(elements, 3, 27_000));
    assertThat(file.gather(8999, 0).getFloat(16)).isEqualTo(elements[4]);
    assertThatThrownBy(() -> file.gather(9000)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> VectorFile.map(path, VectorShape.array(ElementType.FLOAT, 3)))
        .hasMessageContaining(
            "120003 bytes - offset 0 = 10000 rows x 12 bytes (3 x float) + 3 left over");
    assertThatThrownBy(() -> VectorFile.map(path, VectorShape.scalar(ElementType.LONG), 3, 15_001))
        .hasMessageContaining("not the 15001 rows");
  }

  @Test
  void readsAcrossTheEdgeAtTwoGibibytes() throws IOException {
    Path path = folder.resolve("sparse.bin");
    long row = (1L << 31) / 24;
    try (FileChannel out =
        FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      out.write(
          ByteBuffer.allocate(48)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(0, 1)
              .putLong(16, 3)
              .putLong(40, 6),
          row * 24);
    }
    VectorFile file = VectorFile.map(path, VectorShape.array(ElementType.LONG, 3));
    assertThat(file.rows(row, 1).asLongBuffer()).isEqualTo(LongBuffer.wrap(new long[] {1, 0, 3}));
    assertThat(file.gather(row + 1, row).asLongBuffer())
        .isEqualTo(LongBuffer.wrap(new long[] {0, 0, 6, 1, 0, 3}));
  }

  @Test
  void everyHalfWidensExactly() {
    for (int bits = 0; bits < 1 << 16; bits++) {
      int exponent = bits >> 10 & 31;
      int fraction = bits & 1023;
      double size =
          exponent == 31
              ? fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN
              : Math.scalb(
                  exponent == 0 ? fraction : 1024.0 + fraction, Math.max(exponent, 1) - 25);
      assertThat(
              Double.compare(ElementType.halfToFloat((short) bits), bits >> 15 == 1 ? -size : size))
          .isZero();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "'<u4'; (2,); uint32",
        "'<c16'; (2,); complex128",
        "'|b1'; (2,); bool",
        "'|O'; (2,); object",
        "[('a', '<i4')]; (2,); structured",
        "'<i4'; (1, 1, 2); [1, 1, 2]",
        "'<i4'; (); shape []",
        "'<i4'; (3,); says 3 rows x 4 bytes"
      })
  void whatNpyCannotBeReadIsRefusedByName(String type, String shape, String message) {
    assertThatThrownBy(
            () -> NpyHeader.read(ResidentBytes.wrap("a.npy", npy(type, "False", shape, 8))))
        .isInstanceOf(MassMapException.class)
        .hasMessageContainingAll("a.npy", message);
  }
}
