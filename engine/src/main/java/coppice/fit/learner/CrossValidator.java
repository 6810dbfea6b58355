package coppice.fit.learner;

import coppice.base.math.RandomStream;
import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.automatic.Plan;
import coppice.fit.automatic.Planner;
import coppice.fit.binning.FoldColumn;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.FoldRule;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.OneVersion;
import coppice.fit.derive.Kind;
import coppice.fit.execution.Lockstep;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.fit.request.QuietListener;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.model.CrossValidation;
import coppice.model.Evaluation;
import coppice.read.value.Numbers;
import coppice.table.Header;
import coppice.training.Folding;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits each fold as if its rows did not exist, the automatic mode's search included, and measures
 * the model on them. The folds share one binned table, unless their features differ.
 */
public final class CrossValidator {
  private final Request request;
  private final int folds;
  private final RoundListener listener;
  private final Parameters parameters;

  /**
   * Checks all that can be checked before a row is read. The listener gets notes, but no rounds.
   */
  public CrossValidator(Header table, TrainingOptions options, FrontEnd frontEnd, Folding folding) {
    listener = new QuietListener(options.listener(), false);
    request =
        Request.of(table, Deviation.ofMean(options).withListener(listener), frontEnd, folding);
    folds = folding.folds();
    parameters = request.given();
  }

  public Parameters parameters() {
    return parameters;
  }

  public CrossValidation run(Input input) {
    if (!parameters.get(ParameterTable.CHECKPOINT_PATH).isEmpty()) {
      throw new BadInputException(
          "a cross-validation keeps no checkpoints; leave checkpoint_path out");
    }
    if (parameters.isGiven(ParameterTable.COVERAGE)) {
      throw new BadInputException(
          "a cross-validation makes no intervals or sets; leave coverage out");
    }
    if (parameters.isChanged(ParameterTable.MODEL_PER)
        || parameters.isChanged(ParameterTable.MIN_ROWS_PER_MODEL)) {
      throw new BadInputException(
          "a cross-validation fits one model to each fold; to judge model_per, train with it and evaluate on other rows");
    }
    boolean splits = parameters.get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    if (parameters.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0 && !splits) {
      throw new BadInputException(
          "in a cross-validation, early_stopping_rounds needs train_test_ratio, since a fold that chose the round would flatter it");
    } else if (splits && request.isLinear()) {
      throw new BadInputException("a cross-validation of gblinear cannot have train_test_ratio");
    }
    List<Evaluation> results =
        OneVersion.run(
            input,
            request.width(),
            listener::note,
            () -> run(Survey.of(request, input, Storage.LOCAL)));
    warnOfUndefined(results);
    return new CrossValidation(results);
  }

  private void warnOfUndefined(List<Evaluation> results) {
    for (String name : results.get(0).metrics().keySet()) {
      long defined =
          results.stream()
              .filter(fold -> !fold.metrics().getOrDefault(name, Double.NaN).isNaN())
              .count();
      if (defined > 0 && defined < folds) {
        listener.warn(
            name
                + " is defined in only "
                + defined
                + " of the "
                + folds
                + " folds, and its mean is over those");
      }
    }
  }

  private List<Evaluation> run(Survey survey) {
    if (survey.profile().validationRows() > 0) {
      throw new BadInputException(
          "some rows are marked for validation, but a cross-validation makes its own folds");
    }
    try (Preparation table = Planner.prepare(survey, true)) {
      FoldColumn column = request.folds();
      // By time, the first part is only trained on.
      int first = column != null && column.byTime() ? 1 : 0;
      FoldRule rule =
          table.rule(table.basis(), RandomStream.FOLDS, first + folds, table.classes(), Fold.all());
      if (column != null && rule.parts() < first + folds) {
        throw new BadInputException(
            Names.quote(column.column().name())
                + " has "
                + Numbers.count(rule.parts(), "distinct value")
                + ", but "
                + folds
                + " folds need "
                + (first + folds));
      } else if (column == null && table.hasCopies()) {
        listener.note(
            "the table has copies of rows, so each fold holds a row out with all its copies");
      }
      List<Fold> held = IntStream.range(first, first + folds).mapToObj(rule::fold).toList();
      if (request.isAutomatic()
          || request.isLinear()
          || !table.servesAllFolds(survey.parameters())) {
        return IntStream.range(0, folds)
            .mapToObj(k -> told(k, measure(table, held.get(k))))
            .toList();
      }
      List<FoldRows> all =
          table.openAll(survey.parameters(), held.stream().map(table::split).toList(), held);
      try {
        if (!IntStream.range(0, folds).allMatch(k -> all.get(k).hasBothSides(held.get(k)))) {
          throw tooFew();
        }
        return Lockstep.run(
            IntStream.range(0, folds)
                .<Supplier<Evaluation>>mapToObj(
                    k ->
                        () ->
                            told(k, measure(all.get(k), Plan.of(survey.parameters()), held.get(k))))
                .toList());
      } finally {
        all.forEach(FoldRows::close);
      }
    }
  }

  private Evaluation told(int fold, Evaluation result) {
    listener.note(
        "fold "
            + (fold + 1)
            + " of "
            + folds
            + ": "
            + result.metrics().entrySet().stream()
                .map(own -> String.format(Locale.ROOT, "%s %.6g", own.getKey(), own.getValue()))
                .collect(Collectors.joining(", ")));
    return result;
  }

  private Evaluation measure(Preparation table, Fold fold) {
    try (FoldRows rows = table.open(Kind.withoutLearnt(table.survey().parameters()), fold)) {
      if (!rows.hasBothSides()) {
        throw tooFew();
      } else if (request.isLinear()) {
        rows.check();
        return rows.fitAndMeasure();
      }
    }
    Fold others = table.split(fold);
    Plan plan = Planner.plan(table, others);
    try (FoldRows rows = table.openApart(plan.parameters(), others)) {
      return measure(rows, plan, fold);
    }
  }

  private Evaluation measure(FoldRows rows, Plan plan, Fold fold) {
    rows.check();
    return rows.measure(rows.fit(plan.parameters(), plan.heldOut()).model(), fold);
  }

  private BadInputException tooFew() {
    return new BadInputException(
        "the table has too few rows or groups with weight for " + folds + " folds");
  }
}
