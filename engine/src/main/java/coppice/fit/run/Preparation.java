package coppice.fit.run;

import coppice.base.math.RandomStream;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.CrossFit;
import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowSample;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.Arrangement;
import coppice.fit.dataset.CheckedShards;
import coppice.fit.dataset.Dealing;
import coppice.fit.dataset.Encoding;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.RowScores;
import coppice.fit.dataset.Shard;
import coppice.fit.derive.CopiedRows;
import coppice.fit.derive.Deriver;
import coppice.fit.derive.Kind;
import coppice.fit.derive.PlainFeatures;
import coppice.fit.derive.Sample;
import coppice.fit.evaluation.ScoredRows;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.TreeLoad;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.BinnedTable;
import coppice.fit.problem.RowSampling;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.fit.tree.TreeSettings;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.serve.format.Checkpoint;
import coppice.table.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bins a surveyed table for each fit that is asked of it. A table whose features were learnt from
 * the labels serves one fold. Any other serves all, and is kept until other features are asked for,
 * by when all the {@link FoldRows} of it must be closed.
 */
public final class Preparation implements AutoCloseable {
  /** More copies of one row than this share of the table are dealt out in such runs. */
  private static final int RUNS = 100;

  private static final int LEAST_RUN = 100;

  /** Up to so many categories all get a bin, and no split goes by their counts. */
  private static final int FEW_LEVELS = 31;

  /** Copies of so few rows take no room to speak of, and their fewer blocks are faster. */
  private static final int FEW_ROWS = 50_000;

  private Survey survey;
  private final @Nullable FoldColumn column;

  /** As the profile had them, before binning changed it. */
  private final int[] levels;

  /** Each of these is made when it is first needed. */
  private @Nullable Sample sample;

  private @Nullable Deriver deriver;
  private @Nullable Dealing forFolds;

  /** The survey's profile, until a binning has used it up. */
  private @Nullable Profile unused;

  private @Nullable Kept kept;

  private record Kept(Deriver.Made made, Dealing dealing, BinnedTable table) {}

  /**
   * @param column what gives the rows their places
   * @param sample if the caller has taken one
   */
  public Preparation(Survey survey, @Nullable FoldColumn column, @Nullable Sample sample) {
    this.survey = survey;
    this.column = column;
    this.sample = sample;
    levels = survey.profile().levelCounts();
    unused = survey.profile();
    Request request = survey.request();
    if (request.choosesFeatures()
        && !request.isAutomatic()
        && !request.given().isGiven(ParameterTable.DERIVE)) {
      new PlainFeatures(request.inputs().features(), levels, allowed())
          .advise(survey.profile(), request.listener()::warn);
    }
  }

  /**
   * A preparation of the sample alone, with the same features and folds. It reads nothing again.
   */
  public Preparation ofSample() {
    Preparation own = new Preparation(survey.of(sample()), column, sample());
    own.deriver = deriver();
    own.forFolds = forFolds();
    return own;
  }

  public Survey survey() {
    return survey;
  }

  public Optional<FoldColumn> column() {
    return Optional.ofNullable(column);
  }

  public Sample sample() {
    if (sample == null) {
      sample = Sample.of(survey.input(), survey.rules(), survey.profile());
    }
    return sample;
  }

  private Deriver deriver() {
    if (deriver == null) {
      Deriver.Material material =
          new Deriver.Material(
              survey.request().header().features(),
              levels,
              allowed(),
              survey.target(),
              survey.profile().hasGroups());
      deriver =
          new Deriver(sample(), material, survey.parameters(), survey.input().sources().workers());
    }
    return deriver;
  }

  private Predicate<List<Integer>> allowed() {
    Request request = survey.request();
    return TreeSettings.of(request.given(), request.header().features())
            .without(request.frontEnd().design().hidden())
        ::allowsFactors;
  }

  /** The features that some parameters add for a fold. A model that goes on keeps its own. */
  public Deriver.Made made(Parameters parameters, Fold fold) {
    Request request = survey.request();
    Set<Kind> kinds = Kind.of(parameters);
    Optional<List<Feature>> old =
        request
            .options()
            .initialModel()
            .or(() -> survey.saved().map(Checkpoint::model))
            .map(
                model ->
                    model.schema().features().stream()
                        .filter(Feature::isMade)
                        .map(own -> own.withCategories(List.of()))
                        .toList());
    boolean hasScores =
        old.orElse(List.of()).stream()
            .anyMatch(own -> own.derivation().kind() == Derivation.Kind.LINEAR);
    Deriver.Made made =
        kinds.isEmpty() || !request.choosesFeatures() || (old.isPresent() && !hasScores)
            ? Deriver.Made.NOTHING
            : deriver()
                .make(
                    kinds,
                    new Deriver.Learning(
                        fold,
                        dealing(fold),
                        TreeSettings.withheld(parameters, request.header().features())));
    // A checkpoint has its scores but not their parts, which the same rows give again.
    return old.filter(features -> !features.equals(made.features()))
        .map(features -> new Deriver.Made(features, CrossFit.NONE))
        .orElse(made);
  }

  /** The rows of a fold, with the features that the parameters ask for. */
  public FoldRows open(Parameters parameters, Fold fold) {
    Deriver.Made made = made(parameters, fold);
    if (Kind.of(parameters).stream().noneMatch(Kind::isLearnt)) {
      return new FoldRows(this, shared(made, dealing(fold)), fold, false);
    }
    release();
    return new FoldRows(this, bin(made, dealing(fold), Fold.all()), fold, true);
  }

  /**
   * The same, for a fold that is to be measured. Which categories get a bin, and in what order,
   * goes by their counts. A held-out patient, week or set of copies would add to its own, so such a
   * fold chooses its bins from its training rows.
   */
  public FoldRows openApart(Parameters parameters, Fold fold) {
    if (fold.equals(Fold.all()) || !binsApart(parameters)) {
      return open(parameters, fold);
    }
    release();
    return new FoldRows(this, bin(made(parameters, fold), dealing(fold), fold), fold, true);
  }

  private boolean binsApart(Parameters parameters) {
    boolean hasCounts =
        Arrays.stream(levels).anyMatch(count -> count > FEW_LEVELS)
            || Kind.of(parameters).contains(Kind.PAIRS);
    return hasCounts && (column != null || hasCopies());
  }

  /** Whether all folds can have the same bins and features. */
  public boolean servesAllFolds(Parameters parameters) {
    return Kind.of(parameters).stream().noneMatch(Kind::isLearnt) && !binsApart(parameters);
  }

  /**
   * As {@link #openApart} for each, on one copy of the rows if that {@link #servesAllFolds}. They
   * are to be closed together.
   *
   * @param measured further folds, which they may {@link FoldRows#measure}
   */
  public List<FoldRows> openAll(Parameters parameters, List<Fold> folds, List<Fold> measured) {
    List<FoldRows> opened = new ArrayList<>();
    BinnedTable table =
        folds.size() > 1 && servesAllFolds(parameters)
            ? shared(made(parameters, folds.get(0)), forFolds())
            : null;
    Partitions<Shard> arranged =
        table == null || (table.shards().isSingleAndLocal() && survey.profile().rows() <= FEW_ROWS)
            ? null
            : table
                .shards()
                .map(
                    "folds",
                    new Arrangement(Stream.concat(folds.stream(), measured.stream()).toList()));
    try {
      for (Fold fold : folds) {
        opened.add(
            table == null || arranged == null
                ? openApart(parameters, fold)
                : new FoldRows(this, table, fold, arranged, List.of(arranged)));
      }
      return opened;
    } catch (Throwable failure) {
      opened.forEach(FoldRows::close);
      throw failure;
    }
  }

  /** The table's rows with a model's scores, and with the keys and places that its folds go by. */
  public ScoredRows scored(Model model) {
    RowScores scores = RowScores.of(model);
    Profile profile = survey.profile();
    Encoding encoding =
        new Encoding(
            survey.rules(),
            BinScheme.empty(),
            null,
            survey.target().coder(survey.parameters()),
            scores.width(),
            profile.hasGroups(),
            forFolds(),
            scores);
    return ScoredRows.of(
        CheckedShards.of(
            survey.input(),
            encoding,
            profile,
            TreeLoad.ofPass(profile.rows(), 0, 1, 1),
            line -> {}),
        survey.target());
  }

  /** Hands over those of the sample's rows that a fold holds out. */
  public void forHeldOut(Fold fold, Consumer<Row> action) {
    Fold others =
        (label, key, place) ->
            fold.sideOf(label, key, place) == Fold.Side.HELD_OUT
                ? Fold.Side.TRAINING
                : Fold.Side.NEITHER;
    double[] labels = sample().labels(survey.target().coder(survey.parameters()));
    sample()
        .forEach(
            sample().trainingRows(others, forFolds(), labels, survey.profile().hasGroups()),
            action);
  }

  /** So many parts of the rows that a fold trains on; see {@link FoldRule#of}. */
  public FoldRule rule(
      FoldRule.Basis basis, RandomStream stream, int parts, FoldRule.Strata strata, Fold among) {
    return FoldRule.of(
        dealt(),
        among,
        basis,
        stream.seed(survey.parameters().get(ParameterTable.SEED)),
        parts,
        strata);
  }

  public FoldRule.Basis basis() {
    return FoldRule.Basis.of(column);
  }

  /** The strata of the classes. A query has rows of several. */
  public FoldRule.Strata classes() {
    return new FoldRule.Classes(
        survey.profile().hasGroups() ? 0 : survey.target().classes().size());
  }

  /** The fold that train_test_ratio asks for, among the rows that another trains on. */
  public Fold split(Fold among) {
    double ratio = survey.parameters().get(ParameterTable.TRAIN_TEST_RATIO);
    FoldRule.Basis basis = basis();
    if (ratio == 1) {
      return Fold.all().within(among);
    }
    long seed = RandomStream.VALIDATION_ROWS.seed(survey.parameters().get(ParameterTable.SEED));
    return (basis == FoldRule.Basis.TIMES
            ? FoldRule.ofEarliest(dealt(), among, ratio)
            : FoldRule.ofShare(basis, seed, ratio))
        .fold(1)
        .within(among);
  }

  /** The fold that holds out this share of the rows, the latest. */
  public Fold latest(double share) {
    return FoldRule.ofEarliest(dealt(), Fold.all(), 1 - share).fold(1);
  }

  /** Makes all further rows as a fit that had not been resumed would. */
  public void forgetCheckpoint() {
    if (survey.saved().isPresent()) {
      release();
      survey = survey.withoutCheckpoint();
    }
  }

  /** The rows as folds see them, with whatever features. */
  private Partitions<Shard> dealt() {
    return shared(
            kept != null ? kept.made : made(Kind.withoutLearnt(survey.parameters()), Fold.all()),
            forFolds())
        .shards();
  }

  /** Whether the table has copies of rows, which its folds keep together. */
  public boolean hasCopies() {
    return forFolds().copiesPerKey() > 1
        || (column != null && column.role() == FoldColumn.Role.IGNORED);
  }

  private Dealing dealing(Fold fold) {
    if (!fold.equals(Fold.all())) {
      return forFolds();
    }
    boolean draws =
        survey.request().isAutomatic()
            || AveragedFits.of(survey.parameters()).stream().anyMatch(RowSampling::isAsked);
    return draws ? new Dealing(1, column) : Dealing.NONE;
  }

  /** Most tables show in their profile that no row repeats, and need no sample for this. */
  private Dealing forFolds() {
    if (forFolds == null) {
      Profile profile = survey.profile();
      boolean copied =
          !profile.hasGroups()
              && profile.sample().rows().stream().anyMatch(RowSample.Sampled::repeated)
              && CopiedRows.areIn(sample(), -1);
      forFolds = new Dealing(copied ? Math.max(LEAST_RUN, profile.rows() / RUNS) : 1, column);
    }
    return forFolds;
  }

  private BinnedTable shared(Deriver.Made made, Dealing dealing) {
    if (kept == null
        || !kept.made.features().equals(made.features())
        || !kept.dealing.equals(dealing)) {
      release();
      kept = new Kept(made, dealing, bin(made, dealing, Fold.all()));
    }
    return kept.table;
  }

  private BinnedTable bin(Deriver.Made made, Dealing dealing, Fold chosenFrom) {
    Binning binning = new Binning(survey, made, dealing, chosenFrom);
    Profile profile = unused;
    if (profile != null && made.features().isEmpty() && chosenFrom.equals(Fold.all())) {
      unused = null;
    } else {
      RowScan.Rules rules = binning.rules();
      profile =
          Profile.of(
              survey.input().sources(),
              rules,
              Survey.limits(survey.request(), rules, survey.parameters()));
      Fingerprints.check(survey.profile().fingerprint(), profile.fingerprint());
    }
    return binning.run(profile);
  }

  @Override
  public void close() {
    release();
  }

  /** Frees the table that is kept. */
  public void release() {
    if (kept != null) {
      BinnedTable table = kept.table;
      kept = null;
      table.close();
    }
  }
}
