package coppice.local.file;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The compressors of single files, which are known by their first bytes. */
enum Compression implements Packing {
  GZIP("\\x1F\\x8B"),
  BZIP2("BZh[1-9](1AY&SY|\\x17rE8P)"),
  XZ("\\xFD7zXZ\\x00"),
  ZSTD("\\(\\xB5/\\xFD");

  private static final int BUFFER = 1 << 16;

  /** In kilobytes. The dictionary of xz -9 has 64 MB. */
  private static final int MOST_XZ_MEMORY = 1 << 17;

  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature);
  }

  /** {@code head} has the first bytes, one char each. */
  static Optional<Compression> of(String head) {
    return Stream.of(values()).filter(kind -> kind.signature.matcher(head).lookingAt()).findFirst();
  }

  @Override
  public InputStream unpack(TextFile file) throws IOException {
    InputStream raw = file.storage().open(file.path(), 0);
    try {
      // gzip cannot expand much over a thousandfold, and needs no limit.
      return switch (this) {
        case GZIP -> new GZIPInputStream(raw, BUFFER);
        case BZIP2 ->
            new UnpackLimit(
                new BZip2CompressorInputStream(new BufferedInputStream(raw, BUFFER), true), file);
        case XZ ->
            new UnpackLimit(
                new XZInputStream(new BufferedInputStream(raw, BUFFER), MOST_XZ_MEMORY), file);
        case ZSTD -> new UnpackLimit(new ZstdInputStream(raw), file);
      };
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }
}
