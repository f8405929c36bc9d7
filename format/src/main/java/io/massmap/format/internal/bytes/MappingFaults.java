package io.massmap.format.internal.bytes;

import java.lang.ref.Reference;

/**
 * A read of a mapping whose file was cut short, or whose disk failed, ends in an {@link
 * InternalError}.
 */
public final class MappingFaults {
  /** Not final, so that the compiler cannot know the size of the array that it sizes. */
  @SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"})
  private static int one = 1;

  private MappingFaults() {}

  /**
   * Throws any such error now. The JVM holds it back until the thread calls into its runtime, as
   * this does.
   */
  @SuppressWarnings("ReachabilityFenceUsage") // It only keeps the allocation.
  public static void surface() {
    Reference.reachabilityFence(new byte[one][0]);
  }

  public static boolean isOne(InternalError error) {
    return String.valueOf(error.getMessage()).contains("unsafe memory access");
  }
}
