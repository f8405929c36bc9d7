package io.massmap.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A parser's test for any bytes: it may refuse them with one of our errors, and do nothing else.
 * {@code fuzz/run} gives it to Jazzer, and {@code FuzzersTest} runs it on seeded changes.
 */
public interface Fuzzer {
  /** Valid inputs to start from. */
  List<byte[]> seeds() throws IOException;

  void parse(byte[] input);

  /** Writes the seeds of the named fuzzer to a folder. */
  static void main(String[] args) throws IOException, ReflectiveOperationException {
    List<byte[]> seeds = named(args[0]).seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of(args[1], "seed-" + i), seeds.get(i));
    }
  }

  private static Fuzzer named(String name) throws ReflectiveOperationException {
    return (Fuzzer) Class.forName(name).getConstructor().newInstance();
  }

  /** Runs the seeds, and seeded changes to them. */
  default void mutate(int rounds) throws IOException {
    Random random = new Random(1);
    for (byte[] seed : seeds()) {
      parse(seed.clone());
      for (int round = 0; round < rounds; round++) {
        byte[] input =
            Arrays.copyOf(
                seed, random.nextInt(8) == 0 ? random.nextInt(seed.length) + 1 : seed.length);
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
          input[random.nextInt(input.length)] = (byte) random.nextInt();
        }
        parse(input);
      }
    }
  }

  /** What Jazzer calls. */
  final class Target {
    private static Fuzzer fuzzer;

    private Target() {}

    public static void fuzzerInitialize(String[] args) throws ReflectiveOperationException {
      fuzzer = named(args[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) {
      fuzzer.parse(input);
    }
  }
}
