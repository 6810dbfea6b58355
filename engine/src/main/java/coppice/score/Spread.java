package coppice.score;

import static java.util.Objects.requireNonNull;

import coppice.model.Coverage;
import coppice.read.decode.UsedFeatures;
import java.util.List;

/** The intervals of a {@link Coverage}, for decoded rows. */
final class Spread {
  private final List<Coverage.Bounds> bounds;
  private final Scorer scorer;
  private final int[] slots;

  /** One thread's arrays: the spread's inputs, and its predictions. */
  record Space(double[] inputs, double[] spreads) {}

  Spread(Coverage coverage, UsedFeatures used) {
    bounds = coverage.bounds();
    scorer = new Scorer(requireNonNull(coverage.spread()));
    slots = coverage.features().stream().mapToInt(used::slot).toArray();
  }

  Space newSpace() {
    return new Space(
        new double[scorer.model().schema().inputs().size()], new double[bounds.size()]);
  }

  /** Fills the space for a row. */
  void predict(double[] decoded, double[] predictions, Space space) {
    for (int i = 0; i < slots.length; i++) {
      space.inputs[i] = decoded[slots[i]];
    }
    System.arraycopy(
        predictions, 0, space.inputs, slots.length, space.inputs.length - slots.length);
    double[] unused = scorer.predict(space.inputs, space.spreads);
  }

  /** Writes each label's lower and upper bound, from a filled space. */
  void write(Space space, double[] predictions, double[] out) {
    for (int k = 0; k < bounds.size(); k++) {
      Coverage.Bounds own = bounds.get(k);
      double prediction = predictions[own.output()];
      out[2 * k] = own.at(own.lower(), prediction, space.spreads[k]);
      out[2 * k + 1] = own.at(own.upper(), prediction, space.spreads[k]);
    }
  }
}
