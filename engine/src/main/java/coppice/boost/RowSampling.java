package coppice.boost;

import coppice.base.Draw;
import coppice.base.Hash;
import coppice.histogram.Magnitudes;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.state.Change;
import coppice.state.GradientChanges;
import java.util.List;

/** Which rows grow a tree. */
record RowSampling(double share, boolean byGradient, long seed) {

  static RowSampling of(Parameters parameters) {
    double share = parameters.get(ParameterTable.SUBSAMPLE);
    return new RowSampling(
        share,
        share < 1 && parameters.get(ParameterTable.SAMPLING_METHOD).equals("gradient_based"),
        Draw.ROWS.seed(parameters.get(ParameterTable.SEED)));
  }

  Change plant(int round, int wave) {
    return new GradientChanges.Plant(share, Hash.of(seed, round, wave));
  }

  Change prioritize(List<Magnitudes> priorities) {
    return new GradientChanges.Prioritize(
        priorities.stream().mapToDouble(this::certainPriority).toArray());
  }

  /** The priority from which rows are always drawn, if the chances are to add up to the share. */
  private double certainPriority(Magnitudes priorities) {
    double wanted = share * (double) priorities.count();
    double low = 0x1p-130;
    double high = 0x1p170;
    for (int step = 0; step < 20; step++) {
      double middle = Math.sqrt(low * high);
      if (priorities.sum(priority -> Math.min(1, priority / middle)) > wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
