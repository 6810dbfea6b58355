package coppice.local.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Text as a stream of UTF-8. */
final class Utf8Stream extends InputStream {
  private final Reader text;
  private final char[] chars = new char[1 << 14];
  private ByteBuffer ready = ByteBuffer.allocate(0);

  Utf8Stream(Reader text) {
    this.text = text;
  }

  private boolean fill() throws IOException {
    int count = ready.hasRemaining() ? 0 : text.read(chars, 0, chars.length - 1);
    if (count > 0) {
      // A surrogate pair must be encoded together.
      count +=
          Character.isHighSurrogate(chars[count - 1]) ? Math.max(0, text.read(chars, count, 1)) : 0;
      ready = ByteBuffer.wrap(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
    }
    return ready.hasRemaining();
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, ready.remaining());
    ready.get(bytes, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
