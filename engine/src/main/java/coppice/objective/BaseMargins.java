package coppice.objective;

import coppice.dataset.Block;
import coppice.dataset.Shard;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.math.ExactSum;
import coppice.math.PortableMath;
import coppice.math.ValueBuckets;
import coppice.model.Link;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.value.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The margins before the first tree. */
public final class BaseMargins {
  private static final int QUANTILE_BUCKETS = 1 << 16;

  private BaseMargins() {}

  /**
   * From base_score if it is given, else the best constant or one Newton step toward it, as in
   * XGBoost.
   */
  public static double[] of(
      Partitions<Shard> shards, Target target, Parameters parameters, LabelTotals totals) {
    Loss loss = target.loss();
    Optional<Double> given = parameters.find(ParameterTable.BASE_SCORE);
    if (given.isPresent()) {
      double[] margins = new double[target.outputs()];
      Arrays.fill(margins, fromScore(loss, given.get()));
      return margins;
    }
    Objective objective = Objective.of(target, parameters, totals);
    return switch (loss) {
      case SQUARED_ERROR -> new double[] {totals.meanLabel()};
      case GAMMA, TWEEDIE, POISSON ->
          new double[] {PortableMath.log(Math.max(totals.meanLabel(), 1e-16))};
      case REG_LOGISTIC, LOGISTIC, LOGIT_RAW ->
          objective.classFactor(0) == 1 && objective.classFactor(1) == 1
              ? new double[] {logit(Math.max(1e-6, Math.min(1 - 1e-6, totals.meanLabel())))}
              : new double[] {newtonStep(shards, objective)};
      case SQUARED_LOG_ERROR -> new double[] {newtonStep(shards, objective)};
      case HINGE -> new double[] {Link.STEP.apply(newtonStep(shards, objective))};
      case PSEUDO_HUBER -> {
        // Far from 0 the hessians vanish, and the step leaps past every label.
        double step = newtonStep(shards, objective);
        yield step >= totals.min() && step <= totals.max()
            ? new double[] {step}
            : quantiles(shards, totals, 0.5);
      }
      case ABSOLUTE_ERROR -> quantiles(shards, totals, 0.5);
      case QUANTILE -> quantiles(shards, totals, target.quantiles());
      case SOFTMAX, SOFTPROB -> centredLogShares(totals.classWeights(), objective);
      case RANK_PAIRWISE, RANK_NDCG, RANK_MAP, COX -> new double[] {0};
      case AFT -> new double[] {PortableMath.log(AftTimes.DEFAULT_START)};
    };
  }

  private static double fromScore(Loss loss, double score) {
    Link link = loss.link();
    if ((link == Link.LOGISTIC && !(score > 0 && score < 1))
        || (link == Link.EXP && !(score > 0))) {
      throw new BadInputException(
          "base_score is "
              + Numbers.text(score)
              + " but for "
              + loss.objective()
              + " must be "
              + (link == Link.EXP ? "above 0" : "in (0, 1)"));
    }
    return link == Link.LOGISTIC
        ? logit(score)
        : link == Link.EXP ? PortableMath.log(score) : score;
  }

  private static double logit(double p) {
    return PortableMath.log(p / (1 - p));
  }

  private static double[] centredLogShares(double[] weights, Objective objective) {
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      weights[k] *= objective.classFactor(k);
      total += weights[k];
    }
    double[] margins = new double[weights.length];
    double mean = 0;
    for (int k = 0; k < weights.length; k++) {
      margins[k] = PortableMath.log(weights[k] / total + 1e-6);
      mean += margins[k] / weights.length;
    }
    for (int k = 0; k < weights.length; k++) {
      margins[k] -= mean;
    }
    return margins;
  }

  private static double newtonStep(Partitions<Shard> shards, Objective objective) {
    ExactSum[] sums = shards.run(new SumsAtZero(objective));
    return sums[1].value() > 0 ? -sums[0].value() / sums[1].value() : 0;
  }

  /** For each alpha, the least label with that share of the weight at or below it. */
  private static double[] quantiles(
      Partitions<Shard> shards, LabelTotals totals, double... alphas) {
    List<ValueBuckets.Bucket> buckets = shards.run(new LabelSketch(totals.weightScale())).sorted();
    long total = buckets.stream().mapToLong(ValueBuckets.Bucket::first).sum();
    double[] quantiles = new double[alphas.length];
    long below = 0;
    int b = 0;
    for (int k = 0; k < alphas.length; k++) {
      while (b + 1 < buckets.size()
          && (double) (below + buckets.get(b).first()) < alphas[k] * (double) total) {
        below += buckets.get(b++).first();
      }
      quantiles[k] = buckets.get(b).min();
    }
    return quantiles;
  }

  /** The sums of the gradients and of the hessians at margin 0. */
  private record SumsAtZero(Objective objective) implements Task<Shard, ExactSum[]> {
    @Override
    public String name() {
      return "base score";
    }

    @Override
    public ExactSum[] run(Shard shard, TaskEnvironment environment) {
      ExactSum[] sums = {new ExactSum(), new ExactSum()};
      for (Block block : shard.training()) {
        float[][] pairs = new float[1][2 * block.rows()];
        objective.compute(
            block,
            new double[1][block.rows()],
            new Objective.Round(0, new ResidualScale[0]),
            pairs);
        for (int i = 0; i < pairs[0].length; i++) {
          sums[i & 1].add(pairs[0][i]);
        }
      }
      return sums;
    }

    @Override
    public ExactSum[] merge(ExactSum[] a, ExactSum[] b) {
      a[0].add(b[0]);
      a[1].add(b[1]);
      return a;
    }

    @Override
    public long resultBytes() {
      return 1200;
    }
  }

  private record LabelSketch(double weightScale) implements Task<Shard, ValueBuckets> {
    @Override
    public String name() {
      return "base score";
    }

    @Override
    public ValueBuckets run(Shard shard, TaskEnvironment environment) {
      ValueBuckets buckets = new ValueBuckets(QUANTILE_BUCKETS);
      for (Block block : shard.training()) {
        for (int row = 0; row < block.rows(); row++) {
          buckets.add(block.labels()[row], Math.round(block.weight(row) * weightScale), 0);
        }
      }
      return buckets;
    }

    @Override
    public ValueBuckets merge(ValueBuckets a, ValueBuckets b) {
      a.add(b);
      return a;
    }

    @Override
    public long resultBytes() {
      return 32L * QUANTILE_BUCKETS;
    }
  }
}
