package coppice.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.data.BinScheme;
import coppice.data.Binned;
import coppice.histogram.Quantizer;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SplitSearchTest {
  private static final int VALUES = 9;
  private static final TreePlan PLAN =
      new TreePlan(0, 0, new Quantizer(0x1p20, 0x1p18, false, 0), 1, 0, 0);

  private static final BinScheme MANY_BINS =
      Binned.of(
              Table.of(
                  IntStream.range(0, 200)
                      .mapToObj(i -> DoubleStream.generate(() -> i).limit(12).toArray())
                      .toArray(double[][]::new),
                  new double[200]),
              "")
          .scheme();

  private static SplitSearch search(Column column, String parameters) {
    double[][] rows =
        IntStream.range(0, VALUES).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Header header = new Header(List.of(column), "y");
    Parameters given = Parameters.of(Synthetic.parameters(parameters));
    return new SplitSearch(
        Binned.of(Table.of(rows, new double[VALUES]).withHeader(header), "").scheme(),
        TreeSettings.of(
            given, header.features(), given.find(ParameterTable.MAX_DELTA_STEP).orElse(0.0)));
  }

  private static long[] histogram(Random random) {
    long[] histogram = new long[2 * (VALUES + 2)];
    for (int cell = 1; cell < VALUES + 2; cell++) {
      boolean empty = random.nextInt(4) == 0;
      histogram[2 * cell] = empty ? 0 : (long) (random.nextGaussian() * 0x1p22);
      histogram[2 * cell + 1] = empty ? 0 : 1 + random.nextInt(1 << 20);
      histogram[0] += histogram[2 * cell];
      histogram[1] += histogram[2 * cell + 1];
    }
    return histogram;
  }

  /**
   * The gain of sending the bins with set bits left, straight from the formula; 0 if it is not
   * allowed.
   */
  private static double gain(long[] histogram, int leftBins, Regularizer rule) {
    double[] g = new double[3];
    double[] h = new double[3];
    for (int bin = 0; bin <= VALUES; bin++) {
      for (int side : new int[] {leftBins >> bin & 1, 2}) {
        g[side] += histogram[2 * bin + 2] / 0x1p20;
        h[side] += histogram[2 * bin + 3] / 0x1p18;
      }
    }
    double gain = 0;
    for (int side = 0; side < 3; side++) {
      double w =
          -Math.signum(g[side])
              * Math.max(0, Math.abs(g[side]) - rule.alpha())
              / (h[side] + rule.lambda());
      w =
          rule.maxDeltaStep() == 0
              ? w
              : Math.max(-rule.maxDeltaStep(), Math.min(rule.maxDeltaStep(), w));
      gain -=
          (side == 2 ? -1 : 1)
              * (2 * g[side] * w
                  + (h[side] + rule.lambda()) * w * w
                  + 2 * rule.alpha() * Math.abs(w));
    }
    return Math.min(h[0], h[1]) == 0
            || Math.min(h[0], h[1]) < rule.minChildWeight()
            || gain < rule.gamma()
            || gain <= 1e-6
        ? 0
        : gain;
  }

  private static void check(SplitSearch search, long[] histogram, IntStream candidates) {
    BitSet all = new BitSet();
    all.set(0);
    Candidate found =
        search.inCut(
            new NodeQuery(PLAN, 0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, all),
            FeatureSlice.of(search.scheme(), 99).get(0),
            histogram);
    Regularizer rule = search.settings().regularizer();
    double best = candidates.mapToDouble(bins -> gain(histogram, bins, rule)).max().orElseThrow();
    assertThat(found.gain()).isCloseTo(best, within(1e-9));
    Split split = found.split();
    if (split != null) {
      IntStream left =
          split.isCategorical()
              ? Arrays.stream(split.categories())
              : IntStream.range(0, VALUES).filter(value -> value < split.threshold());
      assertThat(
              gain(
                  histogram,
                  left.map(value -> 2 << value).sum() + (split.defaultLeft() ? 1 : 0),
                  rule))
          .isCloseTo(best, within(1e-9));
    }
  }

  @Property(tries = 300, seed = "1")
  void theNumberScanEqualsTryingEveryThreshold(@ForAll long seed) {
    Random random = new Random(seed);
    String parameters =
        Stream.of("lambda=0", "alpha=2", "max_delta_step=0.5", "min_child_weight=5", "gamma=6")
            .filter(option -> random.nextBoolean())
            .collect(Collectors.joining(" "));
    check(
        search(Column.number("x"), parameters),
        histogram(random),
        IntStream.rangeClosed(0, VALUES)
            .flatMap(last -> IntStream.of((2 << last) - 2, (2 << last) - 1)));
  }

  @Property(tries = 200, seed = "1")
  void sortingCategoriesFindsTheBestOfAllSets(@ForAll long seed) {
    check(
        search(Column.code("x"), "lambda=0 min_child_weight=0 cat_smooth=0"),
        histogram(new Random(seed)),
        IntStream.range(0, 2 << VALUES));
  }

  @Property(tries = 200, seed = "1")
  void fewCategoriesAreSplitOneAgainstTheRest(@ForAll long seed) {
    check(
        search(Column.code("x"), "max_cat_to_onehot=10"),
        histogram(new Random(seed)),
        IntStream.rangeClosed(0, VALUES).flatMap(bin -> IntStream.of(1 << bin, 1 << bin | 1)));
  }

  @Property(tries = 300, seed = "1")
  void dealingKeysGivesTheEndsOfASort(@ForAll long seed) {
    Random random = new Random(seed);
    double spread = Math.pow(10, random.nextInt(80) - 40);
    int skew = 1 + 4 * random.nextInt(3);
    long[] keys = new long[random.nextInt(1 << random.nextInt(12))];
    for (int bin = 0; bin < keys.length; bin++) {
      keys[bin] =
          CategoryKeys.of(
              (float) (spread * Math.pow(Math.rint(9 * random.nextGaussian()), skew)), bin);
    }
    int wanted = 1 + random.nextInt(1 << random.nextInt(10));
    int each = Math.min(wanted, keys.length);
    long[] sorted = Arrays.stream(keys).sorted().toArray();
    long[] dealt = CategoryKeys.sortEnds(keys, wanted);
    assertThat(Arrays.copyOf(dealt, each)).isEqualTo(Arrays.copyOf(sorted, each));
    assertThat(Arrays.copyOfRange(dealt, dealt.length - each, dealt.length))
        .isEqualTo(Arrays.copyOfRange(sorted, keys.length - each, keys.length));
  }

  /** Only a feature that follows a leader is screened, so each by itself gets the plain scan. */
  @Property(tries = 150, seed = "1")
  void passingOverLosingSumsFindsTheSameSplit(@ForAll long seed) {
    Random random = new Random(seed);
    int width = MANY_BINS.width();
    Parameters given =
        Parameters.of(
            Synthetic.parameters(
                Stream.of("lambda=0", "alpha=2", "max_delta_step=0.05", "min_child_weight=9")
                    .filter(option -> random.nextInt(3) == 0)
                    .collect(Collectors.joining(" "))));
    SplitSearch search =
        new SplitSearch(
            MANY_BINS,
            TreeSettings.of(
                given,
                IntStream.range(0, width).mapToObj(f -> Column.number("f" + f)).toList(),
                given.find(ParameterTable.MAX_DELTA_STEP).orElse(0.0)));
    long[] histogram = new long[2 * MANY_BINS.cells()];
    double mean = random.nextInt(3) * random.nextGaussian();
    int leastBin = random.nextInt(2);
    for (int row = 3 << random.nextInt(11); row > 0; row--) {
      long gradient = (long) ((mean + random.nextGaussian()) * 0x1p20);
      long hessian = 1L + random.nextInt(1 << 18);
      for (int f = -1; f < width; f++) {
        int cell =
            f < 0 ? 0 : MANY_BINS.firstCell(f) + Math.max(leastBin, random.nextInt(220) - 20);
        histogram[2 * cell] += gradient;
        histogram[2 * cell + 1] += hessian;
      }
    }
    Candidate plain =
        IntStream.range(0, width)
            .mapToObj(f -> bestAmong(search, f, f + 1, histogram))
            .reduce(Candidate::orBetter)
            .orElseThrow();
    assertThat(bestAmong(search, 0, width, histogram)).isEqualTo(plain);
  }

  private static Candidate bestAmong(SplitSearch search, int from, int to, long[] histogram) {
    BitSet features = new BitSet();
    features.set(from, to);
    return search.inCut(
        new NodeQuery(PLAN, 0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, features),
        FeatureSlice.of(search.scheme(), Integer.MAX_VALUE).get(0),
        histogram);
  }

  /** A fit with no room to keep a parent's histogram looks into every bin of every node. */
  @Test
  void lookingOnlyIntoTheAncestorsBinsGivesTheSameTrees() {
    Random random = new Random(1);
    double[][] rows = new double[6000][3];
    Arrays.stream(rows).forEach(row -> Arrays.setAll(row, f -> random.nextInt(100 << 2 * f)));
    double[] labels =
        Arrays.stream(rows).mapToDouble(row -> row[0] % 3 + row[1] % 2 + row[2] % 2).toArray();
    Header header = new Header(List.of(Column.code("a"), Column.code("b"), Column.code("c")), "y");
    Table table = Table.of(rows, labels).withHeader(header);
    String settings =
        "objective=reg:squarederror num_round=3 max_depth=8 colsample_bynode=0.7 cat_penalty=0.1";
    List<Tree> trees = Coppice.train(table, Synthetic.options(settings)).trees();
    assertThat(trees).allMatch(tree -> tree.nodes().size() > 100);
    assertThat(trees)
        .isEqualTo(
            Coppice.train(table, Synthetic.options(settings + " max_histogram_mb=0.01")).trees());
  }
}
