package coppice.fit.problem;

import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.read.value.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The unit of a hessian, which lambda and min_child_weight are in. Their usual values suit rows
 * whose weights and labels are about 1. With weights that sum to 1 they would forbid every split,
 * and with weights in the millions they would hold nothing back.
 */
public record Units(double hessian) {
  private static final List<Parameter<Double>> OF_HESSIANS =
      List.of(ParameterTable.LAMBDA, ParameterTable.MIN_CHILD_WEIGHT);

  /** Within this factor of 1, a unit counts as 1, and the defaults are XGBoost's. */
  private static final double ORDINARY = 10;

  static final Units ONE = new Units(1);

  static Units of(double unit) {
    return unit > 1 / ORDINARY && unit < ORDINARY
        ? ONE
        : new Units(new BigDecimal(unit).round(new MathContext(3)).doubleValue());
  }

  /** Settings that were made for a unit of 1, with their defaults, in this one. */
  public Parameters scale(Parameters settings) {
    Parameters scaled = settings;
    for (Parameter<Double> own : hessian == 1 ? List.<Parameter<Double>>of() : OF_HESSIANS) {
      scaled = scaled.with(own, hessian * settings.get(own));
    }
    return scaled;
  }

  /** The parameters, with defaults in this unit. */
  public Parameters complete(Parameters given) {
    return given.over(scale(Parameters.of(Map.of())));
  }

  /** What to tell the user if {@link #complete} adds something. */
  public Optional<String> note(Parameters given) {
    List<String> open =
        OF_HESSIANS.stream().filter(own -> !given.isGiven(own)).map(Parameter::name).toList();
    return hessian == 1 || open.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "chose "
                + Numbers.text(hessian)
                + " for "
                + String.join(" and ", open)
                + ", to suit the size of the weights and labels");
  }
}
