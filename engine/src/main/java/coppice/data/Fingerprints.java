package coppice.data;

import coppice.error.BadInputException;
import coppice.seam.Shared;
import coppice.seam.Site;
import coppice.seam.Task;
import coppice.table.RowSource;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Holds the passes over a table to one version of its rows. A fingerprint is the sum of the rows'
 * hashes, so it is the same for the same rows in any order and any parts.
 */
public final class Fingerprints {
  /** One pin is enough, unless two attempts of a task each pin their own version of a part. */
  private static final int MOST_PINS = 3;

  private Fingerprints() {}

  /** A pass found other rows than the first, before any training. */
  private static final class PassesDisagree extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * Runs {@code fit}, which reads the input several times. If two of its passes disagree, pins the
   * input and starts again.
   *
   * @param width the number of features in a row of the input
   */
  public static <T> T onOneVersion(
      Input input, int width, Consumer<String> notes, Supplier<T> fit) {
    for (int pins = 0; ; pins++) {
      try {
        return fit.get();
      } catch (PassesDisagree e) {
        if (pins == MOST_PINS || !input.canPin()) {
          throw new BadInputException(
              "the input changed during the fit: a part of it came back with other rows; an input that is random, sampled or being overwritten must be saved or checkpointed first",
              e);
        }
        notes.accept(
            "the input differs from one reading to the next, so the fit pins a copy of it");
        input.pin(width);
      }
    }
  }

  /** Must be called within {@link #onOneVersion}. */
  static void check(long first, long later) {
    if (first != later) {
      throw new PassesDisagree();
    }
  }

  /** Reads the input once more, only to {@link #check} it. */
  static void checkAgain(Input input, RowScan.Rules rules, long first) {
    try (Shared<RowScan.Rules> shared = input.sources().share(rules)) {
      check(first, input.sources().run(new Sum(shared)));
    }
  }

  private record Sum(Shared<RowScan.Rules> rules) implements Task<RowSource, Long> {
    @Override
    public String name() {
      return "fingerprint";
    }

    @Override
    public Long run(RowSource source, Site site) {
      RowScan.Rules table = rules.get();
      long[] sum = new long[1];
      RowScan.forEach(source, table, row -> sum[0] += table.hash(row));
      return sum[0];
    }

    @Override
    public Long merge(Long a, Long b) {
      return a + b;
    }

    @Override
    public long resultBytes() {
      return Long.BYTES;
    }
  }
}
