package coppice.objective;

import static java.util.Objects.requireNonNull;

import coppice.dataset.Block;
import coppice.error.BadInputException;
import coppice.math.ExactSum;
import coppice.parameter.NamedNumbers;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.training.CustomObjective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The weighted gradients and hessians of one fit. */
public final class Objective implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * What the derivatives of one round depend on, beside the rows.
   *
   * @param number from 0
   * @param residualScales by output, for a loss that {@link Loss#needsResidualScale needs them}
   * @param hazards for survival:cox
   */
  public record Round(
      int number, ResidualScale[] residualScales, RiskSets.@Nullable Hazards hazards)
      implements Serializable {
    public Round(int number, ResidualScale[] residualScales) {
      this(number, residualScales, null);
    }
  }

  private final Derivatives derivatives;

  /** The factor on the weight of each class; empty if all are 1. */
  private final double[] classFactors;

  /** Whether gradients are at most 1 before the weights, and hessians at most 1/2. */
  private final boolean bounded;

  private Objective(Derivatives derivatives, double[] classFactors, boolean bounded) {
    this.bounded = bounded;
    this.derivatives = derivatives;
    this.classFactors = classFactors;
  }

  public static Objective of(Target target, Parameters parameters, LabelTotals totals) {
    Derivatives derivatives =
        switch (target.loss()) {
          case SQUARED_ERROR -> PointLosses.squaredError();
          case SQUARED_LOG_ERROR -> PointLosses.squaredLogError();
          case ABSOLUTE_ERROR -> PointLosses.absoluteError();
          case PSEUDO_HUBER -> PointLosses.pseudoHuber(parameters.get(ParameterTable.HUBER_SLOPE));
          case QUANTILE -> PointLosses.quantile(target.quantiles());
          case GAMMA -> PointLosses.gamma();
          case TWEEDIE ->
              PointLosses.tweedie(parameters.get(ParameterTable.TWEEDIE_VARIANCE_POWER));
          case POISSON -> PointLosses.poisson(maxDeltaStep(target.loss(), parameters));
          case REG_LOGISTIC, LOGISTIC, LOGIT_RAW -> PointLosses.logistic();
          case AFT -> new AcceleratedFailure(parameters);
          case COX ->
              (block, margins, round, pairs) ->
                  requireNonNull(round.hazards()).derive(block, margins[0], pairs[0]);
          case HINGE -> PointLosses.hinge();
          case SOFTMAX, SOFTPROB -> new Softmax();
          case RANK_PAIRWISE, RANK_NDCG, RANK_MAP ->
              LambdaRank.of(target.loss(), parameters, totals);
        };
    boolean bounded =
        switch (target.loss()) {
          case REG_LOGISTIC, LOGISTIC, LOGIT_RAW, SOFTMAX, SOFTPROB -> true;
          default -> false;
        };
    return new Objective(derivatives, classFactors(target, parameters, totals), bounded);
  }

  /** This objective's weights on a user's derivatives. */
  public Objective withDerivatives(CustomObjective custom) {
    return new Objective(new CustomLoss(custom), classFactors, false);
  }

  /** This objective's weights on a least-squares fit to residuals. */
  public Objective withResidual(Residual residual) {
    return new Objective(residual, classFactors, false);
  }

  /** Adds a block's part of the sum from which {@link #residualScales} come. */
  public static void addResiduals(Block block, double[] margins, ExactSum sum) {
    for (int row = 0; row < margins.length; row++) {
      sum.add(block.weight(row) * Math.sqrt(Math.abs(margins[row] - block.labels()[row])));
    }
  }

  /** By output, the squared mean root of the residuals' sizes. */
  public static ResidualScale[] residualScales(List<ExactSum> sums, double weight) {
    return sums.stream()
        .mapToDouble(sum -> sum.value() / weight)
        .mapToObj(mean -> new ResidualScale(mean * mean, false))
        .toArray(ResidualScale[]::new);
  }

  /** The given max_delta_step, or else the loss's own. */
  public static double maxDeltaStep(Loss loss, Parameters parameters) {
    return parameters.find(ParameterTable.MAX_DELTA_STEP).orElse(loss == Loss.POISSON ? 0.7 : 0);
  }

  private static double[] classFactors(Target target, Parameters parameters, LabelTotals totals) {
    Loss loss = target.loss();
    if (!loss.hasClasses() && loss != Loss.REG_LOGISTIC) {
      return new double[0];
    }
    double[] factors = {1, 1};
    if (loss.hasClasses()
        && parameters.get(ParameterTable.CLASS_WEIGHT).words().equals(List.of("balanced"))) {
      double[] weights = totals.classWeights();
      double share =
          totals.weight() / (double) Arrays.stream(weights).filter(weight -> weight > 0).count();
      factors = Arrays.stream(weights).map(weight -> weight > 0 ? share / weight : 1).toArray();
    } else if (loss.hasClasses()) {
      factors =
          NamedNumbers.read(parameters, ParameterTable.CLASS_WEIGHT, target.classes(), "class", 1);
      if (Arrays.stream(factors).anyMatch(factor -> factor <= 0)) {
        throw new BadInputException("class_weight has a weight that is not above 0");
      }
    }
    if (loss.kind() != Loss.Kind.MULTICLASS) {
      factors[1] *= parameters.get(ParameterTable.SCALE_POS_WEIGHT);
    }
    return Arrays.stream(factors).allMatch(factor -> factor == 1) ? new double[0] : factors;
  }

  /** The factor that class weights put on rows with this label. */
  double classFactor(double label) {
    return classFactors.length > 0 && label == (int) label ? classFactors[(int) label] : 1;
  }

  /** A bound on the gradient of a row of weight 1, and on twice its hessian; often infinite. */
  public double largestGradient() {
    return bounded ? Arrays.stream(classFactors).reduce(1, Math::max) : Double.POSITIVE_INFINITY;
  }

  /**
   * Whether some rows' derivatives may be computed without the others'. A rank's need the rest of
   * its query, and a user's loss is checked on every row.
   */
  public boolean goesByRow() {
    return !(derivatives instanceof LambdaRank || derivatives instanceof CustomLoss);
  }

  /**
   * Computes a block's derivatives.
   *
   * @param margins by output, then row
   * @param pairs to be filled: by output, each row's gradient and then its hessian
   */
  public void compute(Block block, double[][] margins, Round round, float[][] pairs) {
    derivatives.compute(block, margins, round, pairs);
    if (derivatives instanceof LambdaRank
        || (block.weights().length == 0 && classFactors.length == 0)) {
      return;
    }
    for (float[] output : pairs) {
      for (int row = 0; row < block.rows(); row++) {
        double weight = block.weight(row) * classFactor(block.labels()[row]);
        output[2 * row] = (float) (output[2 * row] * weight);
        output[2 * row + 1] = (float) (output[2 * row + 1] * weight);
      }
    }
  }
}
