package coppice.fit.derive;

import coppice.base.math.Hash;
import coppice.fit.binning.CrossFit;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Fold;
import coppice.fit.execution.Workers;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the features of each {@link Kind} for one table, and remembers them. They follow from the
 * rows and the parameters, but not from the settings of the trees or from the other kinds. So what
 * a search has chosen can be made again from its parameters.
 */
public final class Deriver {
  /** The most inputs that a learnt feature is made or chosen from. */
  private static final int MOST_INPUTS = 200;

  /** The most values that the small models read: rows, times inputs, times classes. */
  private static final int MOST_VALUES = 4_000_000;

  /** With fewer rows nothing is learnt. */
  private static final int LEAST_ROWS = 30;

  private static final int SCREENED_ROWS = 16_000;
  private static final int SCREENED_CLASSES = 4;
  private static final int SCORED_CLASSES = 32;

  /**
   * What the parameter derive adds to a table.
   *
   * @param crossFit what the linear scores among them are in training
   */
  public record Made(List<Feature> features, CrossFit crossFit) {
    public static final Made NOTHING = new Made(List.of(), CrossFit.NONE);
  }

  /**
   * What the features may be made of.
   *
   * @param header the table's features, and a formula's
   * @param levels by input, the number of its categories in the whole table
   * @param allowed whether the constraints let some inputs be the factors of a feature
   */
  public record Material(
      List<Column> header,
      int[] levels,
      Predicate<List<Integer>> allowed,
      Target target,
      boolean grouped) {}

  /** The rows that a learnt kind is fitted to, and the inputs that it leaves out. */
  public record Learning(Fold fold, Dealing dealing, BitSet withheld) {}

  private record Key(Kind kind, Fold fold, BitSet withheld) {}

  private final Sample sample;
  private final Material material;
  private final Parameters parameters;
  private final Workers workers;
  private final PlainFeatures plain;
  private final Map<Key, Made> made = new HashMap<>();

  /** Of the parameters, min_cat_count and those that code the labels count. */
  public Deriver(Sample sample, Material material, Parameters parameters, Workers workers) {
    this.sample = sample;
    this.material = material;
    this.parameters = parameters;
    this.workers = workers;
    plain = new PlainFeatures(sample.inputs(), material.levels, material.allowed);
  }

  /** The features of some kinds, with names that nothing else has. */
  public Made make(Set<Kind> kinds, Learning learning) {
    Set<String> taken =
        material.header.stream().map(Column::name).collect(Collectors.toCollection(HashSet::new));
    List<Feature> features = new ArrayList<>();
    for (Kind kind : kinds.stream().sorted().toList()) {
      for (Feature feature : make(kind, learning).features) {
        String name = feature.name();
        while (!taken.add(name)) {
          name += "_";
        }
        features.add(Feature.made(name, feature.factors(), feature.derivation()));
      }
    }
    return new Made(
        features,
        kinds.contains(Kind.LINEAR) ? make(Kind.LINEAR, learning).crossFit : CrossFit.NONE);
  }

  private Made make(Kind kind, Learning learning) {
    return kind.isLearnt()
        ? made.computeIfAbsent(
            new Key(kind, learning.fold, learning.withheld), key -> learn(kind, learning))
        : made.computeIfAbsent(
            new Key(kind, Fold.all(), new BitSet()),
            key -> new Made(plain.of(kind, sample), CrossFit.NONE));
  }

  private Made learn(Kind kind, Learning learning) {
    Target target = material.target;
    double[] labels = sample.labels(target.coder(parameters));
    int[] all = sample.trainingRows(learning.fold, learning.dealing, labels, material.grouped);
    if (target.loss().hasCensoredLabels() || all.length < LEAST_ROWS) {
      return Made.NOTHING;
    }
    boolean linear = kind == Kind.LINEAR;
    int[] inputs = fullest(sample, all, f -> isUsable(f, linear, learning.withheld), MOST_INPUTS);
    int outputs =
        target.classes().size() <= 2
            ? 1
            : Math.min(target.classes().size(), linear ? SCORED_CLASSES : SCREENED_CLASSES);
    int most =
        Math.min(
            linear ? all.length : SCREENED_ROWS,
            MOST_VALUES / outputs / Math.max(1, inputs.length));
    // Whole units, so that the cross-fit knows which rows were fitted.
    int[] rows =
        Arrays.stream(all)
            .filter(row -> Hash.below(Hash.of(1, sample.row(row).unit), all.length) < most)
            .toArray();
    List<Predictor> predictors = new ArrayList<>();
    for (int input : inputs) {
      Predictor predictor =
          sample.inputs().get(input).type().isCategorical()
              ? Predictor.Categorical.of(
                  sample, input, rows, parameters.get(ParameterTable.MIN_CAT_COUNT))
              : Predictor.Numeric.of(sample, input, rows);
      if (predictor.varies()
          && (!linear
              || material.allowed.test(
                  Stream.concat(predictors.stream().map(Predictor::input), Stream.of(input))
                      .toList()))) {
        predictors.add(predictor);
      }
    }
    if (predictors.size() < 2) {
      return Made.NOTHING;
    }
    List<Response> responses = Response.of(sample, rows, labels, target, outputs);
    return linear
        ? scores(
            predictors,
            responses,
            Arrays.stream(rows).mapToLong(row -> sample.row(row).unit).toArray())
        : new Made(
            new ArithmeticScreen(sample.inputs(), responses).choose(predictors, material.allowed),
            CrossFit.NONE);
  }

  /**
   * A score finds a level through the model's categories, so those must have room for it. A time is
   * in no score, and a withheld one only in the distance to another.
   */
  private boolean isUsable(int input, boolean linear, BitSet withheld) {
    boolean isTime = sample.inputs().get(input).type() == FeatureType.TIME;
    return (isTime ? !linear : !withheld.get(input))
        && material.levels[input] < ParameterTable.MOST_BINS - 2
        && material.allowed.test(List.of(input));
  }

  private Made scores(List<Predictor> predictors, List<Response> responses, long[] units) {
    LinearScores fitter = new LinearScores(predictors, units);
    List<LinearScores.Score> scores =
        responses.stream().flatMap(response -> fitter.fit(response, workers).stream()).toList();
    return new Made(
        scores.stream().map(LinearScores.Score::feature).toList(),
        new CrossFit(
            Arrays.stream(units).sorted().toArray(),
            scores.stream().map(LinearScores.Score::byPart).toList()));
  }

  /** Up to so many of the wanted inputs, those that most of some rows have, in their own order. */
  static int[] fullest(Sample sample, int[] rows, IntPredicate wanted, int most) {
    int[] entries = new int[sample.inputs().size()];
    for (int row : rows) {
      for (int feature : sample.row(row).features) {
        entries[feature]++;
      }
    }
    return IntStream.range(0, entries.length)
        .filter(f -> entries[f] > 0 && wanted.test(f))
        .boxed()
        .sorted(Comparator.comparingInt(f -> -entries[f]))
        .limit(most)
        .mapToInt(f -> f)
        .sorted()
        .toArray();
  }
}
