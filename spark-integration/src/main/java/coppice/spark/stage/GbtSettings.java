package coppice.spark.stage;

import coppice.fit.objective.Residual;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.problem.ImpurityBoosting;
import coppice.fit.tree.ImpurityRule;
import coppice.read.value.Numbers;
import coppice.training.TrainingOptions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** MLlib's Params as settings of the one grower. */
record GbtSettings(Settings settings) {
  ImpurityBoosting method() {
    Residual residual =
        switch (lossType()) {
          case "logistic" -> Residual.LOGISTIC;
          case "squared" -> Residual.DOUBLED;
          default -> Residual.SIGN;
        };
    double scale = residual == Residual.LOGISTIC ? 2 : 1;
    return new ImpurityBoosting(
        residual,
        ImpurityRule.ofMllib(
            settings.get(GbtTable.MIN_INSTANCES_PER_NODE),
            settings.get(GbtTable.MIN_WEIGHT_FRACTION_PER_NODE),
            settings.get(GbtTable.MIN_INFO_GAIN)),
        scale,
        scale * settings.get(GbtTable.STEP_SIZE),
        settings.get(GbtTable.VALIDATION_TOL));
  }

  private String lossType() {
    return settings.get(GbtTable.REGRESSOR_LOSS_TYPE).toLowerCase(Locale.ROOT);
  }

  TrainingOptions options(int features) {
    int depth = settings.get(GbtTable.MAX_DEPTH);
    Map<String, Object> parameters =
        new HashMap<>(
            Map.of(
                "num_round",
                settings.get(GbtTable.MAX_ITER),
                "eta",
                settings.get(GbtTable.STEP_SIZE),
                "max_depth",
                depth,
                "max_leaves",
                depth == 0 ? 1 : 0,
                "max_bin",
                Math.min(ParameterTable.MOST_BINS - 1, settings.get(GbtTable.MAX_BINS)) + 1,
                "min_cat_count",
                1,
                "subsample",
                settings.get(GbtTable.SUBSAMPLING_RATE),
                "colsample_bynode",
                Math.min(1, subsetSize(features) / Math.max(1, features)),
                "seed",
                settings.get(GbtTable.SEED),
                "early_stopping_rounds",
                settings.text(StageTable.VALIDATION_INDICATOR_COL).isPresent() ? 1 : 0));
    if (settings.isSet(GbtTable.MAX_MEMORY_IN_MB.camelName())) {
      parameters.put("max_histogram_mb", Math.max(0.001, settings.get(GbtTable.MAX_MEMORY_IN_MB)));
    }
    return TrainingOptions.of(parameters).withMetric(GbtLoss.named(lossType()));
  }

  private double subsetSize(int features) {
    String strategy = settings.get(GbtTable.FEATURE_SUBSET_STRATEGY).toLowerCase(Locale.ROOT);
    return Math.max(
        1,
        Math.ceil(
            switch (strategy) {
              case "auto", "all" -> features;
              case "onethird" -> features / 3.0;
              case "sqrt" -> Math.sqrt(features);
              case "log2" -> 32 - Integer.numberOfLeadingZeros(features - 1);
              default -> Numbers.parse(strategy) * (strategy.matches("\\d+") ? 1 : features);
            }));
  }
}
