package coppice.fit.learner;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.automatic.Plan;
import coppice.fit.automatic.Planner;
import coppice.fit.binning.FoldColumn;
import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.KeptBins;
import coppice.fit.dataset.LocalInput;
import coppice.fit.dataset.OneVersion;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.fit.request.Checkpoints;
import coppice.fit.request.QuietListener;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.fit.run.FoldRows;
import coppice.fit.run.Preparation;
import coppice.model.Model;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One fit: surveys the rows, plans, bins and boosts. Every front end comes through here. */
public final class Learner {
  private final Header table;
  private final TrainingOptions options;
  private final FrontEnd frontEnd;
  private final Request request;

  /** Checks all that can be checked before a row is read. */
  public Learner(Header table, TrainingOptions options) {
    this(table, options, FrontEnd.PLAIN);
  }

  public Learner(Header table, TrainingOptions options, FrontEnd frontEnd) {
    this.table = table;
    this.options = options;
    this.frontEnd = frontEnd;
    request =
        Request.of(
            table,
            Deviation.ofMean(options).withListener(new QuietListener(options.listener(), true)),
            frontEnd,
            null);
    GroupFits.check(request);
  }

  public Request request() {
    return request;
  }

  public Parameters parameters() {
    return request.given();
  }

  /** Checks that a second table has the columns of the first. */
  public void checkValidation(Header validation) {
    if (!validation.features().equals(table.features())) {
      throw new BadInputException(
          "the validation table's features differ from the training table's in number, names, order or types");
    }
  }

  /**
   * Fits on threads of this JVM. It shares its bins with other fits, if there is a place to keep
   * them.
   */
  public Model fit(List<RowSource> parts, @Nullable KeptBins kept) {
    int threads = parameters().get(ParameterTable.THREADS);
    Input fresh = new LocalInput(parts, threads);
    try (Input input = kept == null ? fresh : kept.lend(fresh, request.rules(), threads)) {
      return fit(input, Storage.LOCAL).model();
    }
  }

  /** {@code storage} is where checkpoints go. */
  public Fitted fit(Input input, Storage storage) {
    Checkpoints.checkWritable(storage, request.given(), request.listener());
    return OneVersion.run(
        input,
        request.width(),
        request.listener()::note,
        () -> fitWithGroups(Survey.of(request, input, storage)));
  }

  private Fitted fitWithGroups(Survey survey) {
    if (!request.given().isChanged(ParameterTable.MODEL_PER)) {
      return fit(survey);
    }
    GroupFits.check(survey);
    GroupFits groups = new GroupFits(survey, MemberFit.of(table, options, frontEnd, survey));
    Fitted whole = fit(survey);
    return new Fitted(groups.addTo(whole.model()), whole.pooled(), true);
  }

  /** Must be called within {@link OneVersion#run}, unless the rows cannot change. */
  Model fitMember(Input input, Request.Member member) {
    return fit(Survey.of(request.with(member), input, Storage.LOCAL)).model();
  }

  private Fitted fit(Survey survey) {
    boolean splits = request.given().get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    boolean deviates = Deviation.isAsked(options);
    boolean holdsOut = splits || deviates || request.given().isGiven(ParameterTable.COVERAGE);
    if (deviates) {
      Deviation.check(survey);
    }
    try (Preparation preparation = Planner.prepare(survey, holdsOut)) {
      FoldColumn column = request.folds();
      if (column != null && !request.isAutomatic() && !holdsOut) {
        request
            .listener()
            .warn(
                (column.byTime() ? "time_column" : "fold_column")
                    + " has no effect beside eta or num_round, unless train_test_ratio or coverage is given");
      } else if (column != null
          && !column.byTime()
          && !holdsOut
          && survey.profile().validationRows() > 0) {
        request
            .listener()
            .warn(
                "fold_column has no effect beside validation rows, which the search is judged on");
      }
      Optional<Covering> covering = Covering.of(preparation);
      Fold fold = preparation.split(covering.map(Covering::apart).orElse(Fold.all()));
      Plan plan = Planner.plan(preparation, fold);
      Fitted fitted;
      try (FoldRows rows =
          covering.isPresent()
              ? preparation.openApart(plan.parameters(), fold)
              : preparation.open(plan.parameters(), fold)) {
        rows.check();
        fitted = rows.fit(plan.parameters(), plan.heldOut());
      }
      Model model =
          covering.isPresent()
              ? covering.get().addTo(fitted.model(), plan.parameters(), fold)
              : fitted.model();
      return new Fitted(
          deviates ? Deviation.addTo(model, options, preparation, plan.parameters(), fold) : model,
          fitted.pooled(),
          true,
          plan.folds());
    }
  }
}
