package io.massmap.format.internal.bytes;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.FSDataInputStream;

/** A stream's own call for many ranges. Hadoop has it since 3.3.5, hence the reflection. */
final class VectoredReads {
  private final FSDataInputStream stream;
  private final Method newRange;
  private final Method dataOfRange;
  private final Method readVectored;

  private VectoredReads(FSDataInputStream stream) throws ReflectiveOperationException {
    ClassLoader hadoop = FSDataInputStream.class.getClassLoader();
    Class<?> range = Class.forName("org.apache.hadoop.fs.FileRange", true, hadoop);
    this.stream = stream;
    this.newRange = range.getMethod("createFileRange", long.class, int.class);
    this.dataOfRange = range.getMethod("getData");
    this.readVectored =
        FSDataInputStream.class.getMethod("readVectored", List.class, IntFunction.class);
  }

  /** Every stream has the method, but without the capability it reads one range after another. */
  static Optional<VectoredReads> of(FSDataInputStream stream) {
    try {
      return stream.hasCapability("in:readvectored")
          ? Optional.of(new VectoredReads(stream))
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  void fill(List<RangedBytes.Request> requests) throws IOException {
    try {
      List<Object> ranges = new ArrayList<>();
      for (RangedBytes.Request request : requests) {
        ranges.add(newRange.invoke(null, request.position, request.bytes.length));
      }
      // Some streams keep a position while they start the reads.
      synchronized (this) {
        readVectored.invoke(stream, ranges, (IntFunction<ByteBuffer>) ByteBuffer::allocate);
      }
      for (int i = 0; i < ranges.size(); i++) {
        ((ByteBuffer) ((Future<?>) dataOfRange.invoke(ranges.get(i))).get())
            .get(requests.get(i).bytes);
      }
    } catch (InvocationTargetException | ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } catch (IllegalAccessException e) {
      throw new LinkageError("Hadoop's vectored reads are public", e);
    }
  }
}
