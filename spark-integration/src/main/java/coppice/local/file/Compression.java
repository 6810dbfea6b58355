package coppice.local.file;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The compressors of single files, which are known by their first bytes if they have any. */
public enum Compression implements Packing {
  GZIP("\\x1F\\x8B"),
  BZIP2("BZh[1-9](1AY&SY|\\x17rE8P)"),
  XZ("\\xFD7zXZ\\x00"),
  ZSTD("\\(\\xB5/\\xFD"),

  /** Only the name tells these from text. The programs lz4 and snzip write another format. */
  HADOOP("(?!\\x04\"M|\\xFF\\x06|\\x82S)");

  private static final Pattern HADOOP_NAME = Pattern.compile("(?s).*\\.(snappy|deflate|lz4)");

  private static final int BUFFER = 1 << 16;

  /** In kilobytes. The dictionary of xz -9 has 64 MB. */
  private static final int MOST_XZ_MEMORY = 1 << 17;

  private final Pattern signature;

  Compression(String signature) {
    this.signature = Pattern.compile(signature);
  }

  static Optional<Compression> of(StoredFile file) {
    String head = file.head(10);
    return Stream.of(values())
        .filter(kind -> kind.signature.matcher(head).lookingAt())
        .filter(kind -> kind != HADOOP || needsHadoop(file.name.path()))
        .findFirst();
  }

  public static boolean needsHadoop(String path) {
    return HADOOP_NAME.matcher(path).matches();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark's own Commons Compress has no builders.
  public InputStream unpack(StoredFile file) throws IOException {
    InputStream raw = new BufferedInputStream(file.open(0), BUFFER);
    try {
      // gzip cannot expand much over a thousandfold, and needs no limit. The JDK's reader
      // would take a slow or failing store for the end of a file of several members.
      return switch (this) {
        case GZIP -> new GzipCompressorInputStream(raw, true);
        case BZIP2 -> new UnpackLimit(new BZip2CompressorInputStream(raw, true), file);
        case XZ -> new UnpackLimit(new XZInputStream(raw, MOST_XZ_MEMORY), file);
        case ZSTD -> new UnpackLimit(new ZstdInputStream(raw), file);
        case HADOOP -> new UnpackLimit(file.name.storage().unpack(file.name.path(), raw), file);
      };
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }
}
