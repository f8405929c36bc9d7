package io.massmap.spark.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class ModeChoiceTest {
  @Test
  void anExecutorInAContainerHasItsHeapAndItsOverhead() {
    SparkConf conf = new SparkConf(false).setMaster("yarn");
    assertThat(ModeChoice.executorMemory(conf) >> 20).isEqualTo(1024 + 384);
    conf.set("spark.executor.memory", "10g");
    assertThat(ModeChoice.executorMemory(conf) >> 20).isEqualTo(11 * 1024);
    conf.set("spark.executor.memoryOverhead", "6144");
    assertThat(ModeChoice.executorMemory(conf) >> 20).isEqualTo(16 * 1024);
  }
}
