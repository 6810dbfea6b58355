package coppice.fit.problem;

import coppice.base.math.Hash;
import coppice.base.math.RandomStream;
import coppice.fit.objective.Channels;
import coppice.fit.objective.OwnLoss;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.sample.Lots;

/**
 * How many rows grow a tree, and how they are drawn.
 *
 * @param rows all the training rows
 * @param sharesLots see {@link Lots}
 */
public record RowSampling(
    long rows, double share, boolean byGradient, boolean sharesLots, long seed) {

  /** See {@link #dampingRows}. */
  private static final int SMALL_SAMPLE = 100_000;

  private static final double DAMPING_ROWS = 100;

  public static RowSampling of(Parameters parameters, long rows) {
    int most = parameters.find(ParameterTable.SAMPLE_ROWS).orElse(0);
    double share =
        Math.min(parameters.get(ParameterTable.SUBSAMPLE), most == 0 ? 1 : most / (double) rows);
    return new RowSampling(
        rows,
        share,
        share < 1 && parameters.get(ParameterTable.SAMPLING_METHOD).equals("gradient_based"),
        most > 0,
        RandomStream.ROWS.seed(parameters.get(ParameterTable.SEED)));
  }

  /** Whether the parameters ask for a sample of some table. */
  public static boolean isAsked(Parameters parameters) {
    return parameters.get(ParameterTable.SUBSAMPLE) < 1
        || parameters.find(ParameterTable.SAMPLE_ROWS).orElse(0) > 0;
  }

  /** A count of rows is drawn by gradient, unless the user says otherwise. */
  public static Parameters withMethod(Parameters parameters) {
    return parameters.find(ParameterTable.SAMPLE_ROWS).orElse(0) > 0
            && !parameters.isGiven(ParameterTable.SAMPLING_METHOD)
        ? parameters.with(ParameterTable.SAMPLING_METHOD, "gradient_based")
        : parameters;
  }

  /** As trees_per_pass says, if a row's gradient and a leaf's value need only the drawn rows. */
  public int roundsPerPass(Parameters parameters, Problem problem) {

    boolean suits =
        fitsACopy(Channels.of(parameters, problem.target().outputs()).trees())
            && Dart.of(parameters).isEmpty()
            && problem.renewed().isEmpty()
            && problem.custom().map(OwnLoss::growsOnASample).orElse(true)
            && problem.target().loss().growsOnASample();
    return suits ? parameters.get(ParameterTable.TREES_PER_PASS) : 1;
  }

  public boolean takesAll() {
    return share == 1;
  }

  /**
   * The drawn rows by which a leaf is damped, beside lambda. Drawn by gradient, one row may stand
   * for hundreds, so lambda no longer holds a leaf of a few such rows back, and their noise piles
   * up.
   */
  double dampingRows() {
    return byGradient && wanted() < SMALL_SAMPLE ? DAMPING_ROWS * (1 - share) : 0;
  }

  public long wanted() {
    return Math.max(1, Math.round(share * (double) rows));
  }

  /** About the share of the rows that some output draws; by gradient, each draws others. */
  double unionShare(int outputs) {
    return Math.min(1, byGradient ? share * (outputs + 1) / 2 : share);
  }

  /** Whether one compact copy can hold the rows of all outputs. */
  public boolean fitsACopy(int outputs) {
    return !takesAll() && (outputs == 1 || sharesLots);
  }

  public Lots lots(int round, int wave) {
    return new Lots(Hash.of(seed, round, wave), sharesLots);
  }
}
