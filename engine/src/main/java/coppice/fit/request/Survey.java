package coppice.fit.request;

import coppice.base.message.Remedy;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.binning.Weighing;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LabelLimits;
import coppice.fit.dataset.LabelRange;
import coppice.fit.dataset.LocalInput;
import coppice.fit.derive.Sample;
import coppice.fit.formula.Design;
import coppice.fit.objective.ExpressionLoss;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.model.Link;
import coppice.model.Offset;
import coppice.model.Schema;
import coppice.serve.format.Checkpoint;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a first reading of a table settles: its profile, the task, and whether a checkpoint has part
 * of the fit already.
 *
 * @param parameters those given, with the objective and what else the rows have decided
 * @param saved the checkpoint to resume from
 */
public record Survey(
    Request request,
    Input input,
    Weighing weighing,
    Profile profile,
    Target target,
    Parameters parameters,
    Checkpoints checkpoints,
    Optional<Checkpoint> saved) {

  /**
   * Must be called within {@link coppice.fit.dataset.OneVersion#run}. Checkpoints are in {@code
   * storage}.
   */
  public static Survey of(Request request, Input input, Storage storage) {
    Profile raw = profile(request, input, Weighing.AS_GIVEN);
    raw.checkRows();
    Weighing weighing =
        request.frontEnd().method().imitates()
            ? Weighing.AS_GIVEN
            : Weighing.of(raw, normalizesWeights(request));
    Profile profile = weighing.equals(Weighing.AS_GIVEN) ? raw : profile(request, input, weighing);
    checkRows(request.given(), profile);
    Target found = target(request, profile);
    Schema.checkThresholds(request.frontEnd().thresholds(), found.classes().size());
    request.ownLoss().ifPresent(own -> own.check(found));
    checkObjective(request, found.loss(), profile);
    Parameters named = request.given().with(ParameterTable.OBJECTIVE, found.loss().name());
    Checkpoints checkpoints = new Checkpoints(storage, named, request, raw);
    Optional<Checkpoint> saved = checkpoints.latest();
    Parameters asked =
        weighing.unit() > 0 ? named.with(ParameterTable.NORMALIZE_WEIGHTS, true) : named;
    return new Survey(
        request,
        input,
        weighing,
        profile,
        saved.map(own -> found.through(own.model().link())).orElse(found),
        saved
            .map(own -> Continuation.resuming(own.model(), asked, request.isAutomatic()))
            .orElse(asked),
        checkpoints,
        saved);
  }

  /** The same task on a sample of the rows, whose weights are final. */
  public Survey of(Sample sample) {
    Request own = request.ofSample();
    Input rows = new LocalInput(sample.parts(input.sources().workers().count()), input);
    return new Survey(
        own,
        rows,
        Weighing.AS_GIVEN,
        profile(own, rows, Weighing.AS_GIVEN),
        target,
        parameters,
        checkpoints,
        Optional.empty());
  }

  public Survey withoutCheckpoint() {
    return new Survey(
        request, input, weighing, profile, target, parameters, checkpoints, Optional.empty());
  }

  public Survey with(Parameters others) {
    return new Survey(request, input, weighing, profile, target, others, checkpoints, saved);
  }

  /** How the rows are read, with no derived features but a formula's. */
  public RowScan.Rules rules() {
    return rules(request.frontEnd().design());
  }

  public RowScan.Rules rules(Design design) {
    return request.rules(design).with(weighing);
  }

  private static Profile profile(Request request, Input input, Weighing weighing) {
    RowScan.Rules rules = request.rules(request.frontEnd().design()).with(weighing);
    return Profile.of(input.sources(), rules, limits(request, rules, request.given()));
  }

  public static BinLimits limits(Request request, RowScan.Rules rules, Parameters parameters) {
    int width = rules.header().features().size();
    return request.isLinear()
        ? BinLimits.ofCategories(width, parameters.get(ParameterTable.MIN_CAT_COUNT))
        : BinLimits.of(width, parameters)
            .withInclusiveCuts(request.frontEnd().method().cutsAreInclusive());
  }

  /** A penalty that is given, and a loss that reads the weights, are in their unit as they are. */
  private static boolean normalizesWeights(Request request) {
    return request
        .given()
        .find(ParameterTable.NORMALIZE_WEIGHTS)
        .orElse(
            request.isAutomatic()
                && ExpressionLoss.of(request.given())
                    .filter(own -> own.expression().usesWeight())
                    .isEmpty()
                && Stream.of(
                        ParameterTable.LAMBDA,
                        ParameterTable.ALPHA,
                        ParameterTable.GAMMA,
                        ParameterTable.MIN_CHILD_WEIGHT)
                    .noneMatch(request.given()::isGiven));
  }

  private static void checkRows(Parameters given, Profile profile) {
    profile.checkRows();
    boolean holdsOut = given.get(ParameterTable.TRAIN_TEST_RATIO) < 1;
    if (holdsOut && profile.validationRows() > 0) {
      throw new BadInputException(
          "train_test_ratio and validation rows are both given; use one of them");
    }
    if (given.get(ParameterTable.EARLY_STOPPING_ROUNDS) > 0
        && !holdsOut
        && profile.validationRows() == 0) {
      throw new BadInputException(
          "early_stopping_rounds needs rows to validate on: "
              + Remedy.VALIDATION.text()
              + " or train_test_ratio");
    }
  }

  private static void checkObjective(Request request, Loss loss, Profile profile) {
    Parameters given = request.given();
    if (!profile.hasGroups() && loss.kind() == Loss.Kind.RANKING) {
      throw new BadInputException(loss.name() + " needs query groups; " + Remedy.GROUPS.text());
    }
    if (request.inputs().exposureColumn() != null
        && loss.link() != Link.EXP
        && loss.link() != Link.LOGISTIC) {
      throw new BadInputException(
          "an exposure multiplies a rate, which "
              + loss.name()
              + " does not predict here; use count:poisson, reg:tweedie or reg:gamma, or give a base margin");
    }
    Optional<Offset> needed =
        request.options().initialModel().flatMap(model -> model.schema().offset());
    if (needed.isPresent() && !profile.hasBaseMargins()) {
      throw new BadInputException(
          "the initial model was trained with " + needed.get() + ", so the new rows need one too");
    }
    Optional<LabelLimits> limits = LabelLimits.of(given);
    if (limits.isPresent()) {
      LabelRange range = loss.labels(given);
      if (loss.kind() != Loss.Kind.REGRESSION
          || loss.hasCensoredLabels()
          || !request.inputs().labels().isEmpty()) {
        throw new BadInputException(
            "label_limits is for a regression of one label, not for this " + loss.name());
      } else if (!range.contains(Math.min(1, limits.get().most()))
          || !range.contains(Math.max(1, limits.get().least()))) {
        throw new BadInputException("label_limits leaves no label that " + loss.name() + " takes");
      }
    }
    loss.checkUse(request.isLinear(), request.ownLoss().isPresent());
  }

  private static Target target(Request request, Profile profile) {
    Parameters given = request.given();
    FrontEnd frontEnd = request.frontEnd();
    return request
        .options()
        .initialModel()
        .map(
            model ->
                Target.of(
                    Losses.ofEach(
                        Losses.named(given.get(ParameterTable.OBJECTIVE)).through(model.link()),
                        model.schema().labels(),
                        given),
                    model.schema().classes(),
                    given))
        .or(() -> Optional.ofNullable(request.member()).map(Request.Member::target))
        .or(() -> frontEnd.method().target(given))
        .orElseGet(() -> Target.infer(given, profile, request.header(), frontEnd.classifies()));
  }
}
