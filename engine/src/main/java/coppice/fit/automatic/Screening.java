package coppice.fit.automatic;

import coppice.base.message.Names;
import coppice.fit.dataset.Fold;
import coppice.fit.derive.Kind;
import coppice.fit.objective.Channels;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.run.Preparation;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Decides on the sample which features a fit gets, and whether its trees have vector leaves. It
 * starts without all that is in doubt, and adds each in turn if the held-out rows then do clearly
 * better.
 *
 * @param rows those of the sample
 * @param trees gives the settings of a trial, for the parameters of its features
 * @param budget gives the most rounds of a trial, in all its folds together
 */
record Screening(
    Preparation rows,
    Bench bench,
    UnaryOperator<Parameters> trees,
    ToIntFunction<Parameters> budget,
    Consumer<String> notes) {

  /**
   * A clear gain is this share of the loss, and {@link #LUCK} over the root of the held-out rows.
   */
  private static final double LEAST_GAIN = 0.001;

  private static final double LUCK = 0.2;

  /**
   * The rows of a period share their luck, so by time a kind must gain this much. That does not
   * hold for hours and weekdays, which come round often.
   */
  private static final double LEAST_GAIN_BY_TIME = 0.03;

  /** The kinds that are tried, in groups and in this order. */
  private static final List<Set<Kind>> GROUPS =
      List.of(
          Set.of(Kind.WORDS),
          Set.of(Kind.WEEKLY),
          Set.of(Kind.MONTHLY, Kind.YEARLY),
          Set.of(Kind.LINEAR),
          Set.of(Kind.PAIRS),
          Set.of(Kind.ARITHMETIC));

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
          : Optional.of(
              new Tried(
                  features,
                  bench.run(
                      purpose,
                      trials,
                      trees.apply(features),
                      budget.applyAsInt(features) / trials.folds().size()),
                  LEAST_GAIN + LUCK / Math.sqrt((double) trials.heldOutRows()),
                  trials.loss(List.of())));
    }
  }

  /** Whether some features gain anything at all on these folds. */
  boolean gainsBy(List<String> names, Parameters features, Holdout holdout) {
    return run("checking the order", withheld(features, names), holdout.folds())
        .flatMap(
            without ->
                run("checking the order", features, holdout.folds())
                    .map(with -> without.gainOf(with) > without.clear / 2))
        .orElse(false);
  }

  /** Whether anything can be learnt with these features. */
  boolean learns(Parameters features, Holdout holdout) {
    return run("checking the order", features, holdout.folds())
        .filter(own -> own.constant - own.trial.loss() > 2 * own.clear * Math.abs(own.constant))
        .isPresent();
  }

  /** Some features, and the trial that they won, if any. */
  record Choice(Parameters features, Optional<Trial> trial) {}

  /**
   * The features that help.
   *
   * @param open the kinds that may be added
   * @param ordered the features that tell the order of the rows
   */
  Choice choose(Parameters start, Set<Kind> open, List<String> ordered, Holdout holdout) {
    Fold first = holdout.folds().stream().findFirst().orElse(Fold.all());
    Parameters bare = withheld(start, ordered);
    List<Set<Kind>> groups = GROUPS.stream().filter(open::containsAll).toList();
    Optional<Tried> best = Optional.empty();
    if (rows.survey().target().outputs() > 1 && !start.isGiven(ParameterTable.MULTI_STRATEGY)) {
      best =
          judge(
              "one tree for all outputs",
              run("choosing the trees", bare, holdout.folds()),
              bare.with(ParameterTable.MULTI_STRATEGY, Channels.VECTOR),
              holdout,
              0);
    }
    for (Set<Kind> group : groups) {
      Parameters before = best.map(Tried::features).orElse(bare);
      if (!rows.made(Kind.set(before, group), first).features().isEmpty()) {
        Set<Kind> more = EnumSet.copyOf(group);
        more.addAll(Kind.of(before));
        best =
            judge(
                describe(group),
                best.or(() -> run("choosing features", bare, holdout.folds())),
                Kind.set(before, more),
                holdout,
                holdout.byTime() && !group.contains(Kind.WEEKLY) ? LEAST_GAIN_BY_TIME : 0);
      }
    }
    if (!ordered.isEmpty()) {
      Parameters with =
          best.map(Tried::features)
              .orElse(bare)
              .without(ParameterTable.WITHHELD_FEATURES)
              .over(start);
      best =
          judge(
              raw(ordered),
              best.or(() -> run("choosing features", bare, holdout.folds())),
              with,
              holdout,
              0);
    }
    return new Choice(best.map(Tried::features).orElse(start), best.map(Tried::trial));
  }

  /**
   * The better of a trial and one with more features, which must also gain the share {@code least}.
   */
  private Optional<Tried> judge(
      String what, Optional<Tried> without, Parameters more, Holdout holdout, double least) {
    return without.map(
        old -> {
          Tried with = run("trying " + what, more, holdout.folds()).orElse(old);
          double gain = old.gainOf(with);
          boolean kept = gain > Math.max(least, old.clear);
          notes.accept(
              String.format(
                  Locale.ROOT,
                  "%s %s, with which the held-out loss is %.1f%% %s%s",
                  kept ? "kept" : "left out",
                  what,
                  100 * Math.abs(gain),
                  gain > 0 ? "lower" : "higher",
                  gain > 0 && !kept ? ", as it could be by luck" : ""));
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

  /** Some inputs, as against what is derived from them. */
  static String raw(List<String> names) {
    return Names.list(names) + (names.size() == 1 ? " itself" : " themselves");
  }

  /** The parameters with these features withheld too. */
  static Parameters withheld(Parameters parameters, List<String> names) {
    return names.isEmpty()
        ? parameters
        : parameters.with(
            ParameterTable.WITHHELD_FEATURES,
            ListText.of(
                Stream.concat(
                        parameters.get(ParameterTable.WITHHELD_FEATURES).words().stream(),
                        names.stream())
                    .distinct()
                    .toList()));
  }
}
