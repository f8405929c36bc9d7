package io.massmap.format.internal.part.rowwise;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The crate's merge: it puts together files that each hold their own range of the same buckets. */
public final class ShardMerge {
  private ShardMerge() {}

  /**
   * Writes the merged file as the crate does, with no tail, and returns its info. A refusal comes
   * before the first byte.
   */
  public static FileInfo write(List<MassMap> shards, OutputStream out) throws IOException {
    if (shards.isEmpty()) {
      throw new InvalidInputException("Cannot merge", "no file was given");
    }
    List<MassMap> inOrder =
        shards.stream()
            .filter(shard -> shard.info().entries() > 0)
            .sorted(Comparator.comparingInt(shard -> occupied(shard).min().orElseThrow()))
            .toList();
    check(shards, inOrder);

    FileInfo first = shards.get(0).info();
    BucketSizes sizes = new BucketSizes(first.buckets());
    inOrder.forEach(shard -> shard.directory().copyTo(sizes));
    FileInfo info =
        sizes.describe(
            first.hashName(), first.hashParameters(), first.keyType(), first.valueType());
    MessagePackWriter metadata = new MessagePackWriter();
    info.write(metadata);
    sizes.writeDirectory(metadata);

    out.write(new Header(Header.SIZE + sizes.totalSize(), metadata.size()).toBytes());

    for (MassMap shard : inOrder) {
      long end = shard.directory().offset(first.buckets());
      shard.bytes().stream(Header.SIZE, end, (buffer, length) -> out.write(buffer, 0, length));
    }
    out.write(metadata.buffer(), 0, metadata.size());
    return info;
  }

  private static void check(List<MassMap> shards, List<MassMap> inOrder) {
    List<Problem> problems = new ArrayList<>();
    MassMap first = shards.get(0);
    for (MassMap shard : shards) {
      if (!layoutOf(shard).equals(layoutOf(first))) {
        String detail = "it has %s, but %s has %s; build every shard alike";
        problems.add(
            Problem.of(
                nameOf(shard), detail.formatted(layoutOf(shard), nameOf(first), layoutOf(first))));
      }
    }
    for (int i = 1; i < inOrder.size(); i++) {
      MassMap before = inOrder.get(i - 1);
      if (occupied(inOrder.get(i)).min().orElseThrow() <= occupied(before).max().orElseThrow()) {
        String detail =
            "its range of buckets overlaps that of %s; give each shard a range of its own";
        problems.add(Problem.of(nameOf(inOrder.get(i)), detail.formatted(nameOf(before))));
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidInputException(new Problem("Cannot merge", "", problems));
    }
  }

  private static IntStream occupied(MassMap shard) {
    Directory directory = shard.directory();
    return IntStream.range(0, shard.info().buckets()).filter(b -> directory.entries(b, b + 1) > 0);
  }

  private static String layoutOf(MassMap shard) {
    FileInfo info = shard.info();
    return "%d buckets, the hash %s %s and the types (%s, %s)"
        .formatted(
            info.buckets(),
            info.hashName(),
            info.hashParameters(),
            info.keyType(),
            info.valueType());
  }

  private static String nameOf(MassMap shard) {
    return shard.bytes().name();
  }
}
