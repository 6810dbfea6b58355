package coppice.boost;

import coppice.binning.BinScheme;
import coppice.execution.TreeLoad;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.shardstate.SamplePass;
import java.util.Locale;
import java.util.Optional;

/** What a round of a problem costs on so many rows, and what sampling them would save. */
record RoundCost(Problem problem, long rows) {
  /** A larger sample gains little: this one's loss is usually within 0.5% of that with all rows. */
  static final int ENOUGH_ROWS = 500_000;

  /** The automatic mode samples if that makes a round this many times as fast. */
  private static final double WORTH_SAMPLING = 1.5;

  /** A fit with explicit settings gets a note if sampling would make it this many times as fast. */
  private static final double WORTH_TELLING = 2.5;

  TreeLoad load(Parameters parameters) {
    int outputs = problem.target().outputs();
    if (problem.layout().isPresent()) {
      return problem.layout().get().pass(rows, outputs);
    }
    BinScheme scheme = problem.scheme();
    RowSampling sampling = RowSampling.of(parameters, rows);
    int depth = orNoLimit(parameters.get(ParameterTable.MAX_DEPTH));
    double leaves =
        Math.min(
            Math.min(orNoLimit(parameters.get(ParameterTable.MAX_LEAVES)), Math.scalb(1.0, depth)),
            Math.max(2, (double) sampling.wanted() / 4));
    int balanced = Math.getExponent(Math.nextDown(leaves)) + 1;
    boolean bestFirst = parameters.get(ParameterTable.GROW_POLICY).equals("lossguide");
    double features = parameters.get(ParameterTable.COLSAMPLE_BYTREE);
    double union = sampling.unionShare(outputs);
    double rowBytes = scheme.bytesPerRow() + (double) SamplePass.rowBytes(outputs);
    boolean copies = sampling.fitsACopy(outputs) && !problem.method().needsSquares();
    return new TreeLoad(
        rows,
        sampling.share(),
        scheme.binsPerRow() * features,
        (long) Math.ceil(scheme.cells() * features),
        outputs,
        Math.max(1, Math.min(depth, bestFirst ? 2 * balanced : balanced)),
        (long) Math.ceil(leaves / 2),
        2 * problem.metrics().tallyBytes(),
        union,
        copies ? (long) Math.ceil(union * (double) rows * rowBytes) : 0);
  }

  private static int orNoLimit(int limit) {
    return limit == 0 ? Integer.MAX_VALUE : limit;
  }

  /** How many times as fast a round is with these parameters' sample_rows as without. */
  double speedUp(Parameters parameters) {
    return load(parameters.with(ParameterTable.SAMPLE_ROWS, 0)).seconds()
        / load(parameters).seconds();
  }

  /** The parameters with a sample of enough rows, if they leave that open and it saves so much. */
  private Optional<Parameters> sampled(Parameters given, double leastSpeedUp) {
    boolean open =
        !given.isGiven(ParameterTable.SAMPLE_ROWS)
            && problem.layout().isEmpty()
            && !problem.method().imitates();
    return Optional.of(RowSampling.withMethod(given.with(ParameterTable.SAMPLE_ROWS, ENOUGH_ROWS)))
        .filter(sampled -> open && speedUp(sampled) >= leastSpeedUp);
  }

  /** The automatic mode's choice, unless the user has said which rows to use. */
  Parameters withAutomaticSample(Parameters given) {
    return given.isGiven(ParameterTable.SUBSAMPLE)
        ? given
        : sampled(given, WORTH_SAMPLING).orElse(given);
  }

  /** For a fit with explicit settings. */
  Optional<String> advice(Parameters given) {
    return sampled(given, WORTH_TELLING)
        .map(
            sampled ->
                String.format(
                    Locale.ROOT,
                    "sample_rows %d would make a round about %.0f times as fast, usually at a loss within 0.5%%; sample_rows 0 keeps all rows with no such note",
                    ENOUGH_ROWS,
                    speedUp(sampled)));
  }
}
