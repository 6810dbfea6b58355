package coppice.benchmarks;

import java.util.List;
import java.util.function.BiFunction;

/**
 * Workloads that each change one thing about 100,000 dense rows and 50 rounds, to find the settings
 * at which a cost follows the wrong quantity.
 */
final class Sweep {
  private static final int ROWS = 100_000;
  private static final BiFunction<Long, Integer, Rows> DENSE = Workload.dense(DenseRows.WIDTH);

  private Sweep() {}

  static List<Workload> workloads() {
    return List.of(
        of("rows-100k", "", DENSE),
        of("rows-1k", "num_round=500 eta=0.01", 1000, DENSE),
        of("rows-10k", "num_round=200", 10_000, DENSE),
        of("rows-10m", "num_round=10", 10_000_000, DENSE),
        of("width-4", "num_round=200", Workload.dense(4)),
        of("width-3000", "num_round=20", 5000, Workload.dense(3000)),
        of("depth-1", "max_depth=1 num_round=200", DENSE),
        of("depth-3", "max_depth=3", DENSE),
        of("depth-12", "max_depth=12", DENSE),
        of("leaves-31", "max_depth=0 grow_policy=lossguide max_leaves=31", DENSE),
        of("bins-16", "max_bin=16", DENSE),
        of("bins-1024", "max_bin=1024", DENSE),
        classes(3, 50),
        classes(50, 5),
        of("weights", "", SyntheticRows::weighted),
        of("gaps", "", SyntheticRows::mostlyMissing),
        of("monotone", "monotone_constraints=1" + ",0,0,1,-1".repeat(6) + ",0,0,0", DENSE),
        of("subsample-0.1", "subsample=0.1", DENSE),
        of("bytree-0.1", "colsample_bytree=0.1", Workload.dense(200)),
        of("bynode-0.1", "colsample_bynode=0.1", Workload.dense(100)),
        of("logloss", "eval_metric=logloss", DENSE),
        of("absolute", "objective=reg:absoluteerror", SyntheticRows::revenue),
        of("poisson", "objective=count:poisson", SyntheticRows::revenue),
        of("tweedie", "objective=reg:tweedie", SyntheticRows::revenue));
  }

  private static Workload classes(int count, int rounds) {
    return of(
        "classes-" + count,
        "objective=multi:softprob num_class="
            + count
            + " num_round="
            + rounds
            + " lightgbm_eta=0.1 eta="
            + 0.2 * (count - 1) / count,
        (first, rows) -> SyntheticRows.classes(first, rows, count));
  }

  private static Workload of(String name, String settings, BiFunction<Long, Integer, Rows> make) {
    return of(name, settings, ROWS, make);
  }

  private static Workload of(
      String name, String settings, int rows, BiFunction<Long, Integer, Rows> make) {
    return Workload.drawn(name, (Workload.USUAL + "num_round=50 " + settings).strip(), rows, make);
  }
}
