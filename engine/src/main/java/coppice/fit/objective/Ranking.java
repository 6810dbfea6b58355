package coppice.fit.objective;

import coppice.fit.dataset.LabelRange;
import coppice.fit.derive.Kind;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import java.util.List;
import java.util.stream.Stream;

/** The losses that put the rows of each query in order, by {@link LambdaRank}. */
final class Ranking extends Loss {
  private static final long serialVersionUID = 1L;

  private final LambdaRank.Swap swap;

  Ranking(String name, LambdaRank.Swap swap) {
    super(
        name,
        Kind.RANKING,
        Link.IDENTITY,
        swap == LambdaRank.Swap.MAP ? LabelRange.ZERO_OR_ONE : LabelRange.NOT_NEGATIVE,
        swap == LambdaRank.Swap.MAP ? "map@32" : "ndcg@32");
    this.swap = swap;
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Stream.<Parameter<?>>of(
            ParameterTable.LAMBDARANK_PAIR_METHOD,
            ParameterTable.LAMBDARANK_NUM_PAIR_PER_SAMPLE,
            ParameterTable.LAMBDARANK_NORMALIZATION,
            ParameterTable.LAMBDARANK_SCORE_NORMALIZATION,
            ParameterTable.NDCG_EXP_GAIN)
        .filter(own -> swap == LambdaRank.Swap.NDCG || !own.equals(ParameterTable.NDCG_EXP_GAIN))
        .toList();
  }

  @Override
  public LabelRange labels(Parameters parameters) {
    return swap == LambdaRank.Swap.NDCG && parameters.get(ParameterTable.NDCG_EXP_GAIN)
        ? LabelRange.GRADE
        : super.labels(parameters);
  }

  @Override
  public List<String> usualMetrics(int outputs) {
    return List.of(defaultMetric(), "ndcg@10", "map@10");
  }

  /** The queries' weights are divided by their mean. */
  @Override
  public double hessianUnit(TrainingRows rows) {
    return 1;
  }

  /** No constant changes an order. */
  @Override
  double[] bestConstant(TrainingRows rows) {
    return new double[1];
  }

  @Override
  Descent descent(TrainingRows rows, double[] start) {
    return new Descent(LambdaRank.of(swap, rows.parameters(), rows.totals()), Step.damped(1));
  }
}
