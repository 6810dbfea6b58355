package coppice.fit.calibration;

import static java.util.Objects.requireNonNull;

import coppice.base.math.ValueBuckets;
import coppice.base.math.ValueBuckets.Bucket;
import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.Fold;
import coppice.fit.dataset.RowScores;
import coppice.fit.dataset.Shard;
import coppice.fit.evaluation.ScoredRows;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.model.Coverage;
import coppice.model.Link;
import coppice.model.Model;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sizes a model's intervals or sets on rows that it has not seen (split conformal prediction).
 *
 * <p>Each row gets a score: its residual in spreads, or the probability of its class. A new row is
 * as likely to fall into any of the n + 1 gaps between n such scores as into another, so the
 * interval takes the middle share of those gaps, and the set the highest. Rows count by their
 * weights.
 */
public final class Conformal {
  private static final int BUCKETS = 1 << 16;

  /** A bound is moved out by this share, so that rounding excludes no row with the same score. */
  private static final double SLACK = 1e-9;

  private Conformal() {}

  /** The fewest rows that can size intervals of this level. */
  public static long leastRows(double level) {
    return (long) Math.ceil(2 / (1 - level) - 1 - SLACK);
  }

  /**
   * The model with its coverage sized on the rows that a fold holds out. The {@code rows} have its
   * scores.
   */
  public static Model size(Model model, Link link, ScoredRows rows, Fold fold) {
    Coverage draft = requireNonNull(model.coverage());
    double level = draft.level();
    ValueBuckets[] sketches =
        rows.shards()
            .run(
                new Scores(
                    fold,
                    link,
                    model.outputs(),
                    draft.bounds(),
                    RowScores.of(model).spreadColumn(0),
                    rows.weightScale()));
    List<Ranked> scores = Stream.of(sketches).map(own -> new Ranked(own.sorted())).toList();
    long fewest = scores.stream().mapToLong(Ranked::rows).min().orElseThrow();
    if (fewest < leastRows(level)) {
      throw tooFew(level, fewest);
    }
    List<Coverage.Bounds> bounds = new ArrayList<>();
    for (Coverage.Bounds own : draft.bounds()) {
      Ranked ranked = scores.get(bounds.size());
      long gaps = gaps(level, ranked.rows());
      long first = (ranked.rows() + 1 - gaps) / 2;
      double lower = ranked.at(first).min();
      double upper = ranked.at(first + gaps).max();
      bounds.add(
          new Coverage.Bounds(
              own.output(),
              lower - SLACK * Math.abs(lower),
              upper + SLACK * Math.abs(upper),
              own.least(),
              own.most()));
    }
    double least = bounds.isEmpty() ? scores.get(0).at(fewest + 1 - gaps(level, fewest)).min() : 0;
    return model.withCoverage(
        new Coverage(level, fewest, least, bounds, draft.spread(), draft.features()));
  }

  public static BadInputException tooFew(double level, long rows) {
    return new BadInputException(
        "coverage "
            + Numbers.text(level)
            + " takes at least "
            + Numbers.count(leastRows(level), "row")
            + " that are kept apart, and the table can spare only "
            + rows
            + "; lower it, or give more rows");
  }

  private static long gaps(double level, long rows) {
    return (long) Math.ceil(level * (double) (rows + 1) - SLACK);
  }

  /** Ascending buckets, whose first sums are weights and whose second count rows. */
  private record Ranked(List<Bucket> buckets) {
    long rows() {
      return buckets.stream().mapToLong(Bucket::second).sum();
    }

    /** The bucket of the row with this rank from 1, if all had the mean weight. */
    Bucket at(long rank) {
      double rest =
          ((double) rank - 1e-6)
              / (double) rows()
              * (double) buckets.stream().mapToLong(Bucket::first).sum();
      for (Bucket bucket : buckets) {
        rest -= (double) bucket.first();
        if (rest <= 0) {
          return bucket;
        }
      }
      return buckets.get(buckets.size() - 1);
    }
  }

  private record Scores(
      Fold fold,
      Link link,
      int outputs,
      List<Coverage.Bounds> bounds,
      int firstSpread,
      double weightScale)
      implements Task<Shard, ValueBuckets[]> {
    @Override
    public String name() {
      return "conformal scores";
    }

    @Override
    public ValueBuckets[] run(Shard shard, TaskEnvironment environment) {
      ValueBuckets[] sketches =
          Stream.generate(() -> new ValueBuckets(BUCKETS))
              .limit(Math.max(1, bounds.size()))
              .toArray(ValueBuckets[]::new);
      double[] predictions = new double[outputs];
      for (Block block : fold.apply(shard).validation()) {
        for (int row = 0; row < block.rows(); row++) {
          System.arraycopy(
              block.baseMargins(),
              row * (block.baseMargins().length / block.rows()),
              predictions,
              0,
              outputs);
          link.apply(predictions, 0, outputs);
          for (int k = 0; k < sketches.length && block.weight(row) > 0; k++) {
            double label = block.labelsOf(k)[row];
            if (!Double.isNaN(label)) {
              double score =
                  bounds.isEmpty()
                      ? probability(predictions, (int) Math.rint(label))
                      : (label - predictions[bounds.get(k).output()])
                          / block.offset(row, firstSpread + k);
              sketches[k].add(score, Math.round(block.weight(row) * weightScale), 1);
            }
          }
        }
      }
      return sketches;
    }

    private static double probability(double[] predictions, int label) {
      return predictions.length > 1
          ? predictions[label]
          : label == 1 ? predictions[0] : 1 - predictions[0];
    }

    @Override
    public ValueBuckets[] merge(ValueBuckets[] a, ValueBuckets[] b) {
      return ValueBuckets.merge(a, b);
    }

    @Override
    public long resultBytes() {
      return ValueBuckets.bytes(BUCKETS) * Math.max(1, bounds.size());
    }
  }
}
