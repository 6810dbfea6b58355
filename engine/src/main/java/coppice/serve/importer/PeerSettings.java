package coppice.serve.importer;

import coppice.read.value.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How an imported model's trees were grown, by Coppice's names, for a fit that continues it. */
final class PeerSettings {
  private static final List<String> XGBOOST =
      List.of(
          "eta",
          "max_depth",
          "max_leaves",
          "grow_policy",
          "lambda",
          "alpha",
          "gamma",
          "min_child_weight",
          "max_bin",
          "subsample",
          "sampling_method",
          "colsample_bytree",
          "colsample_bylevel",
          "colsample_bynode",
          "rate_drop",
          "skip_drop",
          "one_drop",
          "sample_type",
          "normalize_type",
          "scale_pos_weight",
          "num_parallel_tree");

  /** What XGBoost's Python estimators call some of them. */
  private static final Map<String, String> ALIASES =
      Map.of("eta", "learning_rate", "lambda", "reg_lambda", "alpha", "reg_alpha");

  private static final Map<String, String> LIGHTGBM =
      Map.ofEntries(
          Map.entry("learning_rate", "eta"),
          Map.entry("num_leaves", "max_leaves"),
          Map.entry("min_data_in_leaf", "min_child_samples"),
          Map.entry("min_sum_hessian_in_leaf", "min_child_weight"),
          Map.entry("lambda_l1", "alpha"),
          Map.entry("lambda_l2", "lambda"),
          Map.entry("min_gain_to_split", "gamma"),
          Map.entry("feature_fraction", "colsample_bytree"),
          Map.entry("feature_fraction_bynode", "colsample_bynode"),
          Map.entry("extra_trees", "extra_trees"),
          Map.entry("scale_pos_weight", "scale_pos_weight"));

  private final Function<String, Optional<String>> theirs;
  private final Map<String, String> ours = new TreeMap<>();

  private PeerSettings(Function<String, Optional<String>> theirs, int features) {
    this.theirs = name -> theirs.apply(name).filter(value -> !value.matches("[\\s()\\[\\]]*"));
    this.theirs
        .apply("monotone_constraints")
        .map(list -> directions(list, features))
        .filter(list -> list.contains("1"))
        .ifPresent(list -> ours.put("monotone_constraints", list));
    this.theirs
        .apply("interaction_constraints")
        .map(lists -> lists.strip().startsWith("[[") ? lists : "[" + lists + "]")
        .ifPresent(lists -> ours.put("interaction_constraints", lists));
    if (isPositive("max_delta_step")) {
      carry("max_delta_step", "max_delta_step");
    }
  }

  /** {@code theirs} finds a parameter's text by its name, wherever the file has it. */
  static Map<String, String> ofXgboost(Function<String, Optional<String>> theirs, int features) {
    PeerSettings settings = new PeerSettings(theirs, features);
    for (String name : XGBOOST) {
      settings.carry(ALIASES.getOrDefault(name, name), name);
      settings.carry(name, name);
    }
    return settings.ours;
  }

  static Map<String, String> ofLightgbm(Map<String, String> theirs, int features) {
    PeerSettings settings =
        new PeerSettings(name -> Optional.ofNullable(theirs.get(name)), features);
    LIGHTGBM.forEach(settings::carry);
    if (theirs.containsKey("num_leaves")) {
      settings.ours.putAll(Map.of("grow_policy", "lossguide", "max_depth", "0"));
    }
    if (settings.isPositive("max_depth")) {
      settings.carry("max_depth", "max_depth");
    }
    if (settings.isPositive("bagging_freq")) {
      settings.carry("bagging_fraction", "subsample");
    }
    if (settings.isPositive("is_unbalance")) {
      settings.ours.put("class_weight", "balanced");
    }
    if ("dart".equals(theirs.get("boosting"))) {
      settings.ours.put("booster", "dart");
      settings.carry("drop_rate", "rate_drop");
      settings.carry("skip_drop", "skip_drop");
    }
    return settings.ours;
  }

  static String camelCase(String name) {
    return Pattern.compile("_(.)")
        .matcher(name)
        .replaceAll(found -> found.group(1).toUpperCase(Locale.ROOT));
  }

  private boolean isPositive(String name) {
    return theirs.apply(name).filter(value -> Numbers.parse(value) > 0).isPresent();
  }

  /** XGBoost prints a float's 0.3 as 0.300000012. */
  private void carry(String theirName, String ourName) {
    theirs
        .apply(theirName)
        .ifPresent(
            value -> {
              double number = Numbers.parse(value);
              boolean isFraction = Double.isFinite(number) && !Numbers.isWhole(number);
              ours.put(
                  ourName,
                  isFraction
                      ? Numbers.text(Numbers.parse(Numbers.floatText((float) number)))
                      : value);
            });
  }

  /** XGBoost lets the list end early. */
  private static String directions(String list, int features) {
    String[] given = list.replaceAll("[\\s()\\[\\]]", "").split(",", -1);
    return IntStream.range(0, features)
        .mapToObj(f -> f < given.length && !given[f].isEmpty() ? given[f] : "0")
        .collect(Collectors.joining(","));
  }
}
