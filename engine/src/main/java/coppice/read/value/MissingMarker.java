package coppice.read.value;

import java.io.Serializable;
import java.util.stream.DoubleStream;

/** The rule for which numbers are missing: NaN, the marker, and the marker as a float. */
public final class MissingMarker implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double marker;
  private final double asFloat;

  public MissingMarker(double marker) {
    this.marker = marker;
    float rounded = (float) marker;
    this.asFloat = Float.isFinite(rounded) && rounded != 0 ? rounded : marker;
  }

  /** The numbers beside NaN that match. */
  public double[] values() {
    return DoubleStream.of(marker, asFloat)
        .filter(value -> !Double.isNaN(value))
        .distinct()
        .toArray();
  }

  public boolean matches(double value) {
    return Double.isNaN(value) || value == marker || value == asFloat;
  }
}
