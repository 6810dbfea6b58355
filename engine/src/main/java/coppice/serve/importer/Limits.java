package coppice.serve.importer;

import coppice.model.Model;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.io.InputStream;

/** What a model file may ask for; docs/other-libraries.md states them. */
final class Limits {
  static final long MOST_BYTES = 4L << 30;
  static final int MOST_NESTING = 32;
  static final int MOST_DEPTH = 2_000;
  static final int MOST_FEATURES = 1 << 24;
  static final int MOST_OUTPUTS = 1 << 16;

  /** About what a feature costs in a model and its scorer. */
  private static final int FEATURE_BYTES = 128;

  private Limits() {}

  /** No model takes less memory than half its file. */
  static void checkSize(long bytes) {
    if (bytes > MOST_BYTES) {
      throw new Refusal("is larger than 4 GB, the limit for a model file");
    } else if (bytes / 2 > Runtime.getRuntime().maxMemory()) {
      throw tooLargeForHeap();
    }
  }

  /** A file need not list its features, so nothing but this bounds what their number costs. */
  static void checkFeatures(int declared) {
    if (declared > MOST_FEATURES) {
      throw new Refusal(
          "declares "
              + Numbers.count(declared, "feature")
              + "; the limit is "
              + Numbers.count(MOST_FEATURES, "feature"));
    } else if ((long) declared * FEATURE_BYTES > Runtime.getRuntime().maxMemory() / 2) {
      throw new Refusal(
          "declares "
              + Numbers.count(declared, "feature")
              + ", and so "
              + tooLargeForHeap().getMessage());
    }
  }

  static void checkOutputs(int declared) {
    if (declared > MOST_OUTPUTS) {
      throw new Refusal(
          "declares "
              + Numbers.count(declared, "output")
              + "; the limit is "
              + Numbers.count(MOST_OUTPUTS, "output"));
    }
  }

  static void checkDepth(Model model) {
    if (model.trees().stream().anyMatch(tree -> tree.depth() > MOST_DEPTH)) {
      throw new Refusal(
          "has a tree deeper than " + Numbers.count(MOST_DEPTH, "level") + ", the limit");
    }
  }

  static Refusal tooLargeForHeap() {
    return new Refusal(
        "needs more memory than this JVM's heap of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB; raise it with -Xmx");
  }

  /** The stream, refused once it has given too much. */
  static InputStream bounded(InputStream stream) {
    return new InputStream() {
      private long seen;

      @Override
      public int read() throws IOException {
        checkSize(++seen);
        return stream.read();
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = stream.read(bytes, offset, length);
        seen += Math.max(0, count);
        checkSize(seen);
        return count;
      }
    };
  }
}
