package coppice.fit.problem;

import coppice.fit.binning.BinScheme;
import coppice.fit.execution.Lockstep;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.TreeLoad;
import coppice.fit.objective.Channels;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.sample.SamplePass;
import java.util.Locale;
import java.util.Optional;

/** What a round of a problem costs on so many rows, and what sampling them would save. */
public record RoundCost(Problem problem, long rows) {

  /** A fit with explicit settings gets a note if sampling would make it this many times as fast. */
  private static final double WORTH_TELLING = 2.5;

  /** A row's margin, gradients and node, for one output. */
  private static final double STATE_BYTES = 20;

  public TreeLoad load(Parameters parameters) {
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
    Channels channels = Channels.of(parameters, outputs);
    // A vector tree has the margins and gradients of all outputs, but the histograms of a few.
    double features =
        parameters.get(ParameterTable.COLSAMPLE_BYTREE)
            * (channels.measured() - channels.firstSearched())
            / outputs;
    double union = sampling.unionShare(channels.trees());
    double rowBytes = scheme.bytesPerRow() + (double) SamplePass.rowBytes(channels.count());
    boolean copies = sampling.fitsACopy(channels.trees()) && !problem.method().needsSquares();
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
        copies ? (long) Math.ceil(union * (double) rows * rowBytes) : 0,
        sampling.roundsPerPass(parameters, problem));
  }

  private static int orNoLimit(int limit) {
    return limit == 0 ? Integer.MAX_VALUE : limit;
  }

  /**
   * Among other fits, waits until so many folds have room beside the shards and on the driver. In
   * one JVM fits run in turn anyway.
   */
  public void waitForRoom(Parameters parameters, Partitions<?> shards, int folds) {
    if (!shards.isSingleAndLocal()) {
      Lockstep.admit(folds * shareOfMemory(parameters, shards));
    }
  }

  private double shareOfMemory(Parameters parameters, Partitions<?> shards) {
    TreeLoad load = load(parameters);
    double onDriver =
        8.0 * (double) load.cells() * (double) load.nodes() * load.trees()
            + 2.0 * (double) load.sampleBytes();
    return AveragedFits.of(parameters).size()
        * Math.max(
            STATE_BYTES * (double) rows * load.trees() / (double) shards.roomForState(),
            onDriver / (double) shards.memory().driver());
  }

  /** For a fit with explicit settings that leave sample_rows open. */
  public Optional<String> advice(Parameters given) {
    if (given.isGiven(ParameterTable.SAMPLE_ROWS)
        || problem.layout().isPresent()
        || problem.method().imitates()) {
      return Optional.empty();
    }
    Parameters sampled =
        RowSampling.withMethod(given.with(ParameterTable.SAMPLE_ROWS, ParameterTable.ENOUGH_ROWS));
    double speedUp =
        load(sampled.with(ParameterTable.SAMPLE_ROWS, 0)).seconds() / load(sampled).seconds();
    return Optional.of(
            String.format(
                Locale.ROOT,
                "sample_rows %d would make a round about %.0f times as fast, usually at a loss within 0.5%%; sample_rows 0 keeps all rows with no such note",
                ParameterTable.ENOUGH_ROWS,
                speedUp))
        .filter(line -> speedUp >= WORTH_TELLING);
  }
}
