package coppice.local.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** Reads a stored file at any place, as a zip archive needs, by opening it again there. */
final class StoredChannel implements SeekableByteChannel {
  private final StoredFile file;
  private long position;
  private boolean open = true;

  /** Stands at {@link #position}, or is null. */
  private @Nullable InputStream in;

  StoredChannel(StoredFile file) {
    this.file = file;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (position >= size()) {
      return -1;
    } else if (in == null) {
      in = file.open(position);
    }
    byte[] bytes = in.readNBytes(Math.min(target.remaining(), 1 << 16));
    target.put(bytes);
    position += bytes.length;
    return bytes.length == 0 && target.hasRemaining() ? -1 : bytes.length;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long wanted) throws IOException {
    if (wanted < 0) {
      throw new IOException("the archive is damaged");
    } else if (wanted != position) {
      dropStream();
      position = wanted;
    }
    return this;
  }

  private void dropStream() throws IOException {
    if (in != null) {
      in.close();
      in = null;
    }
  }

  @Override
  public long size() {
    return file.size;
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    dropStream();
  }
}
