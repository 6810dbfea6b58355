package coppice.serve.importer;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Coding;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.read.value.Numbers;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The features of an XGBoost model. A categorical one has the categories that the file stores, or
 * else the codes that its splits list, and then one for all others, which XGBoost sends left.
 */
final class XgboostFeatures {
  private static final String OTHER = "(other)";

  /** The file's names for arrays of 8, 16 and 32 unsigned bits, which it may store as signed. */
  private static final Map<Integer, Long> UNSIGNED_RANGES =
      Map.of(10, 1L << 8, 12, 1L << 16, 14, 1L << 32);

  private static final int UNSIGNED_LONGS = 16;

  private final List<Feature> features = new ArrayList<>();

  /** For a feature with no stored categories, its codes in the order of their positions. */
  private final Map<Integer, int[]> codes = new HashMap<>();

  /** {@code names} may be empty. */
  XgboostFeatures(
      int width, List<String> names, Document learner, Document booster, List<XgboostTree> trees) {
    List<String> types = learner.find("feature_types").map(Document::texts).orElse(List.of());
    List<Document> stored =
        booster.find("cats").map(cats -> cats.get("enc").items()).orElse(List.of());
    for (List<?> list : List.of(names, types, stored)) {
      if (!list.isEmpty() && list.size() != width) {
        throw new BadInputException(
            "it has " + Numbers.count(width, "feature") + ", but describes " + list.size());
      }
    }
    Map<Integer, Set<Integer>> listed = new HashMap<>();
    Set<Integer> numeric = new HashSet<>();
    trees.forEach(tree -> tree.survey(listed, numeric));
    for (int f = 0; f < width; f++) {
      String name = names.isEmpty() ? "f" + f : names.get(f);
      boolean declared = !types.isEmpty() && types.get(f).equals("c") && !numeric.contains(f);
      if (!declared && !listed.containsKey(f)) {
        features.add(Feature.number(name));
      } else if (!stored.isEmpty() && stored.get(f).get("values").numbers().length > 0) {
        features.add(ofStored(name, stored.get(f)).withCoding(Coding.STORED));
      } else {
        int[] own =
            listed.getOrDefault(f, Set.of()).stream()
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        codes.put(f, own);
        features.add(
            withOther(
                    name, FeatureType.CODE, Arrays.stream(own).mapToObj(Integer::toString).toList())
                .withCoding(Coding.BARE));
      }
    }
  }

  private static Feature ofStored(String name, Document stored) {
    if (stored.find("offsets").isPresent()) {
      return withOther(name, FeatureType.TEXT, texts(name, stored));
    }
    int type = stored.get("type").count();
    if (!stored.get("values").hasOnlyNumbers()) {
      // Codes are doubles, which cannot tell these apart.
      return withOther(
          name,
          FeatureType.TEXT,
          stored.get("values").texts().stream()
              .map(
                  digits ->
                      type == UNSIGNED_LONGS && digits.matches("-\\d+")
                          ? Long.toUnsignedString(new BigInteger(digits).longValue())
                          : digits)
              .toList());
    }
    long range = UNSIGNED_RANGES.getOrDefault(type, 0L);
    return withOther(
        name,
        FeatureType.CODE,
        Arrays.stream(stored.get("values").numbers())
            .mapToObj(value -> Numbers.text(value < 0 ? value + (double) range : value))
            .toList());
  }

  private static List<String> texts(String name, Document stored) {
    int[] offsets = stored.get("offsets").integers();
    int[] values = stored.get("values").integers();
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) values[i];
    }
    List<String> texts = new ArrayList<>();
    for (int c = 1; c < offsets.length; c++) {
      if (offsets[c - 1] < 0 || offsets[c] < offsets[c - 1] || offsets[c] > bytes.length) {
        throw stored.get("offsets").expected("ascending offsets into the values");
      }
      try {
        texts.add(
            StandardCharsets.UTF_8
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes, offsets[c - 1], offsets[c] - offsets[c - 1]))
                .toString());
      } catch (CharacterCodingException e) {
        throw garbled(name);
      }
    }
    return texts;
  }

  private static Refusal garbled(String name) {
    return new Refusal(
        "holds garbled categories for "
            + Names.quote(name)
            + ", as XGBoost's Python package saves those that are not ASCII; train it on their codes");
  }

  private static Feature withOther(String name, FeatureType type, List<String> known) {
    String other = OTHER;
    for (Set<String> taken = new HashSet<>(known); taken.contains(other); ) {
      other = "(" + other + ")";
    }
    return new Feature(
        name, type, Stream.concat(known.stream(), Stream.of(other)).toList(), known.size());
  }

  List<Feature> list() {
    return features;
  }

  boolean isCategorical(int feature) {
    return feature >= 0 && feature < features.size() && features.get(feature).isCategorical();
  }

  /** The positions of a split's codes. */
  int[] positions(int feature, int[] listed) {
    int[] own = codes.get(feature);
    if (own != null) {
      return Arrays.stream(listed).map(code -> Arrays.binarySearch(own, code)).toArray();
    }
    if (isCategorical(feature)
        && Arrays.stream(listed).anyMatch(code -> code >= features.get(feature).other())) {
      throw new BadInputException(
          "a split lists a category that " + Names.quote(features.get(feature).name()) + " lacks");
    }
    return listed;
  }
}
