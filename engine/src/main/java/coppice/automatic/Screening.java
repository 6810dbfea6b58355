package coppice.automatic;

import coppice.binning.FoldColumn;
import coppice.boost.Preparation;
import coppice.boost.Trial;
import coppice.boost.Trials;
import coppice.dataset.Fold;
import coppice.derive.Kind;
import coppice.message.Names;
import coppice.parameter.ListText;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Decides on the sample which features a fit gets. It starts without all that is in doubt, and adds
 * each in turn if the held-out rows then do clearly better.
 *
 * @param rows those of the sample
 * @param trees gives the settings of a trial, for the parameters of its features
 * @param budget the most rounds of a trial, in all its folds together
 */
record Screening(Preparation rows, Bench bench, UnaryOperator<Parameters> trees, int budget, Consumer<String> notes) {
  

  /** A clear gain is this share of the loss, and {@link #LUCK} over the root of the held-out rows. */
  private static final double LEAST_GAIN = Double.parseDouble(System.getProperty("k.gain", "0.001"));

  private static final double LUCK = Double.parseDouble(System.getProperty("k.luck", "0.1"));

  /** Random folds flatter if a glimpse of the latest rows is worth this many clear gains. */
  private static final double FLATTERING = 3;

  /** The kinds that are tried, in groups and in this order. */
  private static final List<Set<Kind>> GROUPS =
      List.of(Set.of(Kind.WORDS), Set.of(Kind.WEEKLY), Set.of(Kind.MONTHLY, Kind.YEARLY), Set.of(Kind.LINEAR), Set.of(Kind.PAIRS), Set.of(Kind.ARITHMETIC));

  /** A trial of some features. {@code clear} is the least gain that counts on its folds. */
  private record Tried(Parameters features, Trial trial, double clear, double constant) {
    double gainOf(Tried other) {
      return trial.gainOf(other.trial);
    }
  }

  private Optional<Tried> run(String purpose, Parameters features, List<Fold> folds) {
    try (Trials trials = new Trials(rows, features, folds)) {
      return trials.folds().isEmpty()
          ? Optional.empty()
          : Optional.of(new Tried(features, bench.run(purpose, trials, trees.apply(features), budget / trials.folds().size()),
                  LEAST_GAIN + LUCK / Math.sqrt((double) trials.heldOutRows()), trials.loss(List.of())));
    }
  }

  /** Whether the latest rows are predicted much better from their neighbours than from the past. */
  boolean randomFoldsFlatter(Parameters features, Fold latest) {
    Optional<Tried> blind = run("checking the order", features, List.of(new Holdout.Glimpse(latest, false)));
    return blind.flatMap(own -> run("checking the order", features, List.of(new Holdout.Glimpse(latest, true)))
                .map(seeing -> own.gainOf(seeing) > FLATTERING * own.clear))
        .orElse(false);
  }

  /** Whether anything can be learnt with these features. */
  boolean learns(Parameters features, Holdout holdout) {
    return run("checking the order", features, holdout.folds())
        .filter(own -> own.constant - own.trial.loss() > FLATTERING * own.clear * Math.abs(own.constant))
        .isPresent();
  }

  /** Some features, and the trial that they won, if any. */
record Choice(Parameters features, Optional<Trial> trial) {}

/** The features that help.
   *
   * @param open the kinds that may be added
   * @param ordered the features that tell the order of the rows
   */
  Choice choose(Parameters start, Set<Kind> open, List<String> ordered, Holdout holdout) {
    Fold first = holdout.folds().stream().findFirst().orElse(Fold.ALL);
    Parameters bare = withheld(start, ordered);
    List<Set<Kind>> groups = GROUPS.stream().filter(open::containsAll).toList();
    Optional<Tried> best = Optional.empty();
    for (Set<Kind> group : groups) {
      Parameters before = best.map(Tried::features).orElse(bare);
      if (!rows.made(Kind.set(before, group), first).features().isEmpty()) {
        Set<Kind> more = EnumSet.copyOf(group);
        more.addAll(Kind.of(before));
        best = judge(describe(group), best.or(() -> run("choosing features", bare, holdout.folds())), Kind.set(before, more), holdout);
      }
    }
    if (!ordered.isEmpty()) {
      Parameters with = Kind.set(start, Kind.of(best.map(Tried::features).orElse(bare)));
      best = judge(Names.list(ordered) + " itself", best.or(() -> run("choosing features", bare, holdout.folds())), with, holdout);
    }
    return new Choice(best.map(Tried::features).orElse(start), best.map(Tried::trial)); }

  /** The better of a trial and one with more features. */
  private Optional<Tried> judge(String what, Optional<Tried> without, Parameters more, Holdout holdout) {
    return without.map(old -> {
          Tried with = run("trying " + what, more, holdout.folds()).orElse(old);
          double gain = old.gainOf(with);
          boolean kept = gain > old.clear;
          notes.accept(String.format(Locale.ROOT, "%s %s, with which the held-out loss is %.1f%% %s%s",
                  kept ? "kept" : "left out", what, 100 * Math.abs(gain), gain > 0 ? "lower" : "higher", gain > 0 && !kept ? ", as it could be by luck" : ""));
          return kept ? with : old;
        });
  }

  private static String describe(Set<Kind> group) {
    return switch (group.stream().sorted().findFirst().orElseThrow()) {
      case WEEKLY -> "the hours and weekdays of times";
      case MONTHLY, YEARLY -> "the days and months of times";
      case PAIRS -> "pairs of categories";
      case ARITHMETIC -> "sums, products and ratios";
      case LINEAR -> "a linear score";
      case WORDS -> "the words of texts";
    };
  }

  /** The parameters with these features withheld too. */
  static Parameters withheld(Parameters parameters, List<String> names) {
    return names.isEmpty()
        ? parameters
        : parameters.with(ParameterTable.WITHHELD_FEATURES,
            ListText.of(Stream.concat(parameters.get(ParameterTable.WITHHELD_FEATURES).words().stream(), names.stream()).distinct().toList()));
  }
}
