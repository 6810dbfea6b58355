package coppice.local.file;

import java.io.IOException;
import java.io.InputStream;

/**
 * The unpacked bytes of a file, up to a limit that real tables stay far below. Whatever a library
 * throws at damaged data leaves this as an {@link IOException}.
 */
final class UnpackLimit extends InputStream {
  private static final long ALWAYS_ALLOWED = 1 << 28;
  private static final int MOST_RATIO = 200;

  private final InputStream in;
  private final long packedSize;
  private long count;

  UnpackLimit(InputStream in, StoredFile file) {
    this.in = in;
    this.packedSize = file.size;
  }

  static void check(long unpackedSize, long packedSize) throws IOException {
    if (unpackedSize > Math.max(ALWAYS_ALLOWED, MOST_RATIO * packedSize)) {
      throw new IOException(
          "it unpacks to over 256 MB and over 200 times its size, which is the limit;"
              + " if that is as it should be, unpack it first");
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int read;
    try {
      read = in.read(bytes, offset, length);
    } catch (RuntimeException e) {
      throw new IOException(
          "its packed data is damaged or of a kind that is not read; unpack it first", e);
    }
    count += Math.max(0, read);
    check(count, packedSize);
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
