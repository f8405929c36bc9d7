package io.massmap.benchmarks;

import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.AddressBenchmark;
import io.massmap.benchmarks.spark.AsOfBenchmark;
import io.massmap.benchmarks.spark.BeyondMemoryBenchmark;
import io.massmap.benchmarks.spark.ChangeBenchmark;
import io.massmap.benchmarks.spark.ColdCacheBenchmark;
import io.massmap.benchmarks.spark.ColdKeysBenchmark;
import io.massmap.benchmarks.spark.CommandBenchmark;
import io.massmap.benchmarks.spark.ExportBenchmark;
import io.massmap.benchmarks.spark.GridBenchmark;
import io.massmap.benchmarks.spark.GrowthBenchmark;
import io.massmap.benchmarks.spark.HdfsBenchmark;
import io.massmap.benchmarks.spark.JoinCase;
import io.massmap.benchmarks.spark.LongIntervalsBenchmark;
import io.massmap.benchmarks.spark.ManyFilesBenchmark;
import io.massmap.benchmarks.spark.MergeBenchmark;
import io.massmap.benchmarks.spark.S3Benchmark;
import io.massmap.benchmarks.spark.ScanBenchmark;
import io.massmap.benchmarks.spark.SizeBenchmark;
import io.massmap.benchmarks.spark.SmallHeapBenchmark;
import io.massmap.benchmarks.spark.StreamBenchmark;
import io.massmap.benchmarks.spark.SyncBenchmark;
import io.massmap.benchmarks.spark.ValidityBenchmark;
import io.massmap.benchmarks.spark.VectorBenchmark;
import io.massmap.benchmarks.stores.LookupBenchmark;
import io.massmap.benchmarks.stores.OpenBenchmark;
import java.util.Locale;

/** The units that can be run by name, in the order of the report. */
enum Part {
  JOIN,
  MASSMAP_LAYOUT,
  STRING_KEYS,
  MISSES,
  ROW_INPUT,
  SMALL_PROBE,
  SMALL_TABLE,
  TPCH,
  EXPORT,
  SCAN,
  LOOKUPS,
  FILE_LOOKUPS,
  SIZE,
  OPEN,
  SMALL_HEAP,
  GROWTH,
  COLD,
  SKEW,
  WIDE,
  DENSE_KEYS,
  FILTERED_TABLE,
  GRID,
  BEYOND_MEMORY,
  COLD_KEYS,
  MANY_FILES,
  S3,
  HDFS,
  ADDRESSES,
  VALIDITY,
  AS_OF,
  LONG_INTERVALS,
  VECTORS,
  CRATE_FILE,
  CHANGES,
  MERGE,
  SYNC,
  STREAM,
  COMMAND;

  Benchmark open(Settings settings) {
    return switch (this) {
      case JOIN -> JoinCase.BIGINT_KEYS.open(settings);
      case MASSMAP_LAYOUT -> JoinCase.MASSMAP_LAYOUT.open(settings);
      case STRING_KEYS -> JoinCase.STRING_KEYS.open(settings);
      case MISSES -> JoinCase.MISSES.open(settings);
      case ROW_INPUT -> JoinCase.ROW_INPUT.open(settings);
      case SMALL_PROBE -> JoinCase.SMALL_PROBE.open(settings);
      case SMALL_TABLE -> JoinCase.SMALL_TABLE.open(settings);
      case TPCH -> JoinCase.TPCH.open(settings);
      case EXPORT -> new ExportBenchmark(settings);
      case SCAN -> new ScanBenchmark(settings);
      case LOOKUPS -> LookupBenchmark.ofPackedTable(settings);
      case FILE_LOOKUPS -> LookupBenchmark.ofOwnFile(settings);
      case SIZE -> new SizeBenchmark(settings);
      case OPEN -> new OpenBenchmark(settings);
      case SMALL_HEAP -> new SmallHeapBenchmark(settings);
      case GROWTH -> new GrowthBenchmark(settings);
      case COLD -> new ColdCacheBenchmark(settings);
      case SKEW -> JoinCase.SKEW.open(settings);
      case WIDE -> JoinCase.WIDE.open(settings);
      case DENSE_KEYS -> JoinCase.DENSE_KEYS.open(settings);
      case ADDRESSES -> new AddressBenchmark(settings);
      case VALIDITY -> new ValidityBenchmark(settings);
      case AS_OF -> new AsOfBenchmark(settings);
      case LONG_INTERVALS -> new LongIntervalsBenchmark(settings);
      case VECTORS -> new VectorBenchmark(settings);
      case CRATE_FILE -> LookupBenchmark.ofCrateFile(settings);
      case CHANGES -> new ChangeBenchmark(settings);
      case MERGE -> new MergeBenchmark(settings);
      case SYNC -> new SyncBenchmark(settings);
      case STREAM -> new StreamBenchmark(settings);
      case COMMAND -> new CommandBenchmark(settings);
      case GRID -> new GridBenchmark(settings);
      case BEYOND_MEMORY -> new BeyondMemoryBenchmark(settings);
      case COLD_KEYS -> new ColdKeysBenchmark(settings);
      case MANY_FILES -> new ManyFilesBenchmark(settings);
      case S3 -> new S3Benchmark(settings);
      case HDFS -> new HdfsBenchmark(settings);
      case FILTERED_TABLE -> JoinCase.FILTERED_TABLE.open(settings);
    };
  }

  /** Whether it runs on the newest Spark that Delta and Iceberg support, with those two. */
  boolean needsLake() {
    return this == MERGE || this == SYNC;
  }

  String heap(String ample) {
    return switch (this) {
      case SMALL_HEAP, GROWTH, MANY_FILES -> "1g";
      case BEYOND_MEMORY -> BeyondMemoryBenchmark.heap();
      case LOOKUPS, FILE_LOOKUPS, CRATE_FILE, SIZE, OPEN, COMMAND -> "2g";
      default -> ample;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
