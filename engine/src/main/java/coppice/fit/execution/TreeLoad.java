package coppice.fit.execution;

/**
 * The size of one round's trees, and the processor time that their parts take. Choices go by these
 * estimates and never by a clock. The constants are fitted to the benchmarks; see docs/clusters.md.
 *
 * @param rows all the training rows
 * @param share the share of them that grows a tree
 * @param binsPerRow the bins of a row that are summed for a tree
 * @param cells those of a node's histogram that are summed
 * @param trees one for each output
 * @param levels the rounds of histograms that the trees need, one after another
 * @param nodes the histograms that one tree needs; as many again follow by subtraction
 * @param tallyBytes the most that one task's metrics take
 * @param sampleShare the expected share of the rows that some tree draws
 * @param sampleBytes the expected size of a compact copy of those; 0 if none can be used
 * @param perPass the rounds that share a sample
 */
public record TreeLoad(
    long rows,
    double share,
    double binsPerRow,
    long cells,
    int trees,
    int levels,
    long nodes,
    long tallyBytes,
    double sampleShare,
    long sampleBytes,
    int perPass) {
  /** To compute a row's gradient, measure it and update its margin. */
  private static final double ROW_SECONDS = 16e-9;

  /** To divide a row between two children, or to take it down a level of a finished tree. */
  private static final double LEVEL_SECONDS = 3e-9;

  /** To gather a bin and add it to a histogram. */
  private static final double BIN_SECONDS = 1.1e-9;

  /** The share of the rows that a level below the root sums. */
  private static final double SUMMED_SHARE = 0.4;

  /** All that the pass of a sampled round does to a row: a part for each tree, and the draw. */
  private static final double PASS_LEVEL_SECONDS = 1.2e-9;

  private static final double DRAW_SECONDS = 7e-9;

  /** To copy a byte into a sample, and thin that. */
  private static final double COPY_SECONDS = 1.6e-9;

  /** To subtract a cell and search it. */
  private static final double SEARCH_SECONDS = 4e-9;

  /** One pass that sums so many values of each row into so many cells, as a linear fit's does. */
  public static TreeLoad ofPass(long rows, double valuesPerRow, long cells, int outputs) {
    return new TreeLoad(rows, 1, valuesPerRow, cells, outputs, 1, 1, 0, 1, 0, 1);
  }

  /** The work on rows if the trees grow among all of them. */
  public double inPlaceSeconds() {
    double others = ROW_SECONDS + (1 - share) * levels * LEVEL_SECONDS;
    return (double) rows * trees * others + growingSeconds();
  }

  /** The work on the drawn rows, wherever they are. */
  public double growingSeconds() {
    double sums = binsPerRow * (1 + SUMMED_SHARE * (levels - 1)) * BIN_SECONDS;
    return (double) rows * share * trees * (levels * LEVEL_SECONDS + sums);
  }

  /** A round's share of the work of making a sample. */
  public double passSeconds() {
    return (double) rows * trees * (DRAW_SECONDS / perPass + levels * PASS_LEVEL_SECONDS)
        + (double) sampleBytes * COPY_SECONDS / perPass;
  }

  public double searchSeconds() {
    return 2 * SEARCH_SECONDS * (double) nodes * trees * (double) cells;
  }

  /** All the work in one JVM, done the cheaper way. */
  public double seconds() {
    double sampled = sampleBytes == 0 ? Double.POSITIVE_INFINITY : passSeconds() + growingSeconds();
    return Math.min(inPlaceSeconds(), sampled) + searchSeconds();
  }
}
