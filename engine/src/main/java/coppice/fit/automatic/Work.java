package coppice.fit.automatic;

import coppice.fit.binning.BinScheme;
import coppice.fit.objective.Channels;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;

/** Counts the steps of a round. Budgets are in these, so no processor's speed shapes a model. */
final class Work {
  /** To draw a feature for a node and start its search counts as so many cells. */
  private static final double OF_FEATURE = 16;

  /** A row's gradient and margin, for one output of a vector tree. */
  private static final double OF_OUTPUT = 16;

  private Work() {}

  /**
   * On each level of each tree, a row is moved and has each of its bins added, and each node has
   * each of its cells searched.
   */
  static double ofRound(BinScheme scheme, Parameters settings, long rows, int outputs) {
    int depth = settings.get(ParameterTable.MAX_DEPTH);
    int leaves = settings.get(ParameterTable.MAX_LEAVES);
    int sampled =
        settings
            .find(ParameterTable.SAMPLE_ROWS)
            .filter(most -> most > 0)
            .orElse(Integer.MAX_VALUE);
    double nodes =
        Math.min(
            (double) rows / 4,
            Math.min(
                depth == 0 ? leaves : Math.scalb(1.0, depth),
                leaves == 0 ? (double) rows : leaves));
    double ofLevel = (double) rows + (double) Math.min(rows, sampled) * scheme.binsPerRow();
    double ofTree =
        ofLevel * (depth == 0 ? 10 : depth)
            + nodes * (scheme.cells() + OF_FEATURE * scheme.width());
    Channels channels = Channels.of(settings, outputs);
    return (channels.isVector()
            ? ofTree * channels.projections() + OF_OUTPUT * (double) rows * outputs
            : ofTree * outputs)
        * settings.get(ParameterTable.NUM_PARALLEL_TREE);
  }

  /**
   * How many times fewer steps a round has than it would with a tree for each output, on all the
   * rows.
   */
  static double saving(BinScheme scheme, Parameters settings, long rows, int outputs) {
    return ofRound(
            scheme,
            settings.with(ParameterTable.SAMPLE_ROWS, 0).without(ParameterTable.MULTI_STRATEGY),
            rows,
            outputs)
        / ofRound(scheme, settings, rows, outputs);
  }
}
