package io.massmap.cli.internal.parquet;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.Decompressor;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.airlift.compress.lzo.LzoHadoopStreams;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;

/** Every codec of Parquet. The library's own need Hadoop plug-ins for Brotli, LZ4 and LZO. */
final class PageCodecs implements CompressionCodecFactory {
  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return BytesInput.from(expand(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer target, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        page.get(packed);
        target.put(expand(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Writing Parquet is not supported");
  }

  @Override
  public void release() {}

  private static byte[] expand(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    // A page of nulls may have no bytes at all, which not every codec takes.
    if (size == 0) {
      return new byte[0];
    }
    InputStream in = new ByteArrayInputStream(packed);
    byte[] page =
        switch (codec) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> block(new SnappyDecompressor(), packed, size);
          case GZIP -> stream(new GZIPInputStream(in), size);
          case ZSTD -> Zstd.decompress(packed, size);
          case BROTLI -> stream(new BrotliInputStream(in), size);
          case LZ4_RAW -> block(new Lz4Decompressor(), packed, size);
          case LZ4 -> oldLz4(packed, size);
          case LZO -> stream(new LzoHadoopStreams().createInputStream(in), size);
        };
    if (page.length != size) {
      throw new IOException("expected a page of %d bytes, found %d".formatted(size, page.length));
    }
    return page;
  }

  /** Under this codec's name, Hadoop wrote blocks with their sizes, and others one bare block. */
  private static byte[] oldLz4(byte[] packed, int size) throws IOException {
    try {
      return block(new Lz4Decompressor(), packed, size);
    } catch (MalformedInputException | IOException e) {
      return stream(
          new Lz4HadoopStreams().createInputStream(new ByteArrayInputStream(packed)), size);
    }
  }

  private static byte[] block(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] page = new byte[size];
    if (codec.decompress(packed, 0, packed.length, page, 0, size) != size) {
      throw new IOException("a page is truncated");
    }
    return page;
  }

  private static byte[] stream(InputStream in, int size) throws IOException {
    try (in) {
      // Asking for one byte more takes the codec to the checksum at its end.
      return in.readNBytes(size + 1);
    }
  }
}
