package coppice.fit.objective;

import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.dataset.Block;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A loss on the rows of one fit: its start, its weighted derivatives and its leaves' values. */
public final class Objective implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * What the derivatives of one round depend on, beside the rows.
   *
   * @param number from 0
   * @param hazards if the objective {@link #needsRisks needs them}
   */
  public record Round(int number, RiskSets.@Nullable Hazards hazards) implements Serializable {
    public Round(int number) {
      this(number, null);
    }
  }

  private final Descent descent;
  private final ClassWeights classWeights;
  private final double[] start;
  private final Channels channels;

  Objective(Descent descent, ClassWeights classWeights, double[] start) {
    this(descent, classWeights, start, new Channels(start.length, 0, 0));
  }

  private Objective(Descent descent, ClassWeights classWeights, double[] start, Channels channels) {
    this.descent = descent;
    this.classWeights = classWeights;
    this.start = start;
    this.channels = channels;
  }

  /** This objective for the kind of trees that the parameters ask for. */
  public Objective forTrees(Parameters parameters) {
    return new Objective(descent, classWeights, start, Channels.of(parameters, start.length));
  }

  public Channels channels() {
    return channels;
  }

  /**
   * What turns an output's gradients and then its hessians into integers whose sums fit a long. The
   * arguments do that for the channel that decides the draw of its tree.
   */
  public double[] integerScales(int output, double ofGradients, double ofHessians) {
    return channels.isVector()
        ? new double[] {
          ofGradients * descent.scales().ofGradients(output),
          ofHessians * descent.scales().ofHessians(output) / channels.outputs()
        }
        : new double[] {ofGradients, ofHessians};
  }

  /**
   * The target's loss on these rows.
   *
   * @param known the margins to start from; empty for base_score or else the best constant
   * @param linear whether gblinear is to descend it
   */
  public static Objective of(TrainingRows rows, double[] known, boolean linear) {
    Loss loss = rows.target().loss();
    double[] start = given(rows, known).orElseGet(() -> loss.bestConstant(rows));
    return new Objective(
        linear ? loss.linearDescent(rows, start) : loss.descent(rows, start),
        ClassWeights.of(rows),
        start);
  }

  /** A user's derivatives, with the weights and the link of the target's loss. */
  public static Objective of(TrainingRows rows, double[] known, OwnLoss own) {
    return own.objective(rows, given(rows, known));
  }

  /** One that only starts margins, for rows that are measured and not trained on. */
  public static Objective ofStart(TrainingRows rows, double[] start) {
    return new Objective(
        new Descent((block, margins, round, pairs) -> {}, Step.NEWTON),
        ClassWeights.of(rows),
        start);
  }

  /** A least-squares fit to residuals, from a margin of 0. */
  public static Objective of(TrainingRows rows, Residual residual) {
    return new Objective(new Descent(residual, Step.NEWTON), ClassWeights.of(rows), new double[1]);
  }

  private static Optional<double[]> given(TrainingRows rows, double[] known) {
    if (known.length > 0) {
      return Optional.of(known);
    }
    return rows.parameters()
        .find(ParameterTable.BASE_SCORE)
        .map(
            score -> {
              double[] margins = new double[rows.target().outputs()];
              Arrays.fill(margins, marginOf(rows.target().loss(), score));
              return margins;
            });
  }

  private static double marginOf(Loss loss, double score) {
    Link link = loss.link();
    if ((link == Link.LOGISTIC && !(score > 0 && score < 1))
        || (link == Link.EXP && !(score > 0))) {
      throw new BadInputException(
          "base_score is "
              + Numbers.text(score)
              + " but for "
              + loss.name()
              + " must be "
              + (link == Link.EXP ? "above 0" : "in (0, 1)"));
    }
    return link == Link.LOGISTIC
        ? Logistic.logit(score)
        : link == Link.EXP ? PortableMath.log(score) : score;
  }

  /** By output, the margin before the first tree and the row's offset. */
  public double[] start() {
    return start;
  }

  public Step step() {
    return descent.step();
  }

  /** Present if each leaf is set anew from its rows, which must then be in the shards. */
  public Optional<LeafRule> leaves() {
    return Optional.ofNullable(descent.leaves());
  }

  /** How much smaller or larger gains are than for labels of about 1. */
  public double gainUnit() {
    return descent.gainUnit();
  }

  /** A bound on the gradient of a row of weight 1, and on twice its hessian; often infinite. */
  public double largestGradient() {
    return channels.isVector()
        ? Double.POSITIVE_INFINITY
        : descent.largestGradient() * classWeights.largest();
  }

  /** Whether some rows' derivatives may be computed without the others'. */
  public boolean goesByRow() {
    return descent.derivatives().goesByRow();
  }

  /** Present if each round's derivatives wait for a function of all the margins. */
  public Optional<ArrayLoss.Latest> arrays() {
    return descent.derivatives() instanceof ArrayLoss.Latest latest
        ? Optional.of(latest)
        : Optional.empty();
  }

  /** Whether each round's derivatives wait for the {@link RiskSets}. */
  public boolean needsRisks() {
    return descent.derivatives().needsRisks();
  }

  /**
   * Computes a block's derivatives.
   *
   * @param margins by output, then row
   * @param pairs to be filled: by {@link Channels channel}, each row's gradient and then its
   *     hessian
   */
  public void compute(Block block, double[][] margins, Round round, float[][] pairs) {
    if (channels.isVector()) {
      ofOutputs(
          block,
          margins,
          round,
          Arrays.copyOfRange(pairs, channels.firstOutput(), channels.count()));
      channels.project(pairs, block.rows(), round.number(), descent.scales());
    } else {
      ofOutputs(block, margins, round, pairs);
    }
  }

  private void ofOutputs(Block block, double[][] margins, Round round, float[][] pairs) {
    descent.derivatives().compute(block, margins, round, pairs);
    if (descent.derivatives().isWeighted()
        || (block.weights().length == 0 && classWeights.areEqual())) {
      return;
    }
    for (float[] output : pairs) {
      for (int row = 0; row < block.rows(); row++) {
        double weight = block.weight(row) * classWeights.factor(block.labels()[row]);
        output[2 * row] = (float) (output[2 * row] * weight);
        output[2 * row + 1] = (float) (output[2 * row + 1] * weight);
      }
    }
  }
}
