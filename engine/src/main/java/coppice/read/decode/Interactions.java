package coppice.read.decode;

import coppice.base.math.Hash;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.Lookup;
import coppice.read.value.CalendarPart;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes a model's derived features, except words, from the decoded values of their factors. */
public final class Interactions {
  /** Stands between the factors' categories in the name of a crossed one. */
  public static final char JOINT = ':';

  /** {@code crossed} maps the hash of a category's name to its position. */
  private record Derived(
      int feature,
      int slot,
      int[] factorSlots,
      String[][] factorCategories,
      Long2IntOpenHashMap crossed,
      @Nullable CalendarPart part,
      Derivation derivation,
      @Nullable LinearScore score) {}

  private final RowDecoder decoder;
  private final Derived[] derived;

  public Interactions(List<Feature> features, UsedFeatures used, RowDecoder decoder) {
    this.decoder = decoder;
    derived =
        IntStream.range(0, used.count())
            .map(used::feature)
            .filter(f -> features.get(f).isDerived() && !features.get(f).derivation().readsText())
            .mapToObj(f -> compile(f, features, used))
            .toArray(Derived[]::new);
  }

  private static Derived compile(int f, List<Feature> features, UsedFeatures used) {
    Feature feature = features.get(f);
    Long2IntOpenHashMap crossed = new Long2IntOpenHashMap(feature.categories().size());
    for (int c = 0; c < feature.categories().size(); c++) {
      crossed.put(absorb(0, feature.categories().get(c)), c);
    }
    return new Derived(
        f,
        used.slot(f),
        feature.factors().stream().mapToInt(used::slot).toArray(),
        feature.factors().stream()
            .filter(factor -> feature.isCategorical())
            .map(factor -> features.get(factor).categories().toArray(String[]::new))
            .toArray(String[][]::new),
        crossed,
        CalendarPart.find(feature.derivation().part()).orElse(null),
        feature.derivation(),
        feature.derivation().kind() == Derivation.Kind.LINEAR
            ? new LinearScore(feature, features, used)
            : null);
  }

  /** Fills the derived slots of a row whose others are decoded. */
  public void derive(double[] decoded) {
    for (Derived each : derived) {
      decoded[each.slot] =
          each.factorCategories.length == 0
              ? decoder.number(each.feature, number(each, decoded))
              : cross(each, decoded);
    }
  }

  private static double number(Derived each, double[] decoded) {
    Lookup lookup = each.derivation.lookup();
    if (lookup != null) {
      return lookup.of(decoded, each.factorSlots);
    } else if (each.score != null) {
      return each.score.of(decoded);
    } else if (each.derivation.isArithmetic()) {
      return each.derivation.of(decoded[each.factorSlots[0]], decoded[each.factorSlots[1]]);
    }
    double product = 1;
    for (int slot : each.factorSlots) {
      product *= decoded[slot];
    }
    return each.part == null ? product : each.part.of(product);
  }

  /** Hashes the joined name without making it. */
  private static double cross(Derived each, double[] decoded) {
    long hash = 0;
    for (int i = 0; i < each.factorSlots.length; i++) {
      double position = decoded[each.factorSlots[i]];
      if (Double.isNaN(position)) {
        return Double.NaN;
      }
      hash =
          absorb(
              i == 0 ? hash : Hash.absorb(hash, JOINT), each.factorCategories[i][(int) position]);
    }
    int found = each.crossed.getOrDefault(hash, -1);
    return found < 0 ? Double.NaN : found;
  }

  private static long absorb(long start, String text) {
    long hash = start;
    for (int i = 0; i < text.length(); i++) {
      hash = Hash.absorb(hash, text.charAt(i));
    }
    return hash;
  }
}
