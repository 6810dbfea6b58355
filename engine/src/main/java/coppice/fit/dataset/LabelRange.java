package coppice.fit.dataset;

import coppice.error.BadInputException;

/** The numbers that an objective or a metric takes as labels. */
public enum LabelRange {
  ANY("a number"),
  ABOVE_MINUS_ONE("above -1"),
  NOT_NEGATIVE("at least 0"),
  POSITIVE("above 0"),
  UNIT("from 0 to 1"),
  ZERO_OR_ONE("0 or 1"),
  GRADE("from 0 to 31, unless ndcg_exp_gain is false"),

  /** Blocks hold these as {@link Intervals}. */
  INTERVAL("a time above 0, or minus that time if the event had not come by then");

  private final String description;

  LabelRange(String description) {
    this.description = description;
  }

  public boolean contains(double label) {
    return switch (this) {
      case ANY -> true;
      case ABOVE_MINUS_ONE -> label > -1;
      case NOT_NEGATIVE -> label >= 0;
      case POSITIVE -> label > 0;
      case UNIT -> label >= 0 && label <= 1;
      case ZERO_OR_ONE -> label == 0 || label == 1;
      case INTERVAL -> label != 0;
      case GRADE -> label >= 0 && label <= 31;
    };
  }

  /** The error for a label that {@code user}, an objective or a metric, does not take. */
  public BadInputException refuse(String label, String user) {
    return new BadInputException(
        "the label is " + label + ", but for " + user + " it must be " + description);
  }
}
