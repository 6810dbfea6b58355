package coppice.boost;

import coppice.binning.RowSample.Sampled;
import coppice.objective.LabelTotals;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Notices a table whose rows were copied, as by oversampling or a join. Random folds part the
 * copies of a row, so a fit is then measured on rows that it has seen.
 *
 * <p>Rows of a few categories repeat by chance, and new rows will repeat them too. So repeats count
 * only if some feature nearly tells the rows apart.
 */
final class CopiedRows {
  /** Fewer sampled rows say too little about their features. */
  private static final int LEAST_ROWS = 30;

  private static final double LEAST_REPEATED = 0.1;
  private static final double LEAST_DISTINCT = 0.75;

  private CopiedRows() {}

  /** Empty too for rows in queries, whose folds keep a query whole. */
  static Optional<String> warning(List<Sampled> sample, LabelTotals training) {
    long repeated = sample.stream().filter(Sampled::repeated).count();
    if (training.groups() > 0
        || sample.size() < LEAST_ROWS
        || repeated < LEAST_REPEATED * sample.size()
        || IntStream.range(0, sample.get(0).values().length)
            .noneMatch(f -> tellsApart(sample, f))) {
      return Optional.empty();
    }
    return Optional.of(
        repeated
            + " of "
            + sample.size()
            + " sampled rows occur more than once; if those are copies, held-out rows have been seen in training and their figures are too good, so keep one of each and give it a weight");
  }

  private static boolean tellsApart(List<Sampled> sample, int feature) {
    return sample.stream().mapToDouble(row -> row.values()[feature]).distinct().count()
        >= LEAST_DISTINCT * sample.size();
  }
}
