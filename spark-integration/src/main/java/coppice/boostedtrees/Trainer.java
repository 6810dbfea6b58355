package coppice.boostedtrees;

import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.formula.Design;
import coppice.fit.learner.Learner;
import coppice.fit.objective.Residual;
import coppice.fit.parameter.Domain;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.problem.FrontEnd;
import coppice.fit.problem.ImpurityBoosting;
import coppice.fit.tree.Impurity;
import coppice.fit.tree.ImpurityRule;
import coppice.local.edit.Dictionaries;
import coppice.local.file.Chunk;
import coppice.local.file.TableScan;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.training.TrainingOptions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The two trainers, as settings of the one grower. */
final class Trainer {
  static final String FLAGS =
      "header-file=/header.txt data-file=/split/train_data.txt loss-function=square min-gain-fraction=0.01 min-local-gain-fraction=1 min-count=2 min-weight=2"
          + " feature-weights-file= use-sample-weights=0 use-encoded-data=0 encoded-data-file=/encoding/encoded_train_data.txt dicts-dir=/encoding/dicts save-encoded-data=0"
          + " max-num-quantiles=1000 use-global-quantiles=1 histograms-method=array-aggregate fast-tree=1 batch-size=16"
          + " max-num-quantile-samples rng-seed use-cache num-reducers-per-node max-num-reducers wait-time-ms min-distributed-samples";

  /** What a gain must have on top of its share of an error. */
  private static final double SLACK = 1e-7;

  /** A node finds its own quantiles among this many times as many global ones. */
  private static final int FINER = 16;

  private final Run run;
  private final Flags flags;
  private final boolean forest;
  private final HeaderFile header;
  private final boolean weighted;
  private final int[] columns;

  Trainer(Run run, boolean forest) {
    this.run = run;
    this.forest = forest;
    flags = run.flags();
    header = run.header();
    weighted = flags.isOn("use-sample-weights");
    columns = header.features(weighted);
  }

  void train() {
    Learner learner =
        new Learner(
            header.header(columns),
            TrainingOptions.of(parameters()).withListener(run.console()),
            new FrontEnd(Design.PLAIN, false, method(), List.of()));
    String folder = run.folder("model-dir");
    boolean encoded = flags.isOn("use-encoded-data");
    TableScan tableScan =
        run.tableScan(encoded ? "encoded-data-file" : "data-file", header.names());
    if (!encoded && flags.isOn("save-encoded-data")) {
      Tools.encode(run, header, tableScan, true, true);
    }
    try (Input input =
        run.input(
            tableScan,
            filler(header, columns, encoded ? Tools.dictionaries(run, header) : null, weighted),
            learner.parameters())) {
      Model model = learner.fit(input, run.backend().storage()).model();
      new ModelFolder(model, header, columns, SplitCategories.of(input, model))
          .write(folder, forest, run);
    }
    run.console().note("wrote " + folder);
  }

  private static Chunk.Filler filler(
      HeaderFile header, int[] columns, @Nullable Dictionaries dictionaries, boolean weighted) {
    return (record, number, row) -> {
      header
          .fill(record, columns, dictionaries, row)
          .label(HeaderFile.label(record))
          .weight(weighted ? HeaderFile.number(record, record.size() - 1, "weight") : 1);
      return true;
    };
  }

  private Map<String, Object> parameters() {
    int depth = flags.get("max-depth", Domain.whole(0, 62));
    int bins =
        (int)
            Math.min(
                ParameterTable.MOST_BINS,
                2 + (long) quantiles() * (flags.isOn("use-global-quantiles") ? 1 : FINER));
    String method = flags.text("histograms-method");
    Map<String, Object> parameters =
        new HashMap<>(
            Map.of(
                "num_round",
                forest ? flags.get("num-trees", Domain.whole(1, 1_000_000)) : 1,
                "max_depth",
                depth,
                "max_leaves",
                depth == 0 ? 1 : 0,
                "max_bin",
                bins,
                "min_cat_count",
                1,
                "merge",
                method.equals("array-aggregate")
                    ? "auto"
                    : method.equals("map-reduce") ? "slice" : "tree"));
    if (flags.isGiven("batch-size") || flags.isGiven("fast-tree")) {
      // Half of the memory is for a job's histograms, of 16 bytes a bin.
      double bytes =
          32.0
              * (flags.isOn("fast-tree") ? flags.get("batch-size", Domain.atLeast(1)) : 1)
              * bins
              * Math.max(1, columns.length);
      parameters.put(
          "max_histogram_mb",
          Math.min(bytes, (double) Runtime.getRuntime().maxMemory() / 8) / (1 << 20));
    }
    return parameters;
  }

  private int quantiles() {
    return flags.get("max-num-quantiles", Domain.atLeast(1));
  }

  private ImpurityBoosting method() {
    ImpurityRule rule =
        new ImpurityRule(
            flags.get("loss-function", Domain.choice("square", "entropy")).equals("entropy")
                ? Impurity.ENTROPY
                : Impurity.VARIANCE,
            new ImpurityRule.LeastSizes(
                1,
                0,
                flags.get("min-count", Domain.atLeast(0)),
                flags.get("min-weight", Domain.notNegative())),
            new ImpurityRule.LeastGain(
                0,
                flags.get("min-gain-fraction", Domain.notNegative()),
                flags.get("min-local-gain-fraction", Domain.notNegative()),
                SLACK),
            featureWeights(),
            flags.isOn("use-global-quantiles") ? 0 : quantiles());
    double shrinkage = forest ? flags.get("shrinkage", Domain.positive()) : 1;
    return new ImpurityBoosting(Residual.PLAIN, rule, shrinkage, shrinkage, 0);
  }

  /** The file need not have a line for the column of sample weights. */
  private double[] featureWeights() {
    if (flags.text("feature-weights-file").isEmpty()) {
      return new double[0];
    }
    double[] weights =
        run.lines("feature-weights-file").stream()
            .map(String::strip)
            .mapToDouble(Numbers::parse)
            .toArray();
    int lines = header.names().size();
    if (weights.length > lines
        || weights.length < lines - (weighted ? 1 : 0)
        || Arrays.stream(weights)
            .skip(1)
            .anyMatch(weight -> !(weight >= 0 && Double.isFinite(weight)))) {
      throw new BadInputException(
          flags.text("feature-weights-file")
              + " must have a number >= 0 for each of the header's "
              + lines
              + " lines");
    }
    return Arrays.stream(columns).mapToDouble(column -> weights[column]).toArray();
  }
}
