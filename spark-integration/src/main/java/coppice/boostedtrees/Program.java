package coppice.boostedtrees;

import coppice.cli.Backends;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.fit.parameter.Parameters;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Each program, with its flags and their defaults. A default that begins with a slash lies in the
 * work folder.
 */
public enum Program {
  TREE_TRAINER(
      run -> new Trainer(run, false).train(), Trainer.FLAGS + " model-dir=/tree max-depth=5"),
  FOREST_TRAINER(
      run -> new Trainer(run, true).train(),
      Trainer.FLAGS + " model-dir=/forest max-depth=4 num-trees=5 shrinkage=0.8 persist-interval"),
  TREE_ANALYZER(
      run -> Analyzer.ofModel(run, "tree"),
      Analyzer.FLAGS + " model-dir=/tree error-dir=/tree/error"),
  FOREST_ANALYZER(
      run -> Analyzer.ofModel(run, "forest"),
      Analyzer.FLAGS + " model-dir=/forest error-dir=/forest/error"),
  TREE_SCORER(run -> Tools.score(run, "tree"), Tools.SCORER_FLAGS + " model-dir=/tree"),
  FOREST_SCORER(run -> Tools.score(run, "forest"), Tools.SCORER_FLAGS + " model-dir=/forest"),
  CLASSIFICATION_ANALYZER(
      Analyzer::ofScores,
      "header-file= data-file=/scores_labels.txt output-dir=/error score-field=score label-field=label threshold=0.5 num-reducers wait-time-ms"),
  ENCODER(
      Tools::encode,
      "header-file=/header.txt data-file=/split/train_data.txt dicts-dir=/encoding/dicts encoded-data-file=/encoding/encoded_train_data.txt"
          + " generate-dicts=1 encode-data=1 max-num-quantiles=1000 max-num-quantile-samples rng-seed wait-time-ms"),
  WEIGHTER(
      Tools::weigh,
      "header-file=/header.txt data-file=/split/train_data.txt weight-steps-file=/weight_steps.txt weighted-data-header-file=/weighted_data_header.txt weighted-data-file=/weighted_train_data.txt"),
  BINARIZER(Tools::binarize, "data-file=/data.txt binary-data-file=/binary_data.txt threshold=0.5"),
  SPLITTER(
      Tools::split,
      "data-file=/data.txt train-data-file=/split/train_data.txt test-data-file=/split/test_data.txt train-fraction=0.8 rng-seed=42"),
  SAMPLER(
      Tools::sample,
      "data-file=/data.txt sample-data-file=/sample_data.txt sample-fraction=0.01 rng-seed=42");

  @SuppressWarnings("ImmutableEnumChecker") // It holds no state.
  private final Consumer<Run> body;

  /** A flag with no default is accepted and not needed. */
  private final String flags;

  Program(Consumer<Run> body, String flags) {
    this.body = body;
    this.flags = flags;
  }

  /** Each as NAME=DEFAULT, or NAME alone, between spaces. */
  public String flags() {
    return flags;
  }

  public void start(String[] args) {
    Console.exit((out, err) -> run(args, out, err));
  }

  /** Returns the exit status. */
  public int run(String[] args, OutputStream out, PrintStream err) {
    return Console.run(
        out,
        err,
        console -> {
          Flags given = new Flags(flags, args);
          try (Backend backend =
              Backends.of(
                  null,
                  Parameters.of(Map.of()),
                  console::note,
                  Backend.needOf(given.givenValues()))) {
            given.reportIdle(console::note);
            body.accept(new Run(given, backend, console));
          }
        });
  }
}
