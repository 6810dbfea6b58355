package coppice.serve.importer;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Coding;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Split;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The features of a LightGBM model, and its splits in their terms. A categorical feature has the
 * values that pandas had for it, or else the codes that its splits list. LightGBM sends any other
 * value where it sends a missing one.
 */
final class LightgbmFeatures {
  private final List<Feature> features = new ArrayList<>();
  private final boolean named;
  private final boolean zeroIsMissing;

  /**
   * For a categorical feature with no values from pandas, its codes in the order of their
   * positions.
   */
  private final Map<Integer, int[]> codes = new HashMap<>();

  LightgbmFeatures(LightgbmText text, List<LightgbmTree> trees) {
    List<String> names = text.header().words("feature_names");
    List<String> infos = text.header().words("feature_infos");
    int width = text.header().count("max_feature_idx") + 1;
    if (names.size() != width || infos.size() != width) {
      throw new BadInputException(
          "it has " + Numbers.count(width, "feature") + ", but does not name and describe as many");
    }
    named = !IntStream.range(0, width).allMatch(f -> names.get(f).equals("Column_" + f));
    Map<Integer, Set<Integer>> listed = new HashMap<>();
    BitSet used = new BitSet();
    for (LightgbmTree.Rule rule : trees.stream().flatMap(tree -> tree.rules().stream()).toList()) {
      if (rule.feature() < 0 || rule.feature() >= width) {
        throw new BadInputException(
            "a split tests feature " + rule.feature() + " of only " + width);
      }
      used.set(rule.feature());
      if (rule.codes() != null) {
        Arrays.stream(rule.codes())
            .forEach(listed.computeIfAbsent(rule.feature(), f -> new HashSet<>())::add);
      }
    }
    Map<Integer, Document> values = new PandasColumns(text, infos, used).match();
    for (int f = 0; f < width; f++) {
      String name = named ? names.get(f) : "f" + f;
      Document list = values.get(f);
      if (list != null) {
        features.add(
            new Feature(
                    name, list.hasOnlyNumbers() ? FeatureType.CODE : FeatureType.TEXT, list.texts())
                .withCoding(Coding.STORED));
      } else if (listed.containsKey(f) || PandasColumns.listsCodes(infos.get(f))) {
        int[] own =
            listed.getOrDefault(f, Set.of()).stream()
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        codes.put(f, own);
        features.add(
            new Feature(
                name, FeatureType.CODE, Arrays.stream(own).mapToObj(Integer::toString).toList()));
      } else {
        features.add(Feature.number(name));
      }
    }
    Set<LightgbmTree.Missing> kinds =
        trees.stream()
            .flatMap(tree -> tree.rules().stream())
            .filter(rule -> !features.get(rule.feature()).isCategorical())
            .map(LightgbmTree.Rule::missing)
            .collect(Collectors.toSet());
    zeroIsMissing = kinds.contains(LightgbmTree.Missing.ZERO);
    if (zeroIsMissing
        && (kinds.contains(LightgbmTree.Missing.NAN)
            || text.trees().stream().anyMatch(tree -> tree.has("leaf_const")))) {
      throw new Refusal(
          "takes 0 for missing in some places and not in others, which Coppice does not support; train it without zero_as_missing");
    }
  }

  List<Feature> list() {
    return features;
  }

  boolean areNamed() {
    return named;
  }

  /** One marker serves all splits, since those that know no missing values read NaN as 0. */
  double missing() {
    return zeroIsMissing ? 0 : Double.NaN;
  }

  Split split(LightgbmTree.Rule rule) {
    int feature = rule.feature();
    boolean defaultLeft = rule.goesLeft(Double.NaN);
    if (!features.get(feature).isCategorical()) {
      return Split.below(feature, leastRight(rule.threshold()), defaultLeft);
    }
    int[] own = codes.get(feature);
    int size = features.get(feature).categories().size();
    if (rule.codes() == null) {
      if (own != null) {
        throw new BadInputException(
            Names.quote(features.get(feature).name())
                + " is tested both as a number and as a category");
      }
      // An ordered category of pandas, which LightGBM takes as the number of its position.
      return Split.among(
          feature, IntStream.range(0, size).filter(c -> rule.goesLeft(c)).toArray(), defaultLeft);
    }
    IntStream listed = Arrays.stream(rule.codes());
    return Split.among(
        feature,
        (own == null
                ? listed.filter(code -> code < size)
                : listed.map(code -> Arrays.binarySearch(own, code)))
            .toArray(),
        defaultLeft);
  }

  /** The least number that is above the threshold once tiny ones are read as 0. */
  private static double leastRight(double threshold) {
    double zero = Dialect.LIGHTGBM_ZERO;
    return threshold >= -zero && threshold < 0
        ? -zero
        : Math.nextUp(threshold >= 0 ? Math.max(threshold, zero) : threshold);
  }
}
