package io.massmap.benchmarks.stores;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The code that JMH times. Keys are drawn from the whole store as they are needed, so no list of
 * them repeats, and every store sees the same sequence.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init")
public class Reads {
  private static final int BATCH = 1024;
  private static final int CHECKED_BATCHES = 50;

  /** Only the collector unmaps a file, so opens come in bursts with a collection between them. */
  private static final int OPENS = 2000;

  @Param public Engine engine;

  @Param("")
  public String folder;

  @Param("0")
  public long count;

  private final SplittableRandom random = new SplittableRandom(1);
  private final long[] keys = new long[BATCH];
  private Store<?> store;

  /** Fails unless both calls return the bytes that were stored, and nothing for an absent key. */
  @Setup
  public void openAndCheck() throws IOException {
    store = engine.open(Path.of(folder));
    check(store);
  }

  @TearDown
  public void close() throws IOException {
    store.close();
  }

  @Benchmark
  public void get(Blackhole sink) throws IOException {
    get(store, sink);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void batchGet(Blackhole sink) throws IOException {
    batchGet(store, sink);
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @OperationsPerInvocation(OPENS)
  public void openAndGet(Blackhole sink) throws IOException {
    for (int i = 0; i < OPENS; i++) {
      try (Store<?> opened = engine.open(Path.of(folder))) {
        get(opened, sink);
      }
    }
  }

  private long nextKey() {
    return Records.key(random.nextLong(count));
  }

  private long[] nextKeys() {
    Arrays.setAll(keys, i -> nextKey());
    return keys;
  }

  private <V> void get(Store<V> from, Blackhole sink) throws IOException {
    consume(from, from.get(nextKey()), sink);
  }

  private <V> void batchGet(Store<V> from, Blackhole sink) throws IOException {
    for (V value : from.batchGet(nextKeys())) {
      consume(from, value, sink);
    }
  }

  private static <V> void consume(Store<V> from, @Nullable V found, Blackhole sink) {
    V value = Objects.requireNonNull(found, "A stored key was not found");
    sink.consume(value);
    sink.consume(from.touch(value));
  }

  private <V> void check(Store<V> opened) throws IOException {
    for (int batch = 0; batch < CHECKED_BATCHES; batch++) {
      List<@Nullable V> values = opened.batchGet(nextKeys());
      for (int i = 0; i < BATCH; i++) {
        byte[] stored = Records.value(keys[i]);
        check(opened, keys[i], stored, values.get(i));
        check(opened, keys[i], stored, opened.get(keys[i]));
      }
    }
    long absent = Records.key(count);
    check(opened, absent, null, opened.get(absent));
  }

  private <V> void check(Store<V> opened, long key, byte @Nullable [] expected, @Nullable V value) {
    byte[] found = value == null ? null : opened.bytesOf(value);
    if (!Arrays.equals(expected, found)) {
      throw new IllegalStateException(
          "For key %d, %s must return %s, but returned %s"
              .formatted(key, engine.title, Arrays.toString(expected), Arrays.toString(found)));
    }
  }
}
