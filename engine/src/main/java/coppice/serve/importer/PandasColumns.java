package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds the feature of each list in pandas_categorical. The file has a list for every column of the
 * type category, in order, but does not say which those were: an ordered or constant one is no
 * categorical feature, and a categorical feature may have been a column of codes.
 */
final class PandasColumns {
  private static final long MOST_STEPS = 1L << 28;

  private final List<Document> lists;
  private final int[] sizes;
  private final List<String> infos;
  private final BitSet used;

  /** The features that LightGBM was told are categorical. */
  private final BitSet declared = new BitSet();

  /** By feature, the fewest values that its column can have had, or infinity if it had none. */
  private final double[] leastSizes;

  PandasColumns(LightgbmText text, List<String> infos, BitSet used) {
    this.infos = infos;
    this.used = used;
    lists = text.pandasCategories();
    sizes = lists.stream().mapToInt(list -> list.items().size()).toArray();
    Set<String> given =
        Set.copyOf(
            Arrays.asList(
                text.parameters().getOrDefault("categorical_feature", "").split(",", -1)));
    for (int f = 0; f < infos.size(); f++) {
      declared.set(f, listsCodes(infos.get(f)) || given.contains(Integer.toString(f)));
    }
    leastSizes = infos.stream().mapToDouble(PandasColumns::leastSize).toArray();
  }

  /** An info is "none", a range such as "[0:2.5]", or codes such as "-1:0:3". */
  static boolean listsCodes(String info) {
    return !info.equals("none") && !info.startsWith("[");
  }

  private static double leastSize(String info) {
    if (info.equals("none")) {
      return 0;
    }
    double[] values =
        Arrays.stream(info.replaceAll("[\\[\\]]", "").split(":", -1))
            .mapToDouble(Numbers::parse)
            .toArray();
    boolean arePositions =
        Arrays.stream(values)
            .allMatch(value -> Numbers.isWhole(value) && value >= (listsCodes(info) ? -1 : 0));
    return arePositions ? Arrays.stream(values).max().orElse(0) + 1 : Double.POSITIVE_INFINITY;
  }

  /** The list of each feature that surely has one. */
  Map<Integer, Document> match() {
    if (lists.isEmpty()) {
      return Map.of();
    }
    boolean spare = lists.size() > declared.cardinality();
    int[] candidates =
        IntStream.range(0, infos.size()).filter(f -> spare || declared.get(f)).toArray();
    if ((long) candidates.length * lists.size() > MOST_STEPS) {
      throw ambiguous();
    }
    IntPredicate maySkip = f -> !spare || !declared.get(f);
    BitSet[] before = reachable(candidates, maySkip, true);
    BitSet[] after = reachable(candidates, maySkip, false);
    if (!before[candidates.length].get(lists.size())) {
      throw new BadInputException("its pandas_categorical does not fit its features");
    }
    Map<Integer, Document> matches = new HashMap<>();
    for (int c = 0; c < candidates.length; c++) {
      int feature = candidates[c];
      BitSet rest = after[candidates.length - 1 - c];
      int[] fitting =
          before[c].stream()
              .filter(l -> l < sizes.length && fits(feature, l) && rest.get(sizes.length - l - 1))
              .toArray();
      boolean skippable =
          maySkip.test(feature) && before[c].stream().anyMatch(l -> rest.get(sizes.length - l));
      if (fitting.length > 0
          && !skippable
          && Arrays.stream(fitting).mapToObj(l -> lists.get(l).texts()).distinct().count() == 1) {
        matches.put(feature, lists.get(fitting[0]));
      } else if (fitting.length > 0 && used.get(feature)) {
        throw ambiguous();
      }
    }
    return matches;
  }

  /** For each number of candidates from one end, the numbers of lists that they can have taken. */
  private BitSet[] reachable(int[] candidates, IntPredicate maySkip, boolean forwards) {
    BitSet[] taken = new BitSet[candidates.length + 1];
    taken[0] = BitSet.valueOf(new long[] {1});
    for (int c = 0; c < candidates.length; c++) {
      int feature = candidates[forwards ? c : candidates.length - 1 - c];
      BitSet next = maySkip.test(feature) ? (BitSet) taken[c].clone() : new BitSet();
      taken[c].stream()
          .filter(l -> l < sizes.length && fits(feature, forwards ? l : sizes.length - 1 - l))
          .forEach(l -> next.set(l + 1));
      taken[c + 1] = next;
    }
    return taken;
  }

  private boolean fits(int feature, int list) {
    return sizes[list] >= leastSizes[feature];
  }

  private static Refusal ambiguous() {
    return new Refusal(
        "does not show which features the lists in its pandas_categorical belong to; delete that last line, and give those features as their codes");
  }
}
