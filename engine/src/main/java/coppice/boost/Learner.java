package coppice.boost;

import coppice.dataset.Fitted;
import coppice.dataset.Input;
import coppice.dataset.LabelLimits;
import coppice.dataset.OneVersion;
import coppice.error.BadInputException;
import coppice.metric.MetricChoice;
import coppice.model.Offset;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.storage.Storage;
import coppice.table.Header;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import coppice.tree.TreeSettings;
import java.util.Optional;

/** One fit: profiles the rows, bins them, and boosts. Every front end comes through here. */
public final class Learner {
  private static final double LINEAR_ETA = 0.5;

  private final Header inputs;

  /** With a formula's features. */
  private final Header header;

  private final FrontEnd frontEnd;
  private final TrainingOptions options;
  private final Parameters given;

  /** Checks all that can be checked before a row is read. */
  public Learner(Header inputs, TrainingOptions options) {
    this(inputs, options, FrontEnd.PLAIN);
  }

  public Learner(Header inputs, TrainingOptions options, FrontEnd frontEnd) {
    this.header = frontEnd.design().extend(inputs);
    this.frontEnd = frontEnd;
    this.options = options;
    this.inputs = inputs;
    Parameters parameters = Parameters.of(options.parameters());
    Optional<Offset> offset = inputs.offset();
    if (offset.isPresent()
        && inputs.features().stream().anyMatch(own -> own.name().equals(offset.get().column()))) {
      throw new BadInputException(offset.get() + " is a feature too; a column has one role");
    }
    options.initialModel().ifPresent(model -> Continuation.checkFeatures(model, header));

    Parameters merged =
        options
            .initialModel()
            .map(model -> Continuation.parameters(model, parameters, options.listener()::note))
            .orElse(parameters);
    boolean linear = merged.get(ParameterTable.BOOSTER).equals("gblinear");
    given =
        linear && !merged.isGiven(ParameterTable.ETA)
            ? merged.with(ParameterTable.ETA, LINEAR_ETA)
            : linear ? merged : RowSampling.withMethod(merged);
    AveragedFits.of(given).forEach(member -> TreeSettings.of(member, header.features()));
    DerivedFeatures.kinds(given);
    LabelLimits.of(given);
    given.get(ParameterTable.EVAL_METRIC).words().forEach(MetricChoice::checkName);
  }

  public Parameters parameters() {
    return given;
  }

  /** Checks that a second table has the columns of the first. */
  public void checkValidation(Header validation) {
    if (!frontEnd.design().extend(validation).features().equals(header.features())) {
      throw new BadInputException(
          "the validation table's features differ from the training table's in number, names, order or types");
    }
  }

  /** {@code storage} is where checkpoints go. */
  public Fitted fit(Input input, Storage storage) {
    Checkpoints.checkWritable(storage, given, options.listener());
    RoundListener listener = new QuietListener(options.listener(), true);
    Preparation preparation = preparation(listener);
    return OneVersion.run(
        input,
        inputs.features().size(),
        listener::note,
        () -> {
          try (BinnedTable table = preparation.run(input, storage, null, false)) {
            Fitted fitted = table.fit(table.shards(), listener);
            return options.initialModel().isPresent()
                ? fitted
                : fitted.withModel(DerivedFeatures.withoutDropped(fitted.model()));
          }
        });
  }

  Preparation preparation(RoundListener listener) {
    return new Preparation(inputs, frontEnd, options, given, listener, null);
  }
}
