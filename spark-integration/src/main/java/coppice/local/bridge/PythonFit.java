package coppice.local.bridge;

import coppice.base.message.Names;
import coppice.base.message.Remedy;
import coppice.error.BadInputException;
import coppice.fit.dataset.KeptBins;
import coppice.fit.formula.Design;
import coppice.fit.learner.Learner;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.parameter.PeerWords;
import coppice.fit.problem.FrontEnd;
import coppice.fit.problem.NewtonBoosting;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.read.column.Inputs;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.ArrayFunctions;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the arguments of an estimator's {@code fit} in {@code coppice.sklearn}, and runs it. */
public final class PythonFit {
  /** Quoted text, which is the user's, or a parameter that the estimators call otherwise. */
  private static final Pattern NAME =
      Pattern.compile("(?<!\\w)'[^']*'|\\b(num_round|eta)\\b|^(lambda|alpha|seed|threads)(?= is)");

  private static final Map<String, String> ARGUMENTS =
      Map.of(
          "num_round", "n_estimators",
          "eta", "learning_rate",
          "lambda", "reg_lambda",
          "alpha", "reg_alpha",
          "seed", "random_state",
          "threads", "n_jobs");

  private final String task;
  private final ColumnTable training;
  private final Map<String, String> given = new TreeMap<>();
  private List<String> categorical = List.of();

  /** The sets to measure. Any may be the training table, and the last is validated on. */
  private final List<ColumnTable> evalSets = new ArrayList<>();

  private boolean hasObjective;
  private boolean hasMetrics;
  private volatile @Nullable PythonFunctions functions;
  private @Nullable PythonModel initial;
  private @Nullable KeptBins kept;

  /** The task is one of {@link ModelFacts#task}. */
  public PythonFit(String task, ColumnTable training) {
    this.task = task;
    this.training = training;
  }

  /** A message of the engine, with the estimators' names for its parameters and remedies. */
  public static String inPythonTerms(String message) {
    String text =
        message
            .replace(
                Remedy.DATE_ORDER.text(), "convert it to dates, or name it in categorical_features")
            .replace(Remedy.VALIDATION.text(), "give eval_set")
            .replace(Remedy.GROUPS.text(), "give qid to a CoppiceRanker")
            .replace(Remedy.SKIP_LABELS.text(), "skip_invalid_labels=True")
            .replace("as categorical where the table is given", "in categorical_features");
    return NAME.matcher(text)
        .replaceAll(
            name -> Matcher.quoteReplacement(ARGUMENTS.getOrDefault(name.group(), name.group())));
  }

  public void set(String parameter, String value) {
    given.put(parameter, value);
  }

  public void setCategorical(String[] columns) {
    categorical = List.of(columns);
  }

  /** The places of the columns that are needed of a frame to validate on. */
  public int[] needed(String[] names) {
    return initial != null
        ? initial.needed(names, "")
        : ColumnBinding.needed(
            names,
            Inputs.of(
                TrainingColumns.names(training).stream().map(Feature::number).toList(),
                Notations.PLAIN),
            List.of());
  }

  public void addEvalSet(ColumnTable table) {
    evalSets.add(table);
  }

  public void setFunctions(boolean objective, boolean metrics) {
    hasObjective = objective;
    hasMetrics = metrics;
  }

  /** There are some once the fit has asked a question of theirs. */
  public @Nullable PythonFunctions functions() {
    return functions;
  }

  public void setInitialModel(PythonModel model) {
    initial = model;
  }

  public static KeptBins newKeptBins() {
    return new KeptBins();
  }

  public void setKeptBins(KeptBins bins) {
    kept = bins;
  }

  /** The result is a {@link PythonModel}. */
  public BackgroundFit start(boolean asksEachRound) {
    return new BackgroundFit(asksEachRound, relay -> new PythonModel(fit(relay), List.of()));
  }

  private Model fit(BackgroundFit.Relay listener) {
    PythonModel old = initial;
    Parameters parameters = parameters(listener);
    TrainingOptions options = TrainingOptions.of(parameters.asMap()).withListener(listener);
    if (training.isArray() && parameters.isChanged(ParameterTable.FOLD_COLUMN)) {
      throw new BadInputException(
          "fold_column names a column that is no feature, so X must be a frame, not an array");
    }
    if (old != null && (old.takesCodes(training) || evalSets.stream().anyMatch(old::takesCodes))) {
      throw new BadInputException(
          "xgb_model has stored the values of its categories, so it is continued on frames that have them, not on an array of codes");
    }
    ColumnBinding binding =
        old == null
            ? ColumnBinding.inOrder(
                training,
                TrainingColumns.of(training, categorical, parameters, listener::note),
                listener::warn)
            : old.bind(training, listener::warn);
    boolean numbersRows = hasObjective || hasMetrics;
    Table table = new BoundTable(binding, numbersRows);
    List<RowSource> parts = new ArrayList<>(table.parts());
    List<ArrayFunctions.EvalSet> sets = new ArrayList<>();
    for (ColumnTable own : evalSets) {
      boolean isLast = sets.size() + 1 == evalSets.size();
      List<RowSource> rows =
          own.equals(training) && !isLast
              ? List.of()
              : held(own, binding, table.header(), listener).parts();
      if (isLast) {
        rows.forEach(part -> parts.add(part.asValidation()));
      }
      ArrayFunctions.Source source =
          isLast
              ? ArrayFunctions.Source.VALIDATION
              : own.equals(training) ? ArrayFunctions.Source.TRAINING : ArrayFunctions.Source.PARTS;
      sets.add(new ArrayFunctions.EvalSet(source, own.rows(), rows));
    }
    functions = new PythonFunctions(listener, training.rows(), sets, hasObjective, hasMetrics);
    options = options.withFunctions(functions);
    Learner learner =
        new Learner(
            table.header(),
            old == null ? options : options.withInitialModel(old.model()),
            new FrontEnd(
                Design.PLAIN,
                task.equals("classifier"),
                NewtonBoosting.INSTANCE,
                List.of(),
                old == null ? binding.inputs().notations() : Notations.PLAIN,
                false));
    // Kept bins know their rows by content, whatever their positions were.
    return learner.fit(parts, numbersRows ? null : kept);
  }

  private Table held(
      ColumnTable own, ColumnBinding binding, Header header, RoundListener listener) {
    Table held =
        new BoundTable(
            ColumnBinding.of(own, binding.inputs(), List.of(), listener::warn),
            hasObjective || hasMetrics);
    List<String> labels = held.header().labels();
    if (!labels.equals(header.labels()) && header.labels().containsAll(labels)) {
      throw new BadInputException(
          "y has the labels "
              + Names.quote(header.label())
              + ", in that order, but eval_set has "
              + Names.quote(held.header().label()));
    }
    return held;
  }

  /** The given parameters that have an effect, with an objective that suits the task. */
  private Parameters parameters(RoundListener listener) {
    Map<String, String> effective = new TreeMap<>();
    given.forEach(
        (name, value) ->
            PeerWords.whyIdle(name, value)
                .ifPresentOrElse(
                    reason -> listener.warn(name + " has no effect: " + reason),
                    () -> effective.put(name, value)));
    Parameters parameters = Parameters.of(effective);
    Optional<String> objective = parameters.find(ParameterTable.OBJECTIVE);
    objective.ifPresent(
        name -> checkTask("objective is " + name, ModelFacts.task(Losses.named(name))));
    if (initial != null) {
      checkTask(
          "xgb_model has the objective " + initial.model().objective(),
          ModelFacts.task(initial.model()));
    } else if (objective.isEmpty() && !task.equals("classifier")) {
      Loss usual = task.equals("ranker") ? Losses.RANKING : Losses.ofRegressor(training.offset());
      return parameters.with(ParameterTable.OBJECTIVE, usual.name());
    }
    return parameters;
  }

  private void checkTask(String subject, String itsTask) {
    if (!itsTask.equals(task)) {
      throw new BadInputException(subject + ", which a " + itsTask + " trains, not a " + task);
    }
  }
}
