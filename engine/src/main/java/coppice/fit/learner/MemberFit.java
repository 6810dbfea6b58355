package coppice.fit.learner;

import coppice.error.BadInputException;
import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.GroupColumn;
import coppice.fit.dataset.Input;
import coppice.fit.formula.Design;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.model.Baseline;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.RoundMetrics;
import coppice.model.TrainingSummary;
import coppice.read.decode.UsedFeatures;
import coppice.serve.format.PackedModel;
import coppice.table.Header;
import coppice.training.CustomMetric;
import coppice.training.CustomObjective;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the fit of one group needs beside its rows, in a form that can be sent to a task.
 *
 * @param target that of all rows, so that a group that lacks a class has an output for it still
 */
record MemberFit(
    Header table,
    Map<String, String> parameters,
    @Nullable CustomObjective objective,
    List<CustomMetric> metrics,
    Design design,
    boolean hidesFoldColumn,
    Target target)
    implements Serializable {
  /**
   * What came of one.
   *
   * @param model null if the rows were refused
   * @param inputs those that the model reads
   */
  record Outcome(String group, @Nullable PackedModel model, BitSet inputs, String refusal)
      implements Serializable {}

  static MemberFit of(Header table, TrainingOptions options, FrontEnd frontEnd, Survey whole) {
    Parameters given =
        Parameters.of(options.parameters())
            .without(ParameterTable.MODEL_PER)
            .without(ParameterTable.MIN_ROWS_PER_MODEL)
            .without(ParameterTable.CHECKPOINT_PATH);
    return new MemberFit(
        table,
        new TreeMap<>(given.asMap()),
        options.objective().orElse(null),
        options.metrics(),
        frontEnd.design(),
        frontEnd.hidesFoldColumn(),
        whole.target());
  }

  /**
   * The table as a whole has passed every check, so a refusal is of this group's rows, unless they
   * changed.
   */
  Outcome run(String group, Input rows, GroupColumn.@Nullable Only only, Runnable checkCancelled) {
    TrainingOptions options =
        TrainingOptions.of(Map.of())
            .withParameters(parameters)
            .withListener(new Watch(checkCancelled));
    options = objective == null ? options : options.withObjective(objective);
    for (CustomMetric metric : metrics) {
      options = options.withMetric(metric);
    }
    Model model;
    try {
      model =
          new Learner(table, options, FrontEnd.of(design).hidingFoldColumn(hidesFoldColumn))
              .fitMember(rows, new Request.Member(target, only));
    } catch (BadInputException refusal) {
      if (refusal.getCause() instanceof Fingerprints.PassesDisagree) {
        throw refusal;
      }
      return new Outcome(group, null, new BitSet(), String.valueOf(refusal.getMessage()));
    }
    UsedFeatures used = new UsedFeatures(model);
    BitSet inputs = new BitSet();
    IntStream.range(0, used.count())
        .map(used::feature)
        .filter(f -> f < model.schema().inputs().size())
        .forEach(inputs::set);
    TrainingSummary summary = model.summary();
    Model bare =
        model
            .withSchema(model.schema().withNotations(Notations.UNKNOWN))
            .withSummary(
                new TrainingSummary(
                    summary.parameters(),
                    summary.rows(),
                    summary.groups(),
                    List.of(),
                    summary.heldOut(),
                    summary.changes(),
                    Baseline.NONE));
    return new Outcome(group, PackedModel.of(bare), inputs, "");
  }

  /** Says nothing, since thousands of fits would drown the lines that matter. */
  private record Watch(Runnable checkCancelled) implements RoundListener {
    @Override
    public boolean afterRound(RoundMetrics metrics, int lastRound) {
      checkCancelled.run();
      return true;
    }

    @Override
    public void searching(String line) {
      checkCancelled.run();
    }

    @Override
    public void note(String line) {}

    @Override
    public void warn(String line) {}
  }
}
