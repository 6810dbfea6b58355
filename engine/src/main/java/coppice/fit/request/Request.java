package coppice.fit.request;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.FoldColumn;
import coppice.fit.binning.GroupColumn;
import coppice.fit.binning.RowScan;
import coppice.fit.boost.Refit;
import coppice.fit.dataset.LabelLimits;
import coppice.fit.derive.Kind;
import coppice.fit.formula.Design;
import coppice.fit.metric.MetricChoice;
import coppice.fit.objective.OwnLoss;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.parameter.PeerWords;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.Dart;
import coppice.fit.problem.FrontEnd;
import coppice.fit.problem.RowSampling;
import coppice.fit.tree.TreeSettings;
import coppice.model.Dialect;
import coppice.model.Offset;
import coppice.table.Column;
import coppice.table.Header;
import coppice.training.ArrayFunctions;
import coppice.training.Folding;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that a fit is asked to do, checked as far as that needs no row.
 *
 * @param inputs the table's columns, less a hidden one; positions in parameters do not count that
 * @param given the parameters, on top of an initial model's
 * @param folds the column that the user has named for the folds
 * @param member null unless this is the fit of one group
 */
public record Request(
    Header inputs,
    FrontEnd frontEnd,
    TrainingOptions options,
    Parameters given,
    @Nullable FoldColumn folds,
    @Nullable Member member) {
  /**
   * What the fit of a group takes from that of all rows.
   *
   * @param only null if the input has no other rows
   */
  public record Member(Target target, GroupColumn.@Nullable Only only) {}

  private static final double LINEAR_ETA = 0.5;

  /** The value of time_column that says that the rows have no order. */
  private static final String NO_ORDER = "none";

  /** {@code folding} is that of a cross-validation. */
  public static Request of(
      Header table, TrainingOptions asked, FrontEnd given, @Nullable Folding folding) {
    Parameters parameters = Parameters.of(asked.parameters());
    TrainingOptions options =
        asked
            .initialModel()
            .filter(model -> parameters.isGiven(ParameterTable.REFIT_DECAY))
            .map(model -> asked.withInitialModel(Refit.withIntercept(model)))
            .orElse(asked);
    // A refit chooses no splits, so it needs no formula.
    FrontEnd frontEnd =
        options
            .initialModel()
            .filter(
                model ->
                    parameters.isGiven(ParameterTable.REFIT_DECAY)
                        && given.design().factors().isEmpty())
            .map(model -> given.withDesign(Design.of(model.schema())))
            .orElse(given);
    Parameters merged = merged(parameters, options);
    FoldColumn folds = foldColumn(table, merged, frontEnd, folding);
    FoldColumn hidden = folds != null && folds.role() == FoldColumn.Role.HIDDEN ? folds : null;
    Request request =
        new Request(
            hidden == null ? table : without(table, hidden),
            hidden == null ? frontEnd : frontEnd.withDesign(without(frontEnd.design(), hidden)),
            options,
            merged,
            folds,
            null);
    request.check();
    return request;
  }

  private static @Nullable FoldColumn foldColumn(
      Header table, Parameters parameters, FrontEnd frontEnd, @Nullable Folding folding) {
    List<String> names = table.features().stream().map(Column::name).toList();
    String time = parameters.get(ParameterTable.TIME_COLUMN);
    String value = parameters.get(ParameterTable.FOLD_COLUMN);
    boolean hasTime = !time.isEmpty() && (names.contains(time) || !time.equals(NO_ORDER));
    Optional<String> ofFolding = Optional.ofNullable(folding).flatMap(Folding::feature);
    if ((hasTime ? 1 : 0) + (value.isEmpty() ? 0 : 1) + (ofFolding.isPresent() ? 1 : 0) > 1) {
      throw new BadInputException(
          "the folds can go by only one column; give either time_column or fold_column");
    }
    String name = ofFolding.orElse(hasTime ? time : value);
    if (name.isEmpty()) {
      return null;
    }
    boolean byTime = folding != null && ofFolding.isPresent() ? folding.isByTime() : hasTime;
    int position = names.indexOf(name);
    if (position < 0) {
      throw new BadInputException(
          "the folds go by "
              + Names.quote(name)
              + ", which is not among the features"
              + Names.hint(name, names));
    } else if (byTime && table.features().get(position).type().isCategorical()) {
      throw new BadInputException(
          "the folds go by the time in "
              + Names.quote(name)
              + ", but it is a category, which has no order");
    }
    boolean hides =
        !value.isEmpty()
            || frontEnd.hidesFoldColumn()
            || (folding != null && folding.ignoresFeature());
    return new FoldColumn(
        table.features().get(position),
        position,
        byTime,
        hides ? FoldColumn.Role.HIDDEN : FoldColumn.Role.FEATURE);
  }

  private static Header without(Header table, FoldColumn hidden) {
    List<Column> others = new ArrayList<>(table.features());
    if (others.size() == 1) {
      throw new BadInputException(
          "the model is not to see "
              + Names.quote(hidden.column().name())
              + ", but the table has no other feature");
    }
    others.remove(hidden.feature());
    return table.withFeatures(others);
  }

  private static Design without(Design design, FoldColumn hidden) {
    if (design.factors().stream().anyMatch(members -> members.contains(hidden.feature()))) {
      throw new BadInputException(
          "the model is not to see "
              + Names.quote(hidden.column().name())
              + ", but the formula has an interaction of it");
    }
    return design.without(hidden.feature());
  }

  private static Parameters merged(Parameters parameters, TrainingOptions options) {
    if (options.initialModel().isEmpty()) {
      PeerWords.checkAlpha(parameters);
      if (parameters.isGiven(ParameterTable.REFIT_DECAY)) {
        throw new BadInputException("refit_decay needs an initial model, whose leaves it renews");
      }
    }
    Parameters merged =
        options
            .initialModel()
            .map(model -> Continuation.parameters(model, parameters, options.listener()::note))
            .orElse(parameters);
    if (!merged.get(ParameterTable.BOOSTER).equals("gblinear")) {
      return RowSampling.withMethod(merged);
    }
    return merged.isGiven(ParameterTable.ETA)
        ? merged
        : merged.with(ParameterTable.ETA, LINEAR_ETA);
  }

  private void check() {
    Optional<Offset> offset = inputs.offset();
    if (offset.isPresent()
        && inputs.features().stream().anyMatch(own -> own.name().equals(offset.get().column()))) {
      throw new BadInputException(offset.get() + " is a feature too; a column has one role");
    }
    Header header = header();
    options.initialModel().ifPresent(model -> Continuation.checkFeatures(model, header));
    AveragedFits.of(given).forEach(member -> TreeSettings.of(member, header.features()));
    TreeSettings.withheld(given, header.features());
    Kind.of(given);
    LabelLimits.of(given);
    SizeCap.check(given);
    if (tunes()
        && (!choosesFeatures()
            || Dart.of(given).isPresent()
            || given.isChanged(ParameterTable.AVERAGE_WITH))) {
      throw new BadInputException(
          "trials and space search the settings of new trees, and so take no initial model, dart, gblinear or average_with");
    }
    Space.given(given).ifPresent(space -> space.check(given, header.features()));
    given.get(ParameterTable.EVAL_METRIC).words().forEach(MetricChoice::checkName);
    ownLoss();
    options.functions().ifPresent(functions -> FunctionLimits.check(functions, this));
  }

  /** The loss that replaces the gradients of the objective. */
  public Optional<OwnLoss> ownLoss() {
    return OwnLoss.of(options, given);
  }

  /** The inputs and a formula's features. */
  public Header header() {
    return frontEnd.design().extend(inputs);
  }

  /** The number of features in a raw row. */
  public int width() {
    return inputs.features().size()
        + (folds != null && folds.role() == FoldColumn.Role.HIDDEN ? 1 : 0);
  }

  /**
   * Whether the settings are left to the automatic mode, whose folds a function of all rows cannot
   * serve.
   */
  public boolean isAutomatic() {
    return tunes()
        || (!given.isGiven(ParameterTable.ETA)
            && !given.isGiven(ParameterTable.NUM_ROUND)
            && options.functions().filter(ArrayFunctions::hasObjective).isEmpty());
  }

  /** Whether that mode searches a space. */
  public boolean tunes() {
    return given.isGiven(ParameterTable.TRIALS) || given.isChanged(ParameterTable.SPACE);
  }

  /**
   * Whether it starts new trees of Coppice's own kind, for which features may be made or left out.
   */
  public boolean choosesFeatures() {
    return !isLinear() && !frontEnd.method().imitates() && options.initialModel().isEmpty();
  }

  /** Whether it renews the leaves of the initial model, and adds no trees. */
  public boolean refits() {
    return given.isGiven(ParameterTable.REFIT_DECAY);
  }

  /** Whether the user has left it open if the rows have an order. */
  public boolean mayHaveOrder() {
    return folds == null && !given.get(ParameterTable.TIME_COLUMN).equals(NO_ORDER);
  }

  public boolean isLinear() {
    return given.get(ParameterTable.BOOSTER).equals("gblinear");
  }

  public RoundListener listener() {
    return options.listener();
  }

  /** The same fit, to rows that lack the hidden column, with nobody to tell of them. */
  Request ofSample() {
    return new Request(
        inputs,
        frontEnd,
        options.withListener(QuietListener.SILENT),
        given,
        null,
        member == null ? null : new Member(member.target, null));
  }

  public Request with(Member other) {
    return new Request(inputs, frontEnd, options, given, folds, other);
  }

  /** How its raw rows are read as rows of inputs. */
  public RowScan.Rules rules() {
    return rules(Design.PLAIN);
  }

  /** The same, with the features of a design. */
  RowScan.Rules rules(Design design) {
    return new RowScan.Rules(design.extend(inputs), design, given, dialect(), RowScan.Gaps.ALLOWED)
        .with(folds)
        .within(member == null ? null : member.only);
  }

  public Dialect dialect() {
    return options.initialModel().map(model -> model.schema().dialect()).orElse(Dialect.COPPICE);
  }
}
