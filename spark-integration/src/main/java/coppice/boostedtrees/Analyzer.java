package coppice.boostedtrees;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.evaluation.Evaluator;
import coppice.fit.parameter.Domain;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.RowEdit;
import coppice.local.file.Chunk;
import coppice.local.file.Records;
import coppice.local.file.TableScan;
import coppice.model.Dialect;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.table.Header;
import coppice.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The error analyzers. Each measures a table of scores and labels, as {@code coppice evaluate}
 * would a model of no trees with those base margins.
 */
final class Analyzer {
  static final String FLAGS =
      "header-file=/header.txt data-file=/split/test_data.txt binary-mode=0 threshold=0.5 full-auc=0 max-num-summary-samples=100000 rng-seed=42 num-reducers use-cache wait-time-ms";

  private static final Header NO_FEATURES = new Header(List.of(), "label");
  private static final Model MARGINS =
      new Model(
          new Schema(
              List.of(),
              true,
              Double.NaN,
              Dialect.COPPICE,
              "label",
              List.of(),
              null,
              null,
              List.of()),
          "reg:squarederror",
          Link.IDENTITY,
          List.of(0.0),
          List.of(),
          new TrainingSummary(Map.of(), 0, 0, List.of()));

  private final Run run;
  private final TableScan scores;
  private final int scoreColumn;
  private final int labelColumn;
  private final boolean binary;

  private Analyzer(Run run, TableScan scores, int scoreColumn, int labelColumn, boolean binary) {
    this.run = run;
    this.scores = scores;
    this.scoreColumn = scoreColumn;
    this.labelColumn = labelColumn;
    this.binary = binary;
  }

  static String fixed(double value) {
    return String.format(Locale.ROOT, "%.5f", value);
  }

  /**
   * {@code kind} is "tree" or "forest". The metrics come from the rounded values of the scatter
   * plot.
   */
  static void ofModel(Run run, String kind) {
    Flags flags = run.flags();
    HeaderFile header = run.header();
    StoredForest forest = new StoredForest(run, kind, header);
    boolean binary = flags.isOn("binary-mode");
    boolean fullAuc = flags.isOn("full-auc");
    double threshold = flags.number("threshold");
    int samples = flags.get("max-num-summary-samples", Domain.atLeast(1));
    long seed = flags.get("rng-seed", Domain.anyLong());
    String folder = run.folder("error-dir");
    String plot = folder + "/scatter_plot.txt";
    run.write(
        plot,
        run.tableScan("data-file", header.names()),
        (record, row) ->
            List.of(
                fixed(forest.score(record)),
                binary
                    ? Integer.toString(truth(HeaderFile.label(record)))
                    : fixed(HeaderFile.label(record))));
    Analyzer all = new Analyzer(run, run.surveyOf(plot, List.of()), 0, 1, binary);
    Map<String, Double> errors = all.evaluate("rmse,mae", Double.NaN);
    run.write(
        plot + ".sample",
        all.scores,
        RowEdit.sample((double) samples / (double) all.scores.rows(), seed, true));
    List<String> lines = new ArrayList<>();
    if (binary) {
      Analyzer sample = new Analyzer(run, run.surveyOf(plot + ".sample", List.of()), 0, 1, true);
      ScoreTally tally = all.tally(threshold);
      lines.addAll(tally.lines());
      lines.add("AUC = " + fixed(fullAuc ? all.auc() : -1));
      lines.add("Sample AUC = " + fixed(sample.scores.rows() == 0 ? 1 : sample.auc()));
      run.write(folder + "/roc.txt.sample", sample.tally(threshold).roc(false));
      if (fullAuc) {
        run.write(folder + "/roc.txt", tally.roc(true));
      }
    }
    Map<String, Double> trivial = all.evaluate("rmse,mae", forest.trivialResponse());
    errors.forEach(
        (name, value) -> lines.add(name.toUpperCase(Locale.ROOT) + " = " + fixed(value)));
    lines.add("Trivial response = " + fixed(forest.trivialResponse()));
    trivial.forEach(
        (name, value) ->
            lines.add("Trivial " + name.toUpperCase(Locale.ROOT) + " = " + fixed(value)));
    all.finish(folder, lines);
  }

  static void ofScores(Run run) {
    Flags flags = run.flags();
    boolean named = !flags.text("header-file").isEmpty();
    List<String> names =
        named
            ? run.header().names()
            : List.of(flags.text("score-field"), flags.text("label-field"));
    double threshold = flags.number("threshold");
    int score = column(names, flags, "score-field");
    int label = column(names, flags, "label-field");
    String folder = run.folder("output-dir");
    Analyzer all = new Analyzer(run, run.tableScan("data-file", names), score, label, true);
    double auc = all.auc();
    ScoreTally tally = all.tally(threshold);
    if (tally.rows() < all.scores.fittingRows()) {
      run.console()
          .note(
              "left out "
                  + Numbers.count(all.scores.fittingRows() - tally.rows(), "row")
                  + " with an empty score or label");
    }
    run.write(folder + "/roc.txt", tally.roc(true));
    all.finish(
        folder, Stream.concat(tally.lines().stream(), Stream.of("AUC = " + fixed(auc))).toList());
  }

  private static int column(List<String> names, Flags flags, String flag) {
    int column = Names.finder(names).applyAsInt(flags.text(flag));
    if (column < 0) {
      throw new BadInputException(
          "--"
              + flag
              + " is "
              + Names.quote(flags.text(flag))
              + ", which the header lacks"
              + Names.hint(flags.text(flag), names));
    }
    return column;
  }

  private static int truth(double label) {
    if (!(label >= 0 && label < 2)) {
      throw new BadInputException(
          "the label is " + Numbers.text(label) + ", but a binary one is 0 or 1");
    }
    return (int) label;
  }

  /** Unless {@code constant} is NaN, it takes the place of every score. */
  private Input input(double constant) {
    return run.input(
        scores, new Scored(scoreColumn, labelColumn, binary, constant), Parameters.of(Map.of()));
  }

  private record Scored(int scoreColumn, int labelColumn, boolean binary, double constant)
      implements Chunk.Filler {
    @Override
    public boolean fill(Records record, long number, Row row) {
      if (record.text(scoreColumn).isEmpty() || record.text(labelColumn).isEmpty()) {
        return false;
      }
      double label = HeaderFile.number(record, labelColumn, "label");
      row.label(binary ? truth(label) : label)
          .baseMargin(
              Double.isNaN(constant) ? HeaderFile.number(record, scoreColumn, "score") : constant);
      return true;
    }
  }

  private Map<String, Double> evaluate(String metrics, double constant) {
    try (Input input = input(constant)) {
      return new Evaluator(MARGINS, Map.of("eval_metric", metrics))
          .evaluate(input, NO_FEATURES, run.console()::note)
          .metrics();
    }
  }

  /** 1 if there is only one class. */
  private double auc() {
    double auc = requireNonNull(evaluate("auc", Double.NaN).get("auc"));
    return Double.isNaN(auc) ? 1 : auc;
  }

  private ScoreTally tally(double threshold) {
    try (Input input = input(Double.NaN)) {
      return input.sources().run(new ScoreTally.Count(threshold));
    }
  }

  private void finish(String folder, List<String> lines) {
    run.write(folder + "/error.txt", lines);
    run.console().note("wrote " + folder + "/error.txt: " + String.join("; ", lines));
  }
}
