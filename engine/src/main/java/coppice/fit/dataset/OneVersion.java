package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.fit.binning.Fingerprints;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Holds a fit to one version of a table that may differ from one reading to the next. */
public final class OneVersion {
  /** One pin is enough, unless two attempts of a task each pin their own version of a part. */
  private static final int MOST_PINS = 3;

  private OneVersion() {}

  /**
   * Runs {@code fit}, which reads the input several times. If two of its passes disagree, pins the
   * input and starts again.
   *
   * @param width the number of features in a row of the input
   */
  public static <T> T run(Input input, int width, Consumer<String> notes, Supplier<T> fit) {
    if (input.isSlowToRead()) {
      notes.accept("Spark reads files of so many columns slowly, so the fit pins a copy of them");
      input.pin(width);
    }
    for (int pins = 0; ; pins++) {
      try {
        return fit.get();
      } catch (Fingerprints.PassesDisagree e) {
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
}
