package coppice.score;

import coppice.base.math.ArgSort;
import coppice.error.BadInputException;
import coppice.model.Coverage;
import coppice.model.Link;
import coppice.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a classifier's predictions into a class, a set of classes, or the labels that a row has.
 */
record Decision(Model model) {
  double[] probabilities(double[] predictions) {
    if (model.outputs() > 1) {
      return predictions;
    }
    double positive = probability(predictions[0]);
    return new double[] {1 - positive, positive};
  }

  private double probability(double prediction) {
    return model.link() == Link.IDENTITY ? Link.LOGISTIC.apply(prediction) : prediction;
  }

  /** For one output that stands for two classes. */
  boolean isPositive(double prediction) {
    List<Double> thresholds = model.schema().thresholds();
    if (thresholds.isEmpty()) {
      return prediction > (model.link() == Link.IDENTITY ? 0 : 0.5);
    }
    double positive = probability(prediction);
    return positive * thresholds.get(0) > (1 - positive) * thresholds.get(1);
  }

  int classIndex(double[] predictions) {
    List<Double> thresholds = model.schema().thresholds();
    if (model.schema().classes().isEmpty()) {
      throw new BadInputException(
          model.isMultiLabel()
              ? "the model has several labels; call labelsOf"
              : "a " + model.objective() + " model has no classes");
    } else if (model.outputs() == 1) {
      return isPositive(predictions[0]) ? 1 : 0;
    }
    int best = 0;
    for (int k = 1; k < model.outputs(); k++) {
      boolean better =
          thresholds.isEmpty()
              ? predictions[k] > predictions[best]
              : predictions[k] * thresholds.get(best) > predictions[best] * thresholds.get(k);
      best = better ? k : best;
    }
    return best;
  }

  List<String> labels(double[] predictions) {
    if (!model.isMultiLabel()) {
      throw new BadInputException("the model is no classifier of several labels");
    }
    return IntStream.range(0, model.outputs())
        .filter(k -> isPositive(predictions[k]))
        .mapToObj(model.schema().labels()::get)
        .toList();
  }

  /** The positions of the classes in the set, the likeliest first. */
  int[] set(double[] predictions) {
    Coverage coverage = model.coverage();
    if (coverage == null || coverage.hasIntervals()) {
      throw new BadInputException(
          "the model has no sets of classes; train a classifier with coverage");
    }
    double[] probabilities = probabilities(predictions);
    return Arrays.stream(ArgSort.descending(probabilities, 0, model.schema().classes().size()))
        .filter(k -> probabilities[k] >= coverage.leastProbability())
        .toArray();
  }
}
