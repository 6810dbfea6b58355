package coppice.fit.derive;

import coppice.base.math.PortableMath;
import coppice.fit.objective.Target;
import coppice.model.Link;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a small model of some rows is to predict. Only the shape of that model is kept, and the
 * trees scale it, so three families stand in for all losses.
 *
 * @param name that of the class if there are more than two, or of one of several labels; else empty
 * @param link the identity for least squares, logistic for one class against the rest, or exp for
 *     Poisson's loss
 * @param weights with a mean of 1
 */
record Response(String name, Link link, double[] labels, double[] weights, double[] offsets) {
  /** One for each of the commonest classes or the first labels, up to so many, or just one. */
  static List<Response> of(Sample sample, int[] rows, double[] coded, Target target, int most) {
    double total =
        Arrays.stream(rows).mapToDouble(row -> sample.row(row).weight).reduce(0, Double::sum);
    double[] weights =
        Arrays.stream(rows)
            .mapToDouble(row -> sample.row(row).weight / total * rows.length)
            .toArray();
    double[] labels = Arrays.stream(rows).mapToDouble(row -> coded[row]).toArray();
    if (!target.labels().isEmpty()) {
      return IntStream.range(0, Math.min(most, target.outputs()))
          .mapToObj(
              k -> {
                double[] own =
                    Arrays.stream(rows).mapToDouble(row -> sample.row(row).labels[k]).toArray();
                double filler = Arrays.stream(own).filter(Double::isFinite).findFirst().orElse(0);
                return ofNumbers(
                    target.labels().get(k),
                    target,
                    Arrays.stream(own).map(label -> Double.isNaN(label) ? filler : label).toArray(),
                    IntStream.range(0, own.length)
                        .mapToDouble(i -> Double.isNaN(own[i]) ? 0 : weights[i])
                        .toArray(),
                    offsets(sample, rows, k));
              })
          .toList();
    } else if (target.classes().size() <= 2) {
      return List.of(ofNumbers("", target, labels, weights, offsets(sample, rows, 0)));
    }
    int[] counts = new int[target.classes().size()];
    Arrays.stream(labels).forEach(label -> counts[(int) label]++);
    return IntStream.range(0, counts.length)
        .boxed()
        .sorted(Comparator.comparingInt(k -> -counts[k]))
        .limit(most)
        .map(
            k ->
                new Response(
                    target.classes().get(k),
                    Link.LOGISTIC,
                    Arrays.stream(labels).map(label -> label == k ? 1 : 0).toArray(),
                    weights,
                    offsets(sample, rows, k)))
        .toList();
  }

  private static Response ofNumbers(
      String name, Target target, double[] labels, double[] weights, double[] offsets) {
    Link link = target.loss().hasClasses() ? Link.LOGISTIC : target.loss().link();
    boolean isPlain = link != Link.LOGISTIC && link != Link.EXP;
    Range range = Range.of(labels);
    return new Response(
        name,
        isPlain ? Link.IDENTITY : link,
        link == Link.LOGISTIC ? labels : Arrays.stream(labels).map(range::limit).toArray(),
        weights,
        offsets);
  }

  private static double[] offsets(Sample sample, int[] rows, int output) {
    return Arrays.stream(rows).mapToDouble(row -> sample.row(row).offset(output)).toArray();
  }

  int size() {
    return labels.length;
  }

  Response withWeights(double[] others) {
    return new Response(name, link, labels, others, offsets);
  }

  /** About the best constant; not finite if the rows have nothing to learn. */
  double start() {
    double sum = 0;
    double weight = 0;
    double offset = 0;
    for (int i = 0; i < labels.length; i++) {
      sum += weights[i] * labels[i];
      weight += weights[i];
      offset += weights[i] * offsets[i];
    }
    double mean = sum / weight;
    return (link == Link.IDENTITY
            ? mean
            : PortableMath.log(link == Link.EXP ? mean : mean / (1 - mean)))
        - offset / weight;
  }

  /** Writes the weighted derivatives at some margins, to which the offsets are yet to be added. */
  void derive(double[] margins, double[] gradients, double[] hessians) {
    for (int i = 0; i < labels.length; i++) {
      double mean = link.apply(margins[i] + offsets[i]);
      gradients[i] = weights[i] * (mean - labels[i]);
      hessians[i] =
          weights[i] * (link == Link.IDENTITY ? 1 : link == Link.EXP ? mean : mean * (1 - mean));
    }
  }

  /** The weighted sum of the losses, up to a constant. */
  double loss(double[] margins) {
    double sum = 0;
    for (int i = 0; i < labels.length; i++) {
      double margin = margins[i] + offsets[i];
      double loss =
          switch (link) {
            case LOGISTIC ->
                Math.max(0, margin)
                    + PortableMath.log(1 + PortableMath.exp(-Math.abs(margin)))
                    - labels[i] * margin;
            case EXP -> PortableMath.exp(margin) - labels[i] * margin;
            default -> (margin - labels[i]) * (margin - labels[i]) / 2;
          };
      sum += weights[i] == 0 ? 0 : weights[i] * loss;
    }
    return sum;
  }
}
