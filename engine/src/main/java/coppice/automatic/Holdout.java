package coppice.automatic;

import coppice.binning.FoldColumn;
import coppice.boost.Preparation;
import coppice.dataset.Fold;
import coppice.dataset.FoldRule;
import coppice.math.Hash;
import coppice.math.RandomStream;
import coppice.message.Names;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The folds that a search judges by.
 *
 * @param by how their rows were chosen, in words; empty if at random
 */
record Holdout(List<Fold> folds, String by) {
  /** A fold holds one of so many parts of the rows out. */
  static final int PARTS = 5;

  /** By time, a further fold would train on too little. */
  private static final int MOST_BY_TIME = 3;

  static final String VALIDATION = "the validation rows";

  /** The validation rows of the fit's own fold. */
  static Holdout ofValidation(Fold fit) {
    return new Holdout(List.of(fit), VALIDATION);
  }

  /** Up to so many folds among the training rows of the fit's own. */
  static Holdout of(Preparation rows, Fold fit, FoldRule.Basis basis, FoldRule.Strata strata, int count) {
    FoldRule rule = rows.rule(basis, RandomStream.TUNING_ROWS, PARTS, strata, fit);
    String column = rows.column().map(own -> Names.quote(own.column().name())).orElse("");
    IntStream parts =
        basis == FoldRule.Basis.TIMES
            ? IntStream.range(Math.max(1, rule.parts() - Math.min(count, MOST_BY_TIME)), rule.parts())
            : IntStream.range(0, Math.min(count, rule.parts()));
    return new Holdout(
        parts.mapToObj(part -> rule.fold(part).within(fit)).toList(),
        switch (basis) {
          case TIMES -> "the latest by " + column;
          case VALUES -> "whole values of " + column;
          case ROWS -> rows.hasCopies() ? "with all the copies of each" : "";
        });
  }

  /**
   * Holds out a random half of the latest rows. If it {@code sees}, it trains on the other half in
   * place of as many earlier rows, as a random fold would.
   */
  record Glimpse(Fold latest, boolean sees) implements Fold {
    @Override
    public Side sideOf(double label, long key, double place) {
      Side side = latest.sideOf(label, key, place);
      int lot = Hash.below(Hash.of(PARTS, key), 2 * (PARTS - 1));
      if (side == Side.HELD_OUT) {
        return lot % 2 == 0 ? side : sees ? Side.TRAINING : Side.NEITHER;
      }
      return sees && lot == 0 ? Side.NEITHER : side;
    }
  }
}
