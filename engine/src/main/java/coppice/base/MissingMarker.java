package coppice.base;

import java.io.Serializable;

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

  public boolean matches(double value) {
    return Double.isNaN(value) || value == marker || value == asFloat;
  }
}
