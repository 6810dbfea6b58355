package coppice.fit.automatic;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.base.math.RandomStream;
import coppice.fit.metric.Metric;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.request.Space;
import coppice.fit.request.Survey;
import coppice.model.Attempt;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Searches a {@link Space}, in generations of trials that run together.
 *
 * <p>The first generation is spread over the space, and each later trial varies one of the best so
 * far. A trial is looked at whenever its total step, eta times rounds, has doubled, and is dropped
 * if it lags behind both the best third of the earlier generations and their leader at that step.
 * No trial depends on its own generation, so the result is the same however many run at once.
 */
final class Search {

  private static final int GENERATION = 8;

  /** The total step at which a trial is first looked at. Earlier, deep trees would always lead. */
  private static final double FIRST_LOOK = 1.5;

  /**
   * So many of the best keep their trees for a mean. So do the known settings, since the best are
   * much alike.
   */
  private static final int FINALISTS = 3;

  /** The best trials, of which later ones are variations. */
  private static final int PARENTS = 3;

  /** A variation moves each position by about this much, and draws this share of them anew. */
  private static final double SPREAD = 0.2;

  private static final double FRESH = 0.15;

  /**
   * What a trial gave, which is all that later ones and a checkpoint need of it.
   *
   * @param looks its least loss at each look
   */
  private record Result(
      Parameters settings, double loss, int rounds, boolean dropped, List<Double> looks) {
    double at(int look) {
      return look < looks.size() ? looks.get(look) : dropped ? Double.POSITIVE_INFINITY : loss;
    }

    String line() {
      return Stream.concat(Stream.of(loss, (double) rounds, dropped ? 1.0 : 0.0), looks.stream())
          .map(Numbers::text)
          .collect(Collectors.joining(" "));
    }

    static Result of(Parameters settings, String line) {
      List<Double> numbers = Stream.of(line.split(" ", -1)).map(Numbers::parse).toList();
      return new Result(
          settings,
          numbers.get(0),
          numbers.get(1).intValue(),
          numbers.get(2) == 1,
          numbers.subList(3, numbers.size()));
    }
  }

  private final Survey survey;
  private final Trials folds;
  private final Bench bench;
  private final Space space;
  private final Parameters base;
  private final int mostRounds;
  private final int count;
  private int knownTrials;
  private final List<Result> results = new ArrayList<>();
  private final Map<Parameters, Trial> kept = Collections.synchronizedMap(new IdentityHashMap<>());

  /** {@code base} has all the settings that are not searched. */
  Search(Survey survey, Trials folds, Bench bench, Space space, Parameters base, int mostRounds) {
    this.survey = survey;
    this.folds = folds;
    this.bench = bench;
    this.space = space;
    this.base = base;
    this.mostRounds = mostRounds;
    count = survey.parameters().find(ParameterTable.TRIALS).orElse(ParameterTable.USUAL_TRIALS);
  }

  /**
   * Tries the {@code known} settings first, and gives the best trials. A small space may run out.
   */
  List<Trial> run(List<Parameters> known) {
    List<String> saved = survey.checkpoints().ofSearch();
    if (!saved.isEmpty()) {
      survey.request().listener().note("resuming the search after trial " + saved.size());
    }
    for (List<Parameters> next = propose(known); !next.isEmpty(); next = propose(List.of())) {
      List<Result> earlier = ranked();
      List<Supplier<Result>> trials = new ArrayList<>();
      for (Parameters settings : next) {
        int number = results.size() + trials.size();
        trials.add(
            () ->
                number < saved.size()
                    ? Result.of(settings, saved.get(number))
                    : run(number, settings, earlier));
      }
      results.addAll(folds.together(trials));
      kept.keySet()
          .removeIf(
              own -> finalists().noneMatch(result -> result.settings.asMap().equals(own.asMap())));
      if (results.size() > saved.size()) {
        survey.checkpoints().saveSearch(results.stream().map(Result::line).toList());
        Attempt best = attempts().get(0);
        survey
            .request()
            .listener()
            .note(
                String.format(
                    Locale.ROOT,
                    "trial %d of %d: the best held-out %s is %.6g",
                    results.size(),
                    count,
                    best.metric(),
                    best.value()));
      }
    }
    return folds.together(
        finalists()
            .<Supplier<Trial>>map(
                own ->
                    () ->
                        kept.containsKey(own.settings)
                            ? requireNonNull(kept.get(own.settings))
                            : bench.run(
                                "search: a saved trial again",
                                folds,
                                own.settings,
                                mostRounds,
                                (step, loss) -> true))
            .toList());
  }

  private List<Result> ranked() {
    return results.stream()
        .sorted(Comparator.comparing(Result::dropped).thenComparingDouble(Result::loss))
        .toList();
  }

  private Stream<Result> finalists() {
    return Stream.concat(
            ranked().stream().filter(own -> !own.dropped).limit(FINALISTS),
            results.stream().limit(knownTrials))
        .distinct();
  }

  private Result run(int number, Parameters settings, List<Result> earlier) {
    List<Double> looks = new ArrayList<>();
    boolean[] dropped = {false};
    Trial trial =
        bench.run(
            "search: trial " + (number + 1) + " of " + count,
            folds,
            settings,
            mostRounds,
            (step, loss) -> {
              while (!dropped[0] && step >= Math.scalb(FIRST_LOOK, looks.size())) {
                dropped[0] = !earlier.isEmpty() && loss > bar(earlier, looks.size());
                looks.add(loss);
              }
              return !dropped[0];
            });
    kept.put(settings, trial);
    return new Result(settings, trial.loss(), trial.rounds(), dropped[0], looks);
  }

  private static double bar(List<Result> ranked, int look) {
    double[] losses =
        ranked.stream()
            .mapToDouble(own -> own.at(look))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return Math.max(ranked.get(0).at(look), losses[(losses.length - 1) / 3]);
  }

  /** The next generation, with no setting twice. */
  private List<Parameters> propose(List<Parameters> known) {
    int size =
        Math.min(
            count - results.size(),
            results.isEmpty() ? Math.min(GENERATION, Math.max(2, count / 2)) : GENERATION);
    List<Parameters> next =
        new ArrayList<>(known.subList(0, Math.min(known.size(), (size + 1) / 2)));
    knownTrials += next.size();
    Set<Map<String, String>> seen = new HashSet<>();
    Stream.concat(results.stream().map(Result::settings), next.stream())
        .forEach(own -> seen.add(values(own)));
    List<Result> parents = ranked();
    long seed = Hash.of(RandomStream.SEARCH.seed(base.get(ParameterTable.SEED)), results.size());
    for (int draw = 0; next.size() < size && draw < 100 * size; draw++) {
      Random random = new Random(Hash.of(seed, draw));
      // Once the neighbours of the best are used up, anything new will do.
      Parameters parent =
          parents.isEmpty() || draw >= 10 * size
              ? null
              : parents.get(draw % Math.min(PARENTS, parents.size())).settings;
      Parameters settings =
          space
              .at(
                  own ->
                      parent == null || random.nextDouble() < FRESH
                          ? random.nextDouble()
                          : Math.max(
                              0,
                              Math.min(
                                  1,
                                  own.positionIn(parent)
                                      + 2.5
                                          * SPREAD
                                          * (random.nextDouble() + random.nextDouble() - 1))))
              .over(base);
      if (seen.add(values(settings))) {
        next.add(settings);
      }
    }
    return next;
  }

  private Map<String, String> values(Parameters settings) {
    return space.dimensions().stream()
        .collect(Collectors.toMap(own -> own.parameter().name(), own -> own.valueIn(settings)));
  }

  List<Attempt> attempts() {
    Metric metric = folds.metric();
    return ranked().stream()
        .map(
            own ->
                new Attempt(
                    values(own.settings),
                    metric.name(),
                    folds.maximises() ? -own.loss : own.loss,
                    own.rounds,
                    own.dropped))
        .toList();
  }
}
