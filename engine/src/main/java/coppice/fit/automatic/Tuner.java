package coppice.fit.automatic;

import coppice.base.math.PortableMath;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.request.SizeCap;
import coppice.model.Model;
import coppice.model.Node;
import coppice.serve.format.ModelWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Chooses the settings of the trees, and the rounds.
 *
 * <p>How far a setting should be boosted depends mostly on the total step, which is eta times the
 * rounds. Settings from the {@link Portfolio} are tried with quick, large steps on held-out folds.
 * Those that improve the mean of the better ones become {@link AveragedFits}, and each takes its
 * step on all rows, in rounds as small as the {@link Effort} allows.
 *
 * @param budget half of it is for the trials
 * @param gainsRows whether the final fit has more rows than the trials
 */
record Tuner(Trials folds, Bench bench, Effort effort, int budget, boolean gainsRows) {
  private static final int MOST_ROUNDS = 1500;

  /**
   * No fit joins the mean if the budget would then need a larger eta, which loses more than
   * averaging gains.
   */
  private static final double LARGEST_AVERAGED_ETA = 0.12;

  /** With more rows and smaller steps than the trials, a total step is this many times theirs. */
  private static final double STRETCH = 1.15;

  /**
   * The folds favour the best trial by luck too: by about this share over the root of their rows.
   */
  private static final double LUCK = 0.1;

  /** A size is the nodes of a round times the total step. Below this, it hardly counts. */
  private static final double FREE_NODES = 300;

  /** Under a cap, trees are made smaller until this many rounds fit. */
  private static final int LEAST_CAPPED_ROUNDS = 8;

  /** The bytes of a round's metrics in a model file. */
  private static final int HISTORY_BYTES = 120;

  /**
   * @param trials those that the parameters average
   * @param tried the number of all
   */
  record Choice(Parameters parameters, List<Trial> trials, int tried) {}

  /**
   * A trial starts only if one as long as the longest would fit in the budget. The {@code first}
   * may have been run already.
   */
  Choice choose(List<Parameters> portfolio, Optional<Trial> first) {
    int share = budget / 2 / folds.folds().size();
    int left = share;
    List<Trial> trials = new ArrayList<>();
    for (int longest = 0;
        trials.size() < Math.min(effort.trials, portfolio.size()) && longest <= left; ) {
      Trial trial =
          first
              .filter(own -> trials.isEmpty())
              .orElseGet(() -> bench.run("search", folds, portfolio.get(trials.size()), share));
      trials.add(trial);
      left -= trial.spent();
      longest = Math.max(longest, trial.spent());
    }
    if (Bench.isDart(portfolio.get(0))) {
      // Dart shrinks its old trees, so no total step carries over to another eta.
      return new Choice(
          trials.get(0).parameters().with(ParameterTable.NUM_ROUND, trials.get(0).rounds()),
          trials,
          1);
    }
    return among(trials, budget / 2 + Math.max(0, left) * folds.folds().size());
  }

  /**
   * The best of a search's trials, as it is. Unless the user has an eta, it takes smaller steps.
   */
  Choice first(List<Trial> trials, Parameters given, boolean keepsEta) {
    Trial best = trials.get(0);
    int most = given.find(ParameterTable.NUM_ROUND).orElse(Integer.MAX_VALUE);
    return new Choice(
        keepsEta
            ? best.parameters()
                .with(
                    ParameterTable.NUM_ROUND,
                    (int) Math.min(most, Math.rint(step(best) / Bench.stepOf(best))))
            : inSmallSteps(List.of(best), Math.min(budget, most)),
        List.of(best),
        trials.size());
  }

  /** The mean of those trials that gain by it, in so many rounds together. */
  Choice among(List<Trial> trials, int fitBudget) {
    List<Trial> chosen = thinned(bestMean(trials, fitBudget));
    Optional<Long> cap = SizeCap.bytes(trials.get(0).parameters());
    return cap.isPresent()
        ? capped(chosen, fitBudget, cap.get(), trials.size())
        : new Choice(inSmallSteps(chosen, fitBudget), chosen, trials.size());
  }

  /** The loss of some trials' mean, with the price of its size. */
  private double cost(List<Trial> trials, double loss, double size) {
    double nodes =
        trials.stream()
            .mapToDouble(own -> own.nodes() * own.rounds() * Bench.stepOf(own))
            .reduce(0, Double::sum);
    return loss + effort.price * size * PortableMath.log2(nodes + FREE_NODES);
  }

  /**
   * The best trial, and in the order of their costs each other that the mean gains by and the
   * budget bears.
   */
  private List<Trial> bestMean(List<Trial> trials, int fitBudget) {
    double size = trials.stream().mapToDouble(Trial::size).max().orElseThrow();
    double luck = size * LUCK / Math.sqrt((double) folds.heldOutRows());
    List<Trial> sorted =
        trials.stream()
            .sorted(Comparator.comparingDouble(own -> cost(List.of(own), own.loss(), size)))
            .toList();
    List<Trial> chosen = sorted.subList(0, 1);
    double best = cost(chosen, chosen.get(0).loss(), size);
    for (Trial trial : sorted.subList(1, sorted.size())) {
      List<Trial> more = Stream.concat(chosen.stream(), Stream.of(trial)).toList();
      if (more.size() <= effort.members
          && more.size() * longestStep(more) / LARGEST_AVERAGED_ETA <= fitBudget) {
        double cost = cost(more, folds.loss(more), size);
        if (cost < best + luck) {
          chosen = more;
          best = Math.min(best, cost);
        }
      }
    }
    return chosen;
  }

  /**
   * The trials with a gamma that rules out the splits which are not worth their price. A vector
   * tree has no values at its branches to end in, and the gains of several labels have no one unit.
   */
  private List<Trial> thinned(List<Trial> trials) {
    if (trials.get(0).parameters().isGiven(ParameterTable.GAMMA)
        || Bench.hasVectors(trials.get(0).parameters())
        || folds.hasSeveralLabels()) {
      return trials;
    }
    double[] gains =
        trials.stream()
            .flatMap(own -> own.forests().get(0).stream())
            .flatMap(tree -> tree.nodes().stream())
            .filter(node -> !node.isLeaf())
            .mapToDouble(Node::gain)
            .sorted()
            .toArray();
    double size = trials.get(0).size();
    List<Trial> best = trials;
    double least = cost(trials, folds.loss(trials), size);
    for (int tenths = 1; tenths < 9 && gains.length > 0; tenths += 2) {
      double gamma =
          new BigDecimal(gains[gains.length * tenths / 10]).round(new MathContext(2)).doubleValue();
      List<Trial> thinner = trials.stream().map(own -> own.withGamma(gamma)).toList();
      double cost = cost(thinner, folds.loss(thinner), size);
      if (!(cost < least)) {
        break;
      }
      best = thinner;
      least = cost;
    }
    return best;
  }

  /** Takes larger steps, then fewer fits, and at last smaller trees, until the model has room. */
  private Choice capped(List<Trial> chosen, int fitBudget, long cap, int tried) {
    Parameters settings = chosen.get(0).parameters();
    Model first = folds.model(chosen.subList(0, 1), 0, settings);
    long fixed = ModelWriter.bytes(first.withTrees(List.of()));
    double ofNode =
        (double) (ModelWriter.bytes(first) - fixed)
            / (double) first.trees().stream().mapToLong(tree -> tree.nodes().size()).sum();
    // The final fit has more rows, and so more categories and fuller trees.
    double room = 0.9 * ((double) cap - 1.2 * (double) fixed - 1000);
    for (int members = chosen.size(); members > 0; members--) {
      List<Trial> some = chosen.subList(0, members);
      double rounds =
          room
              / (ofNode * some.stream().mapToDouble(Trial::nodes).reduce(0, Double::sum)
                  + HISTORY_BYTES);
      if (rounds >= longestStep(some) / LARGEST_AVERAGED_ETA) {
        return new Choice(
            inSmallSteps(some, (int) Math.min(fitBudget, members * Math.ceil(rounds))),
            some,
            tried);
      }
    }
    List<Trial> smaller = new ArrayList<>();
    int most =
        settings
            .find(ParameterTable.MAX_LEAVES)
            .filter(given -> given > 0)
            .orElse(Integer.MAX_VALUE);
    int outputs = first.trees().size() / first.rounds();
    for (int leaves = Math.min(most, (int) Math.max(2, chosen.get(0).nodes() / outputs / 2));
        leaves >= 2;
        leaves /= 2) {
      int rounds = (int) Math.max(1, room / (ofNode * outputs * (2 * leaves - 1) + HISTORY_BYTES));
      Parameters limited =
          settings
              .with(ParameterTable.MAX_LEAVES, leaves)
              .over(Parameters.of(Map.of(ParameterTable.GROW_POLICY.name(), "lossguide")));
      if (rounds < LEAST_CAPPED_ROUNDS && leaves >= 4) {
        continue;
      }
      smaller.add(bench.run("search", folds, limited, Math.min(rounds, budget / 2)));
      if (smaller.get(smaller.size() - 1).spent() < rounds) {
        break;
      }
    }
    Trial best =
        smaller.stream().min(Comparator.comparingDouble(Trial::loss)).orElse(chosen.get(0));
    return new Choice(
        best.parameters().with(ParameterTable.NUM_ROUND, best.rounds()),
        List.of(best),
        tried + smaller.size());
  }

  /**
   * The total step for the final fit. A trial that was still improving at its end gets a longer
   * one.
   */
  private double step(Trial trial) {
    return trial.rounds()
        * Bench.stepOf(trial)
        * (gainsRows ? STRETCH : 1)
        * (trial.rounds() > 0.9 * trial.spent() ? STRETCH : 1);
  }

  private double longestStep(List<Trial> trials) {
    return trials.stream().mapToDouble(this::step).max().orElseThrow();
  }

  private Parameters inSmallSteps(List<Trial> trials, int fitBudget) {
    double shortest = trials.stream().mapToDouble(this::step).min().orElseThrow();
    double wanted = Math.sqrt(shortest * longestStep(trials)) / effort.wantedEta;
    int rounds =
        (int)
            Math.min(
                Math.min(MOST_ROUNDS, fitBudget / trials.size()),
                Math.ceil(
                    Math.max(
                        Math.min(wanted, (double) effort.trees / trials.size()),
                        longestStep(trials) / LARGEST_AVERAGED_ETA)));
    return AveragedFits.join(
            trials.stream()
                .map(trial -> Bench.withStep(trial.parameters(), step(trial) / rounds))
                .toList())
        .with(ParameterTable.NUM_ROUND, rounds);
  }
}
