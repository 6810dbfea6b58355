package coppice.fit.binning;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.base.math.ValueBuckets;
import coppice.base.math.ValueBuckets.Bucket;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Distribution;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a table's profile into its bins.
 *
 * <p>A number feature's cuts are the {@link Quantiles} of its sketch. A bucket of the sketch that
 * has several values and more than a bin's share of the rows is heavy. The table is then read again
 * to look inside such buckets, until none is left. A categorical feature gets a bin for each
 * category with enough rows, the commonest first.
 */
public final class BinPlanner {
  /**
   * A heavy bucket with the rows of n bins is cut into at least this many times n cells. If few are
   * heavy they get more, which may save a pass.
   */
  private static final int LEAST_REFINEMENT = 6;

  private static final int MOST_REFINEMENT = 64;
  private static final int REFINED_BUCKETS = 1 << 20;

  /** Up to this many categories cannot overfit much, and each gets a bin however rare it is. */
  private static final int FEW_CATEGORIES = 32;

  /** A model keeps the names of up to this many of a feature's pooled categories. */
  private static final int MOST_NAMED = 10_000;

  /**
   * The bins, and the categories that got none.
   *
   * @param pooledNames by the name of a feature that keeps some categories, unless they are too
   *     many
   * @param inputs the summaries of the inputs; none if numbers are not binned
   */
  public record Plan(
      BinScheme scheme,
      PooledLevels pooled,
      Map<String, List<String>> pooledNames,
      List<Distribution> inputs) {}

  private final RowScan.Rules rules;

  /** The features, with no categories yet. */
  private final List<Feature> blank;

  /** The features that derive made, and the texts whose words it took. Nothing is said of these. */
  private final BitSet quiet = new BitSet();

  private final boolean inclusive;
  private final Map<Integer, long[]> pooled = new TreeMap<>();
  private final Map<String, List<String>> pooledNames = new TreeMap<>();
  private final Profile profile;

  private final int[] valueBins;
  private final boolean exact;

  /**
   * The buckets of the features that still have heavy ones. Keeping those of all features would
   * fill the heap.
   */
  private final Map<Integer, List<Bucket>> unsettled = new ConcurrentHashMap<>();

  /** By feature, once it is settled. */
  private final double[][] ownCuts;

  /** By feature, the rows that have a number other than 0. */
  private final long[] nonZeros;

  /** By feature, the rows that have a level other than the code 0. */
  private final long[] levelRows;

  /** By input, once it is settled. */
  private final @Nullable Distribution[] summaries;

  /** The rows that a level needs to get a bin, by feature. */
  private final long[] leastRows;

  /** The features with too many levels to count them all. */
  private final BitSet overflows = new BitSet();

  private BinPlanner(RowScan.Rules rules, Profile profile, BinLimits limits) {
    this.rules = rules;
    this.profile = profile;

    long allEntries = Arrays.stream(profile.entries).sum();
    valueBins =
        Arrays.stream(profile.entries)
            .mapToInt(entries -> limits.valueBins(entries, allEntries))
            .toArray();
    leastRows = new long[valueBins.length];
    Arrays.fill(leastRows, limits.leastCategoryRows());
    // Scoring finds a crossed category through those of its factors.
    rules.design.factors().forEach(members -> members.forEach(f -> leastRows[f] = 1));
    blank = rules.design.featuresOf(rules.header);
    for (int f = 0; f < blank.size(); f++) {
      if (blank.get(f).isMade()) {
        quiet.set(f);
      }
      if (blank.get(f).derivation().readsText()) {
        quiet.set(blank.get(f).factors().get(0));
      }
    }
    inclusive = limits.inclusive();
    exact = limits.exact();
    ownCuts = new double[valueBins.length][0];
    nonZeros = new long[valueBins.length];
    levelRows = Stream.of(profile.levels).mapToLong(own -> own == null ? 0 : own.rows()).toArray();
    summaries = new Distribution[limits.valueBins() > 0 ? rules.inputs().size() : 0];
  }

  /**
   * Plans the bins, and uses up the profile's sketches.
   *
   * @param initial a model to continue: its thresholds become cuts and its categories keep their
   *     positions, so that its trees can run on the bins
   * @param resumed the trees of a checkpoint. Their thresholds are cuts already, unless an earlier
   *     release, which chose its cuts otherwise, wrote it.
   */
  public static Plan plan(
      Partitions<RowSource> sources,
      RowScan.Rules rules,
      Profile profile,
      BinLimits limits,
      Optional<Model> initial,
      List<Tree> resumed,
      Consumer<String> notes,
      Consumer<String> warn) {
    BinPlanner planner = new BinPlanner(rules, profile, limits);
    sources
        .workers()
        .forEach(
            profile.sketches.length,
            (f, worker) -> {
              ValueBuckets sketch = profile.sketches[f];
              profile.sketches[f] = null;
              planner.take(f, sketch == null ? List.of() : sketch.sorted());
            });
    while (planner.refine(sources)) {}
    return new Plan(
        planner.scheme(initial, resumed, notes, warn),
        new PooledLevels(
            planner.pooled, planner.overflows.stream().boxed().collect(Collectors.toSet())),
        planner.pooledNames,
        Stream.of(planner.summaries).filter(Objects::nonNull).toList());
  }

  /** As the other, for a model with no trees yet. */
  public static Plan plan(
      Partitions<RowSource> sources,
      RowScan.Rules rules,
      Profile profile,
      BinLimits limits,
      Consumer<String> notes) {
    return plan(sources, rules, profile, limits, Optional.empty(), List.of(), notes, notes);
  }

  /** Chooses a feature's cuts from its buckets, or keeps those if some are heavy. */
  private void take(int feature, List<Bucket> buckets) {
    if (exact) {
      checkExact(feature, buckets);
    }
    nonZeros[feature] = buckets.stream().mapToLong(Bucket::first).sum();
    if (!heavy(buckets, share(feature, buckets)).isEmpty()) {
      unsettled.put(feature, buckets);
      return;
    }
    unsettled.remove(feature);
    if (valueBins[feature] > 0 && !column(feature).type().isCategorical()) {
      List<Bucket> all = withZero(feature, buckets);
      ownCuts[feature] = Quantiles.cuts(all, profile.mass, valueBins[feature], inclusive);
      if (feature < summaries.length) {
        summaries[feature] = Distributions.ofNumbers(feature, profile.rows, all);
      }
    }
  }

  private void checkExact(int feature, List<Bucket> buckets) {
    if (buckets.size() + (zeros(feature) > 0 ? 1 : 0) > valueBins[feature]
        || buckets.stream().anyMatch(bucket -> bucket.min() < bucket.max())) {
      throw new BadInputException(
          "tree_method exact takes up to "
              + Numbers.count(valueBins[feature], "distinct value")
              + " a feature, and "
              + Names.quote(column(feature).name())
              + " has more; use hist with a large max_bin");
    }
  }

  private List<Bucket> withZero(int feature, List<Bucket> buckets) {
    if (zeros(feature) == 0) {
      return buckets;
    }
    long excess =
        profile.excess - (profile.entryExcess.length == 0 ? 0 : profile.entryExcess[feature]);
    List<Bucket> all = new ArrayList<>(buckets);
    all.add(
        (int) buckets.stream().filter(bucket -> bucket.min() < 0).count(),
        new Bucket(0, 0, zeros(feature), excess));
    return all;
  }

  /** Runs one more pass if any is needed, and returns whether it did. */
  private boolean refine(Partitions<RowSource> sources) {
    Map<Integer, Set<String>> candidates = new HashMap<>();
    for (int f = 0; f < valueBins.length; f++) {
      LevelCounts counts = profile.levels[f];
      if (counts != null && !counts.isExact()) {
        overflows.set(f);
        candidates.put(f, new HashSet<>(counts.frequent(1)));
        leastRows[f] = Math.max(leastRows[f], floor(f));
      }
    }
    if (unsettled.isEmpty() && candidates.isEmpty()) {
      return false;
    }
    Map<Integer, int[]> wanted = new HashMap<>();
    unsettled.keySet().forEach(f -> wanted.put(f, binsOfHeavy(f)));
    long bins = wanted.values().stream().mapToLong(own -> IntStream.of(own).sum()).sum();
    int factor =
        (int) Math.max(LEAST_REFINEMENT, Math.min(MOST_REFINEMENT, REFINED_BUCKETS / (bins + 1)));
    FinerBuckets[] finer = new FinerBuckets[valueBins.length];
    Arrays.fill(finer, FinerBuckets.NONE);
    unsettled.forEach(
        (f, buckets) ->
            finer[f] =
                FinerBuckets.of(
                    heavy(buckets, share(f, buckets)),
                    IntStream.of(requireNonNull(wanted.get(f)))
                        .map(own -> factor * own)
                        .toArray()));
    try (Shared<RefineTask.Plan> plan =
        sources.share(new RefineTask.Plan(rules, finer, candidates))) {
      RefineTask.Result result = sources.run(new RefineTask(plan, profile.mass));
      Fingerprints.check(profile.fingerprint, result.fingerprint);
      candidates.keySet().forEach(f -> profile.levels[f] = result.levels.get(f));
      List<Integer> features = List.copyOf(unsettled.keySet());
      sources
          .workers()
          .forEach(
              features.size(),
              (item, worker) -> {
                int f = features.get(item);
                take(
                    f,
                    finer[f].refine(
                        requireNonNull(unsettled.get(f)), requireNonNull(result.counts.get(f))));
              });
    }
    return true;
  }

  /** A bin's share of the rows other than 0. */
  private double share(int feature, List<Bucket> buckets) {
    return (double) buckets.stream().mapToLong(profile.mass::of).sum() / valueBins[feature];
  }

  /** The buckets that hold several values and more than a share. */
  private List<Bucket> heavy(List<Bucket> buckets, double share) {
    return buckets.stream()
        .filter(bucket -> bucket.min() < bucket.max() && (double) profile.mass.of(bucket) > share)
        .toList();
  }

  /** The bins that each heavy bucket of an unsettled feature should be. */
  private int[] binsOfHeavy(int feature) {
    List<Bucket> buckets = requireNonNull(unsettled.get(feature));
    double share = share(feature, buckets);
    return heavy(buckets, share).stream()
        .mapToInt(bucket -> (int) Math.ceil((double) profile.mass.of(bucket) / share))
        .toArray();
  }

  private BinScheme scheme(
      Optional<Model> initial, List<Tree> resumed, Consumer<String> notes, Consumer<String> warn) {
    Map<Integer, List<Double>> thresholds =
        Stream.concat(initial.stream().flatMap(model -> model.trees().stream()), resumed.stream())
            .flatMap(tree -> tree.nodes().stream())
            .map(Node::split)
            .filter(split -> split != null && split.threshold() > Double.NEGATIVE_INFINITY)
            .collect(
                Collectors.groupingBy(
                    Split::feature, Collectors.mapping(Split::threshold, Collectors.toList())));
    List<Feature> features = new ArrayList<>();
    double[][] cuts = new double[valueBins.length][0];
    for (int f = 0; f < valueBins.length; f++) {
      Column column = column(f);
      if (!column.type().isCategorical()) {
        features.add(blank.get(f));
        cuts[f] = valueBins[f] == 0 ? cuts[f] : cuts(f, thresholds.getOrDefault(f, List.of()));
      } else {
        Feature old = initial.isPresent() ? initial.get().schema().features().get(f) : blank.get(f);
        List<String> categories =
            quiet.get(f)
                ? categories(f, old.categories(), line -> {}, line -> {})
                : categories(f, old.categories(), notes, warn);
        features.add(
            new Feature(
                column.name(),
                column.type(),
                categories,
                old.other(),
                blank.get(f).factors(),
                blank.get(f).derivation(),
                old.coding()));
      }
      if (Math.max(cuts[f].length + 2, features.get(f).categories().size() + 1)
          > ParameterTable.MOST_BINS) {
        throw new BadInputException(
            "with the initial model's splits, "
                + Names.quote(column.name())
                + " needs more than "
                + Numbers.count(ParameterTable.MOST_BINS, "bin"));
      }
    }
    reportEmpty(warn);
    return new BinScheme(
        features, rules.decoder(features), cuts, profile.entries, profile.rows, this::isGapless);
  }

  private void reportEmpty(Consumer<String> warn) {
    List<String> empty =
        IntStream.range(0, valueBins.length)
            .filter(f -> !quiet.get(f))
            .filter(
                f ->
                    column(f).type() == FeatureType.TEXT
                        ? profile.entries[f] == 0
                        : column(f).type() != FeatureType.CODE
                            && valueBins[f] > 0
                            && !rules.missing.matches(0)
                            && zeros(f) + nonZeros[f] == 0)
            .mapToObj(f -> column(f).name())
            .toList();
    if (!empty.isEmpty()) {
      warn.accept("missing in every training row, and so dropped whole: " + Names.list(empty));
    }
  }

  /**
   * Whether every row is known to have a number here. The profile has not looked into validation
   * rows.
   */
  private boolean isGapless(int feature) {
    return profile.validationRows == 0 && zeros(feature) + nonZeros[feature] == profile.rows;
  }

  private double[] cuts(int feature, List<Double> thresholds) {
    double[] cuts = ownCuts[feature];
    return thresholds.isEmpty()
        ? cuts
        : DoubleStream.concat(Arrays.stream(cuts), thresholds.stream().mapToDouble(t -> t + 0.0))
            .distinct()
            .sorted()
            .toArray();
  }

  private List<String> categories(
      int feature, List<String> known, Consumer<String> notes, Consumer<String> warn) {
    LevelCounts counts = Objects.requireNonNullElseGet(profile.levels[feature], LevelCounts::new);
    if (column(feature).type() == FeatureType.CODE && zeros(feature) > 0) {
      counts.add("0", zeros(feature));
    }
    List<String> all = counts.frequent(1);
    boolean overflowed = overflows.get(feature);
    // A rare pair could have a category that its factor has pooled, and scoring would not find it.
    List<String> frequent =
        all.size() <= FEW_CATEGORIES && !overflowed && !blank.get(feature).isMade()
            ? all
            : counts.frequent(leastRows[feature]);
    List<String> own =
        Stream.concat(known.stream(), frequent.stream())
            .distinct()
            .limit(Math.max(known.size(), ParameterTable.MOST_BINS - 1))
            .toList();
    if (feature < summaries.length) {
      summarise(
          feature,
          counts,
          own,
          frequent.size() < all.size() || overflowed ? leastRows[feature] : 1);
    }
    if (own.size() < all.size() + known.size() && !overflowed && !quiet.get(feature)) {
      Set<String> kept = new HashSet<>(own);
      List<String> rare = all.stream().filter(level -> !kept.contains(level)).sorted().toList();
      pooled.put(feature, rare.stream().mapToLong(Hash::of).sorted().toArray());
      if (!own.isEmpty() && !rare.isEmpty() && rare.size() <= MOST_NAMED) {
        pooledNames.put(column(feature).name(), rare);
      }
    }
    if (!all.isEmpty() || overflowed) {
      boolean floored = overflowed && leastRows[feature] == floor(feature);
      CategoryWarnings.report(
          column(feature), all, own.size(), floored ? leastRows[feature] : 0, warn);
    }
    if ((frequent.size() < all.size() || overflowed) && !own.isEmpty()) {
      notes.accept(
          Names.quote(column(feature).name())
              + ": categories with fewer than "
              + Numbers.count(leastRows[feature], "row")
              + " are pooled with the missing values, which leaves "
              + String.format(Locale.ROOT, "%,d", own.size()));
    }
    if (frequent.size() >= ParameterTable.MOST_BINS) {
      notes.accept(
          Names.quote(column(feature).name())
              + ": all but the commonest 65,534 categories are pooled with the missing values");
    }
    return own;
  }

  /**
   * A new row is like a training row that had not been counted, so it counts as unseen if its level
   * has only just enough rows.
   */
  private void summarise(int feature, LevelCounts counts, List<String> listed, long enough) {
    long[] known =
        listed.stream().mapToLong(counts::rowsOf).map(rows -> rows > enough ? rows : 0).toArray();
    long present =
        levelRows[feature] + (column(feature).type() == FeatureType.CODE ? zeros(feature) : 0);
    summaries[feature] =
        Distributions.ofCategories(
            feature, profile.rows, known, present - Arrays.stream(known).sum());
  }

  /** The rows that a level needs to be found for sure among too many to count. */
  private long floor(int feature) {
    return profile.entries[feature] / LevelCounts.SURE + 1;
  }

  private long zeros(int feature) {
    return rules.missing.matches(0) ? 0 : profile.rows - profile.entries[feature];
  }

  private Column column(int feature) {
    return rules.header.features().get(feature);
  }
}
