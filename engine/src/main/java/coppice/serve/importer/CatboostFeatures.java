package coppice.serve.importer;

import coppice.base.math.CityHash;
import coppice.base.math.FloatThresholds;
import coppice.base.message.Names;
import coppice.model.Coding;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Lookup;
import coppice.model.Split;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The features of a CatBoost model, and all its splits. A split names its place in one list: the
 * borders of each number, the categories that are tested one at a time, and the borders of each
 * counter. The last two become {@link Lookup}s.
 */
final class CatboostFeatures {
  private static final List<String> FLAGS = List.of("0", "1");
  private static final Set<Long> KEYS_OF_FLAGS =
      FLAGS.stream().map(flag -> Lookup.absorb(0, CityHash.of(flag))).collect(Collectors.toSet());

  /** Marks an empty place of a table. */
  private static final long NO_KEY = -1;

  private final List<Feature> features = new ArrayList<>();
  private final List<Split> splits = new ArrayList<>();
  private final List<Document> numbers;
  private final List<Document> categoricals;
  private final boolean named;

  /** By input, whether every category that is tested or counted by itself is 0 or 1. */
  private final Map<Integer, Boolean> flags = new HashMap<>();

  CatboostFeatures(Document file) {
    Document info = file.get("features_info");
    if (!items(info, "text_features").isEmpty() || !items(info, "embedding_features").isEmpty()) {
      throw new Refusal("has text or embedding features, which Coppice does not compute");
    }
    numbers = items(info, "float_features");
    categoricals = items(info, "categorical_features");
    List<Document> inputs =
        Stream.concat(numbers.stream(), categoricals.stream())
            .sorted(Comparator.comparingInt(CatboostFeatures::position))
            .toList();
    named =
        inputs.stream()
            .anyMatch(own -> !List.of("", Integer.toString(position(own))).contains(id(own)));
    Set<Document> hashed = Set.copyOf(categoricals);
    for (Document input : inputs) {
      if (position(input) != features.size()) {
        throw input.expected("the feature " + features.size());
      }
      String name = named && !id(input).isEmpty() ? id(input) : "f" + features.size();
      features.add(
          hashed.contains(input)
              ? new Feature(name, FeatureType.TEXT, List.of()).withCoding(Coding.HASHED)
              : Feature.number(name));
    }
    numbers.forEach(own -> addBorders(position(own), own, !sendsGapsUp(own)));
    for (Document input : categoricals) {
      items(input, "values").forEach(hash -> addTest(position(input), hash.number()));
    }
    items(info, "ctrs")
        .forEach(
            counter ->
                addCounter(counter, file.get("ctr_data").get(counter.get("identifier").text())));
    flags.forEach(
        (f, isFlag) -> features.set(f, features.get(f).withCategories(isFlag ? FLAGS : List.of())));
  }

  /** Empty if the field is absent or null. */
  static List<Document> items(Document owner, String name) {
    return owner.find(name).filter(Document::isArray).map(Document::items).orElse(List.of());
  }

  private static int position(Document input) {
    return input.get("flat_feature_index").count();
  }

  private static String id(Document input) {
    return input.find("feature_id").map(Document::text).orElse("");
  }

  private static boolean sendsGapsUp(Document number) {
    return number.find("nan_value_treatment").map(Document::text).orElse("").equals("AsTrue");
  }

  /** CatBoost asks whether a value, as a float, is above the border. */
  private static double threshold(Document border) {
    return FloatThresholds.toDouble(Math.nextUp((float) border.number()));
  }

  private void addBorders(int feature, Document owner, boolean defaultLeft) {
    items(owner, "borders")
        .forEach(border -> splits.add(Split.below(feature, threshold(border), defaultLeft)));
  }

  private void addTest(int input, double hash) {
    flags.merge(input, KEYS_OF_FLAGS.contains(Lookup.absorb(0, (long) hash)), Boolean::logicalAnd);
    splits.add(Split.below(features.size(), 0.5, true));
    byte[] entries =
        ByteBuffer.allocate(Lookup.ENTRY_BYTES).putLong(Lookup.absorb(0, 1)).putFloat(1).array();
    add(
        "is",
        List.of(input),
        new Lookup(List.of(new Lookup.Part(Lookup.Test.EQUALS, hash)), entries, 0));
  }

  /** Its elements stand in the order of the key. */
  private void addCounter(Document counter, Document data) {
    List<Integer> factors = new ArrayList<>();
    List<Lookup.Part> parts = new ArrayList<>();
    for (Document element : counter.get("elements").items()) {
      String kind = element.get("combination_element").text();
      Document input =
          kind.equals("float_feature")
              ? element.get("float_feature_index").among(numbers)
              : element.get("cat_feature_index").among(categoricals);
      factors.add(position(input));
      parts.add(
          switch (kind) {
            case "cat_feature_value" -> new Lookup.Part(Lookup.Test.HASH, 0);
            case "cat_feature_exact_value" ->
                new Lookup.Part(Lookup.Test.EQUALS, element.get("value").number());
            case "float_feature" ->
                new Lookup.Part(
                    sendsGapsUp(input) ? Lookup.Test.NOT_BELOW : Lookup.Test.AT_LEAST,
                    threshold(element.get("border")));
            default -> throw element.expected("a known kind of element");
          });
    }
    List<Document> cells = data.get("hash_map").items();
    int stride = data.get("hash_stride").count();
    if (stride < 2 || cells.size() % stride != 0) {
      throw data.expected("a key and its counts for each entry");
    }
    Rate rate = Rate.of(counter, data);
    ByteBuffer entries = ByteBuffer.allocate(cells.size() / stride * Lookup.ENTRY_BYTES);
    for (int at = 0; at < cells.size(); at += stride) {
      if (!cells.get(at).text().matches("\\d{1,20}")) {
        throw cells.get(at).expected("a hash");
      }
      long key = new BigInteger(cells.get(at).text()).longValue();
      if (parts.size() == 1 && parts.get(0).test() == Lookup.Test.HASH && key != NO_KEY) {
        flags.merge(factors.get(0), KEYS_OF_FLAGS.contains(key), Boolean::logicalAnd);
      }
      entries.putLong(key);
      entries.putFloat(
          rate.of(
              cells.subList(at + 1, at + stride).stream().mapToDouble(Document::number).toArray()));
    }
    addBorders(features.size(), counter, true);
    add("counter", factors, new Lookup(parts, entries.array(), rate.of(0, 0)));
  }

  /** A counter's value, in CatBoost's floats, from the counts of one key. */
  private record Rate(
      String type, int target, float above, float below, float shift, float scale, float rows) {
    static Rate of(Document counter, Document data) {
      return new Rate(
          counter.get("ctr_type").text(),
          counter.get("target_border_idx").count(),
          (float) counter.get("prior_numerator").number(),
          (float) counter.get("prior_denomerator").number(),
          (float) counter.get("shift").number(),
          (float) counter.get("scale").number(),
          (float) data.get("counter_denominator").number());
    }

    float of(double[] counts) {
      double all = Arrays.stream(counts).sum();
      return switch (type) {
        case "Borders" -> of(Arrays.stream(counts).skip(target + 1L).sum(), all);
        case "Buckets" -> of(Arrays.stream(counts).skip(target).limit(1).sum(), all);
        case "Counter", "FeatureFreq" -> of(counts[0], rows);
        case "BinarizedTargetMeanValue", "FloatTargetMeanValue" ->
            of(counts[0], counts[counts.length - 1]);
        default ->
            throw new Refusal(
                "has a counter of the type " + Names.quote(type) + ", which Coppice does not know");
      };
    }

    float of(double part, double whole) {
      return (((float) part + above) / ((float) whole + below) + shift) * scale;
    }
  }

  private void add(String word, List<Integer> factors, Lookup lookup) {
    String of = factors.stream().map(f -> features.get(f).name()).collect(Collectors.joining(", "));
    features.add(
        Feature.made(
            word + features.size() + "(" + of + ")",
            factors,
            new Derivation(Derivation.Kind.LOOKUP, "", 0, List.of(), lookup)));
  }

  List<Feature> list() {
    return features;
  }

  boolean areNamed() {
    return named;
  }

  /** What fails the test goes left. */
  Split split(Document split) {
    return split.get("split_index").among(splits);
  }
}
