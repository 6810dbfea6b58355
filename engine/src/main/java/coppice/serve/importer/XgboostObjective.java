package coppice.serve.importer;

import coppice.base.math.PortableMath;
import coppice.base.message.Names;
import coppice.model.Link;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What an XGBoost objective means for scoring: the link, and the space that base_score is in. */
final class XgboostObjective {
  private final Document objective;
  private final String name;
  private final int outputs;
  private final int[] version;
  private final Link link;

  XgboostObjective(Document objective, int outputs, int[] version) {
    this.objective = objective;
    this.outputs = outputs;
    this.version = version;
    String given = objective.get("name").text();
    name = given.equals("reg:linear") ? "reg:squarederror" : given;
    link =
        switch (name) {
          case "reg:squarederror",
              "reg:squaredlogerror",
              "reg:absoluteerror",
              "reg:pseudohubererror",
              "binary:logitraw",
              "rank:pairwise",
              "rank:ndcg",
              "rank:map" ->
              Link.IDENTITY;
          case "reg:quantileerror" ->
              outputs == 1 || !isBefore(3, 4, 0) ? Link.SORTED : Link.IDENTITY;
          case "reg:expectileerror" -> expectileLink();
          case "binary:logistic", "reg:logistic" -> Link.LOGISTIC;
          case "binary:hinge" -> Link.STEP;
          case "multi:softprob", "multi:softmax" -> Link.SOFTMAX;
          case "count:poisson", "reg:gamma", "reg:tweedie", "survival:cox", "survival:aft" ->
              Link.EXP;
          default ->
              throw new Refusal(
                  "has the objective " + Names.quote(name) + ", which Coppice does not know");
        };
  }

  private Link expectileLink() {
    if (outputs > 1) {
      throw new Refusal(
          "predicts several expectiles, which Coppice does not support; train a model for each");
    }
    return Link.IDENTITY;
  }

  private boolean isBefore(int... other) {
    return Arrays.compare(version, other) < 0;
  }

  Goal goal() {
    Map<String, String> parameters = new HashMap<>();
    Map.of(
            "quantile_loss_param", "quantile_alpha",
            "aft_loss_param", "aft_loss_distribution_scale",
            "pseudo_huber_param", "huber_slope",
            "tweedie_regression_param", "tweedie_variance_power")
        .forEach(
            (block, key) ->
                objective
                    .find(block)
                    .flatMap(found -> found.find(key))
                    .ifPresent(value -> parameters.put(key, shortest(value))));
    objective
        .find("aft_loss_param")
        .flatMap(found -> found.find("aft_loss_distribution"))
        .ifPresent(noise -> parameters.put("aft_loss_distribution", noise.text()));
    objective
        .find("lambdarank_param")
        .flatMap(found -> found.find("ndcg_exp_gain"))
        .filter(gain -> gain.text().equals("0"))
        .ifPresent(gain -> parameters.put("ndcg_exp_gain", "false"));
    // A binary objective with several outputs has a label for each, not classes.
    boolean hasClasses = link == Link.SOFTMAX || (name.startsWith("binary:") && outputs == 1);
    return new Goal(name, link, hasClasses, parameters);
  }

  /** A list of floats, each as it was typed: 0.1, and not 0.100000001. */
  private static String shortest(Document list) {
    return Arrays.stream(floats(list))
        .mapToObj(value -> Numbers.text(Numbers.parse(Numbers.floatText((float) value))))
        .collect(Collectors.joining(","));
  }

  /** Text with one number, or with several in brackets. */
  private static double[] floats(Document list) {
    String[] words = list.text().replaceAll("[\\[\\]()\\s]", "").split(",", -1);
    double[] values = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      if (!Double.isFinite(Numbers.parse(words[i]))) {
        throw list.expected("finite numbers");
      }
      values[i] = Float.parseFloat(words[i]);
    }
    return values;
  }

  List<Double> baseMargins(Document baseScore) {
    double[] scores = floats(baseScore);
    if (scores.length != 1 && scores.length != outputs) {
      throw baseScore.expected(
          "one number, or one for each of " + Numbers.count(outputs, "output"));
    }
    return IntStream.range(0, outputs).mapToObj(k -> margin(scores[k % scores.length])).toList();
  }

  private double margin(double score) {
    if (link == Link.LOGISTIC || (name.equals("binary:logitraw") && isBefore(1, 3, 1))) {
      float probability =
          (float) (isBefore(3, 2, 0) ? score : Math.max(1e-6f, Math.min(1 - 1e-6f, score)));
      // In floats, as XGBoost does it: near 1 the difference is large.
      return 0 - PortableMath.log(1 / probability - 1);
    }
    return link == Link.EXP ? PortableMath.log(score) : score;
  }
}
