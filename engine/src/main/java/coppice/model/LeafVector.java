package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a leaf of a vector tree adds to each output, eta included. Immutable. */
public final class LeafVector implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] values;

  /** Takes -0 for 0, as the model file does. */
  @Internal
  public LeafVector(double[] values) {
    this.values = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        throw new BadInputException("a leaf's value is " + values[k]);
      }
      this.values[k] = values[k] + 0.0;
    }
  }

  /** The number of outputs. */
  public int size() {
    return values.length;
  }

  /** The value for an output. */
  public double get(int output) {
    return values[output];
  }

  /** The values by output. */
  public List<Double> toList() {
    return Arrays.stream(values).boxed().toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LeafVector vector && Arrays.equals(values, vector.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
