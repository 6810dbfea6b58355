package coppice.fit.linear;

import coppice.fit.dataset.TermValues;

/** The margins of a linear model in a block. */
final class Margins {
  private Margins() {}

  /**
   * Adds the terms of the rows from {@code from} up to {@code to} to {@code margins}, from its
   * start.
   */
  static void add(
      TermValues rows,
      int[] denseTerms,
      double[] coefficients,
      int from,
      int to,
      double[] margins) {
    for (int column = 0; column < denseTerms.length; column++) {
      double coefficient = coefficients[denseTerms[column]];
      double[] values = rows.dense()[column];
      for (int row = from; row < to; row++) {
        margins[row - from] += coefficient * values[row];
      }
    }
    for (int row = from; rows.hasSparse() && row < to; row++) {
      double sum = margins[row - from];
      for (int entry = rows.starts()[row]; entry < rows.starts()[row + 1]; entry++) {
        sum += coefficients[rows.terms()[entry]] * rows.values()[entry];
      }
      margins[row - from] = sum;
    }
  }
}
