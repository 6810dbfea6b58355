package coppice.fit.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Synthetic;
import coppice.fit.binning.BinScheme;
import coppice.fit.dataset.Binned;
import coppice.fit.histogram.FeatureHistogram;
import coppice.fit.histogram.Quantizer;
import coppice.fit.parameter.Parameters;
import coppice.model.Split;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SplitSearchTest {
  private static final int VALUES = 9;
  private static final TreePlan PLAN =
      new TreePlan(0, 0, new Quantizer(0x1p20, 0x1p18, false, 0), 1, 0, 0, 0);

  private static final BinScheme MANY_BINS =
      Binned.of(
              Table.of(
                  IntStream.range(0, 200)
                      .mapToObj(i -> DoubleStream.generate(() -> i).limit(12).toArray())
                      .toArray(double[][]::new),
                  new double[200]),
              "")
          .scheme();

  private static SplitContext search(Column column, String parameters) {
    double[][] rows =
        IntStream.range(0, VALUES).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Header header = new Header(List.of(column), "y");
    Parameters given = Parameters.of(Synthetic.parameters(parameters));
    return new SplitContext(
        Binned.of(Table.of(rows, new double[VALUES]).withHeader(header), "").scheme(),
        TreeSettings.of(given, header.features()));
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

  private static void check(SplitContext search, long[] histogram, IntStream candidates) {
    BitSet all = new BitSet();
    all.set(0);
    Candidate found =
        search.searchSlice(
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
    double spread = Math.pow(10, random.nextInt(12) - 2);
    int skew = 1 + 4 * random.nextInt(3);
    int bins = 2 + random.nextInt(1 << random.nextInt(13));
    long[] histogram = new long[2 * bins];
    for (int bin = 0; bin < bins; bin++) {
      if (bin < 2 || random.nextInt(4) > 0) {
        histogram[2 * bin] = (long) (spread * Math.pow(Math.rint(9 * random.nextGaussian()), skew));
        histogram[2 * bin + 1] = 1L + random.nextInt(3);
      }
    }
    FeatureHistogram sums = new FeatureHistogram();
    sums.view(histogram, 0, bins);
    int[] sorted =
        IntStream.range(0, bins)
            .filter(bin -> sums.hessian(bin) > 0)
            .boxed()
            .sorted(
                Comparator.comparing(
                    bin ->
                        (float)
                            (((double) sums.gradient(bin) - 0.5 * (double) sums.hessian(bin))
                                / ((double) sums.hessian(bin) + 2))))
            .mapToInt(bin -> bin)
            .toArray();
    int wanted = 1 + random.nextInt(1 << random.nextInt(10));
    CategoryKeys keys = new CategoryKeys();
    keys.sortEnds(sums, 0.5, 2, wanted);
    for (int i = 0; i < Math.min(wanted, sorted.length); i++) {
      assertThat(keys.bin(i)).isEqualTo(sorted[i]);
      assertThat(keys.bin(keys.size() - 1 - i)).isEqualTo(sorted[sorted.length - 1 - i]);
    }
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
    SplitContext search =
        new SplitContext(
            MANY_BINS,
            TreeSettings.of(
                given, IntStream.range(0, width).mapToObj(f -> Column.number("f" + f)).toList()));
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

  private static Candidate bestAmong(SplitContext search, int from, int to, long[] histogram) {
    BitSet features = new BitSet();
    features.set(from, to);
    return search.searchSlice(
        new NodeQuery(PLAN, 0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, features),
        FeatureSlice.of(search.scheme(), Integer.MAX_VALUE).get(0),
        histogram);
  }
}
