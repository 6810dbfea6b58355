package coppice.local.report;

import coppice.fit.binning.RowScan;
import coppice.fit.dataset.LabelCoder;
import coppice.fit.dataset.LabelRange;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.objective.Losses;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.decode.RowDecoder;
import coppice.read.value.MissingMarker;
import coppice.score.Scorer;
import coppice.table.Row;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntBiFunction;

/** The pass that makes {@link Observations}. */
record ObserveTask(Shared<Subject> subject) implements Task<RowSource, Observations> {
  /** With {@code validates}, only the validation rows are looked at. */
  record Subject(ScoredModels models, RowScan.Rules rules, boolean validates)
      implements Serializable {}

  @Override
  public String name() {
    return "report";
  }

  @Override
  public Observations run(RowSource source, TaskEnvironment environment) {
    Subject own = subject.get();
    Model model = own.models.model();
    Schema schema = model.schema();
    List<Scorer> scorers = own.models.scorers();
    ToIntBiFunction<Row, Double> models = own.models.finder();
    LabelCoder labels =
        new LabelCoder(
            model.objective(),
            Losses.of(model)
                .map(loss -> loss.labels(Evaluator.parametersOf(model)))
                .orElse(LabelRange.ANY),
            schema.classes());
    MissingMarker marker = new MissingMarker(schema.missing());
    RowDecoder decoder = new RowDecoder(schema);
    Observations seen = new Observations(model);
    long unused =
        RowScan.forEach(
            source,
            own.rules,
            row -> {
              if (row.isValidation() || !own.validates) {
                seen.describe(row, marker);
                double label = labels.encode(row);
                int judge = models.applyAsInt(row, label);
                if (judge < scorers.size()) {
                  seen.score(row, own.rules.hash(row), label, scorers.get(judge), judge, decoder);
                }
              }
            });
    return seen;
  }

  @Override
  public Observations merge(Observations a, Observations b) {
    return a.add(b);
  }

  @Override
  public long resultBytes() {
    Model model = subject.get().models.model();
    return 100_000L * Math.min(Observations.MOST_CLASSES, model.outputs())
        + 16L * Observations.sampleSize(model) * model.schema().inputs().size();
  }
}
