package coppice.fit.automatic;

import coppice.base.math.RandomStream;
import coppice.base.message.Names;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.run.Preparation;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The folds that a search judges by.
 *
 * @param by how their rows were chosen, in words; empty if at random
 */
record Holdout(List<Fold> folds, String by, boolean byTime, boolean isValidation) {
  /** A fold holds one of so many parts of the rows out. */
  static final int PARTS = 5;

  /** By time, a further fold would train on too little. */
  private static final int MOST_BY_TIME = 3;

  private static final String COPIES = "with all the copies of each";

  /** The validation rows of the fit's own fold. */
  static Holdout ofValidation(Fold fit) {
    return new Holdout(List.of(fit), "the validation rows", false, true);
  }

  /** Up to so many folds among the training rows of the fit's own. */
  static Holdout of(
      Preparation rows, Fold fit, FoldRule.Basis basis, FoldRule.Strata strata, int count) {
    FoldRule rule = rows.rule(basis, RandomStream.TUNING_ROWS, PARTS, strata, fit);
    String column = rows.column().map(own -> Names.quote(own.column().name())).orElse("");
    IntStream parts =
        basis == FoldRule.Basis.TIMES
            ? IntStream.range(
                Math.max(1, rule.parts() - Math.min(count, MOST_BY_TIME)), rule.parts())
            : IntStream.range(0, Math.min(count, rule.parts()));
    return new Holdout(
        parts.mapToObj(part -> rule.fold(part).within(fit)).toList(),
        switch (basis) {
          case TIMES -> "the latest by " + column;
          case VALUES ->
              rows.hasCopies() && rows.survey().request().folds() == null
                  ? COPIES
                  : "whole values of " + column;
          case ROWS -> rows.hasCopies() ? COPIES : "";
        },
        basis == FoldRule.Basis.TIMES,
        false);
  }
}
