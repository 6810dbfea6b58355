package coppice.fit.objective;

import coppice.error.BadInputException;
import coppice.fit.parameter.NamedNumbers;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What class_weight and scale_pos_weight put on each class's weight.
 *
 * @param factors by class; empty if all are 1
 */
record ClassWeights(double[] factors) implements Serializable {

  static final ClassWeights EQUAL = new ClassWeights(new double[0]);

  /** Each of several labels has its own. */
  static ClassWeights of(TrainingRows rows) {
    if (!rows.target().labels().isEmpty()) {
      return EQUAL;
    }
    List<Parameter<?>> read = rows.target().loss().parameters();
    double[] factors =
        read.contains(ParameterTable.CLASS_WEIGHT) ? given(rows) : new double[] {1, 1};
    if (read.contains(ParameterTable.SCALE_POS_WEIGHT)) {
      factors[1] *= rows.parameters().get(ParameterTable.SCALE_POS_WEIGHT);
    }
    return new ClassWeights(
        Arrays.stream(factors).allMatch(factor -> factor == 1) ? new double[0] : factors);
  }

  private static double[] given(TrainingRows rows) {
    Parameters parameters = rows.parameters();
    if (parameters.get(ParameterTable.CLASS_WEIGHT).words().equals(List.of("balanced"))) {
      double[] weights = rows.totals().classWeights();
      double share =
          rows.totals().weight() / (double) Arrays.stream(weights).filter(own -> own > 0).count();
      return Arrays.stream(weights).map(own -> own > 0 ? share / own : 1).toArray();
    }
    double[] factors =
        NamedNumbers.read(
            parameters, ParameterTable.CLASS_WEIGHT, rows.target().classes(), "class", 1);
    if (Arrays.stream(factors).anyMatch(factor -> factor <= 0)) {
      throw new BadInputException("class_weight has a weight that is not above 0");
    }
    return factors;
  }

  boolean areEqual() {
    return factors.length == 0;
  }

  /** The factor on a row with this label; 1 for a share between two classes. */
  double factor(double label) {
    return factors.length > 0 && label == (int) label ? factors[(int) label] : 1;
  }

  double largest() {
    return Arrays.stream(factors).reduce(1, Math::max);
  }
}
