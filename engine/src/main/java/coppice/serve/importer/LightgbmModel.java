package coppice.serve.importer;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Turns LightGBM's text model into a model. */
final class LightgbmModel {
  private static final int NEWEST_VERSION = 4;

  private LightgbmModel() {}

  static Model of(LightgbmText text) {
    LightgbmText.Section header = text.header();
    String version = header.lines().getOrDefault("version", "v2");
    if (!(Numbers.parse(version.replaceFirst("^v", "")) <= NEWEST_VERSION)) {
      throw new Refusal(
          "has LightGBM's version "
              + Names.quote(version)
              + ", and this Coppice reads up to v"
              + NEWEST_VERSION
              + "; use a newer release");
    }
    int outputs =
        Math.max(
            1,
            header.count(
                header.has("num_tree_per_iteration") ? "num_tree_per_iteration" : "num_class"));
    Limits.checkOutputs(outputs);
    int count = text.trees().size();
    if (count % outputs != 0
        || (header.has("tree_sizes") && header.words("tree_sizes").size() != count)) {
      throw new BadInputException(
          "it has " + Numbers.count(count, "tree") + ", which is not what its header says");
    }
    List<LightgbmTree> trees = eachTree(count, t -> new LightgbmTree(text.trees().get(t)));
    LightgbmFeatures features = new LightgbmFeatures(text, trees);
    List<String> objective = header.has("objective") ? header.words("objective") : List.of();
    // What LightGBM does between the sum and the link goes into the trees' weights.
    double weight =
        sigmoid(objective) / (header.has("average_output") ? Math.max(1, count / outputs) : 1);
    return goal(objective, text.parameters())
        .with(PeerSettings.ofLightgbm(text.parameters(), features.list().size()))
        .with(header.has("average_output") ? Map.of("boosting", "rf") : Map.of())
        .model(
            features.list(),
            features.areNamed(),
            features.missing(),
            Dialect.LIGHTGBM,
            Collections.nCopies(outputs, 0.0),
            eachTree(
                count,
                t -> new Tree(t / outputs, t % outputs, weight, trees.get(t).nodes(features))),
            List.of());
  }

  private static <T> List<T> eachTree(int count, IntFunction<T> convert) {
    List<T> converted = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      try {
        converted.add(convert.apply(t));
      } catch (BadInputException e) {
        throw new BadInputException("tree " + t + ": " + e.getMessage(), e);
      }
    }
    return converted;
  }

  private static double sigmoid(List<String> objective) {
    return objective.stream()
        .filter(word -> word.startsWith("sigmoid:"))
        .mapToDouble(word -> Numbers.parse(word.substring("sigmoid:".length())))
        .findFirst()
        .orElse(1);
  }

  private static Goal goal(List<String> objective, Map<String, String> given) {
    String name = objective.isEmpty() ? "custom" : objective.get(0);
    Map<String, String> parameters = new HashMap<>();
    BiConsumer<String, String> carry =
        (theirs, ours) ->
            Optional.ofNullable(given.get(theirs)).ifPresent(value -> parameters.put(ours, value));

    if (name.equals("quantile")) {
      carry.accept("alpha", "quantile_alpha");
    } else if (name.equals("tweedie")) {
      carry.accept("tweedie_variance_power", "tweedie_variance_power");
    }
    String own = "lightgbm:" + name;
    if (objective.contains("sqrt")) {
      return new Goal(own + ":sqrt", Link.SIGNED_SQUARE, false, parameters);
    }
    return switch (name) {
      case "regression" -> new Goal("reg:squarederror", Link.IDENTITY, false, parameters);
      case "regression_l1" -> new Goal("reg:absoluteerror", Link.IDENTITY, false, parameters);
      case "quantile" -> new Goal("reg:quantileerror", Link.SORTED, false, parameters);
      case "poisson" -> new Goal("count:poisson", Link.EXP, false, parameters);
      case "gamma", "tweedie" -> new Goal("reg:" + name, Link.EXP, false, parameters);
      case "binary" -> new Goal("binary:logistic", Link.LOGISTIC, true, parameters);
      case "cross_entropy", "xentropy" ->
          new Goal("reg:logistic", Link.LOGISTIC, false, parameters);
      case "multiclass" -> new Goal("multi:softprob", Link.SOFTMAX, true, parameters);
      case "lambdarank" -> new Goal("rank:ndcg", Link.IDENTITY, false, parameters);
      case "multiclassova" -> new Goal(own, Link.LOGISTIC, true, parameters);
      case "cross_entropy_lambda", "xentlambda" -> new Goal(own, Link.SOFTPLUS, false, parameters);
      case "huber", "fair", "mape", "rank_xendcg", "custom" ->
          new Goal(own, Link.IDENTITY, false, parameters);
      default ->
          throw new Refusal(
              "has the objective " + Names.quote(name) + ", which Coppice does not know");
    };
  }
}
