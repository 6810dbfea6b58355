package coppice.data;

import coppice.error.BadInputException;

/** Holds a fit to one version of its rows. */
public final class Fingerprints {
  private Fingerprints() {}

  /** Stops the fit if a later pass found other rows than the first. */
  public static void check(long first, long later) {
    if (first != later) {
      throw new BadInputException(
          "the input changed during the fit: a part of it came back with other rows; an input that is random, sampled or being overwritten must be saved or checkpointed first");
    }
  }
}
