package coppice.benchmarks;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The workloads that are drawn. Each row has its own generator, so any range of rows can be made.
 */
final class SyntheticRows {
  private static final int SPARSE_WIDTH = 100_000;
  private static final int SPARSE_ENTRIES = 50;
  private static final int PAYMENT_WIDTH = 60;

  static final int BUMPY_WIDTH = 30;
  private static final List<Bump> BUMPS = IntStream.range(0, 40).mapToObj(Bump::drawn).toList();

  /** A Gaussian bump over two to four features. Every second one points down. */
  private record Bump(double height, int[] features, double[] centres, double[] widths) {
    static Bump drawn(int number) {
      SplittableRandom random = generator(-1 - number);
      int[] features = random.ints(0, BUMPY_WIDTH).distinct().limit(2 + number % 3).toArray();
      return new Bump(
          (number % 2 == 0 ? 1 : -1) * random.nextDouble(0.5, 2),
          features,
          DoubleStream.generate(random::nextGaussian).limit(features.length).toArray(),
          random.doubles(features.length, 0.7, 1.5).toArray());
    }

    double at(float[] x) {
      double squares = 0;
      for (int i = 0; i < features.length; i++) {
        double distance = (x[features[i]] - centres[i]) / widths[i];
        squares += distance * distance;
      }
      return height * StrictMath.exp(-squares / 2);
    }
  }

  /** Fills a row, and returns its label. */
  private interface Draw {
    double fill(SplittableRandom random, float[] x);
  }

  private SyntheticRows() {}

  private static SplittableRandom generator(long index) {
    return new SplittableRandom(index * 1_000_003L + 17);
  }

  private static Rows draw(long first, int rows, int width, Draw draw) {
    float[][] values = new float[rows][width];
    return Rows.dense(
        values,
        IntStream.range(0, rows)
            .parallel()
            .mapToDouble(i -> draw.fill(generator(first + i), values[i]))
            .toArray());
  }

  private static double coin(SplittableRandom random, double margin) {
    return random.nextDouble() < 1 / (1 + StrictMath.exp(-margin)) ? 1 : 0;
  }

  /** The dense workload's formula, over any number of features. */
  static Rows dense(long first, int rows, int width) {
    return draw(first, rows, width, DenseRows::fill);
  }

  /** Thirty normal features, and a margin that is the sum of {@link #BUMPS}. */
  static Rows bumps(long first, int rows) {
    return draw(first, rows, BUMPY_WIDTH, SyntheticRows::bumpy);
  }

  /** Fills one such row, and returns its label. */
  static double bumpy(long index, float[] x) {
    return bumpy(generator(index), x);
  }

  private static double bumpy(SplittableRandom random, float[] x) {
    for (int f = 0; f < x.length; f++) {
      x[f] = (float) random.nextGaussian();
    }
    return coin(random, BUMPS.stream().mapToDouble(bump -> bump.at(x)).sum());
  }

  /** Columns by Zipf's law, with counts as values. */
  static Rows sparse(long first, int rows) {
    float[][] values = new float[rows][SPARSE_ENTRIES];
    int[][] indices = new int[rows][];
    double[] labels =
        IntStream.range(0, rows)
            .parallel()
            .mapToDouble(
                i -> {
                  SplittableRandom random = generator(first + i);
                  indices[i] =
                      IntStream.generate(
                              () -> (int) Math.pow(SPARSE_WIDTH + 1.0, random.nextDouble()) - 1)
                          .distinct()
                          .limit(SPARSE_ENTRIES)
                          .sorted()
                          .toArray();
                  double margin = 0;
                  for (int entry = 0; entry < SPARSE_ENTRIES; entry++) {
                    int feature = indices[i][entry];
                    values[i][entry] = 1 + (int) (3 * random.nextExponential());
                    margin +=
                        StrictMath.sin(7.0 * feature)
                            * Math.sqrt(values[i][entry])
                            / Math.sqrt(Math.sqrt(1.0 + feature));
                  }
                  return coin(random, margin);
                })
            .toArray();
    return new Rows(SPARSE_WIDTH, values, indices, labels, new long[0], new double[0], Set.of());
  }

  /** As a survey of land has them: ten measurements, and two sets of indicators, of 4 and of 40. */
  static Rows multiclass(long first, int rows) {
    return draw(
        first,
        rows,
        54,
        (random, x) -> {
          for (int f = 0; f < 10; f++) {
            x[f] = (float) Math.rint(100 * random.nextGaussian());
          }
          int area = random.nextInt(4);
          int soil = (int) (40 * Math.pow(random.nextDouble(), 2));
          x[10 + area] = 1;
          x[14 + soil] = 1;
          double[] scores =
              IntStream.range(0, 7)
                  .mapToDouble(
                      k ->
                          x[k] / 60
                              + x[k + 1] * x[k + 3] / 1e4
                              + StrictMath.sin(k * (area + 1.0))
                              + StrictMath.cos(k * (soil + 1.0))
                              - StrictMath.log(random.nextExponential()))
                  .toArray();
          return IntStream.range(0, 7)
              .reduce((a, b) -> scores[b] > scores[a] ? b : a)
              .orElseThrow();
        });
  }

  /** The dense rows, with weights over about four orders of magnitude. */
  static Rows weighted(long first, int rows) {
    SplittableRandom random = new SplittableRandom(first);
    return dense(first, rows, DenseRows.WIDTH)
        .withWeights(
            DoubleStream.generate(() -> StrictMath.exp(1.5 * random.nextGaussian()))
                .limit(rows)
                .toArray());
  }

  /** The dense rows, with four in five values missing. */
  static Rows mostlyMissing(long first, int rows) {
    return draw(
        first,
        rows,
        DenseRows.WIDTH,
        (random, x) -> {
          double label = DenseRows.fill(random, x);
          for (int f = 0; f < x.length; f++) {
            x[f] = random.nextDouble() < 0.8 ? Float.NaN : x[f];
          }
          return label;
        });
  }

  /** The dense features, and a class that the first two decide up to noise. */
  static Rows classes(long first, int rows, int classes) {
    return draw(
        first,
        rows,
        DenseRows.WIDTH,
        (random, x) -> {
          DenseRows.fill(random, x);
          double turn = Math.atan2(x[0], x[1]) / (2 * Math.PI) + 0.05 * random.nextGaussian();
          return Math.floorMod((int) Math.floor(classes * turn), classes);
        });
  }

  /** Payments, of which about one in a hundred is a fraud. */
  static Rows rare(long first, int rows) {
    return draw(first, rows, PAYMENT_WIDTH, (random, x) -> coin(random, payment(random, x) - 5.4));
  }

  /** The same features, with a log-normal label. */
  static Rows revenue(long first, int rows) {
    return draw(
        first,
        rows,
        PAYMENT_WIDTH,
        (random, x) -> (float) StrictMath.exp(3 + payment(random, x) / 2 + random.nextGaussian()));
  }

  /** Fills in amounts, counts and flags, a tenth of them missing, and returns their effect. */
  private static double payment(SplittableRandom random, float[] x) {
    double effect = 0;
    double previous = 0;
    for (int f = 0; f < x.length; f++) {
      double z = random.nextGaussian();
      double value =
          switch (f % 3) {
            case 0 -> Math.rint(2000 * StrictMath.exp(1.5 * z)) / 100;
            case 1 -> Math.floor(StrictMath.exp(z + 0.5));
            default -> z > 1 ? 1 : 0;
          };
      x[f] = random.nextDouble() < 0.1 ? Float.NaN : (float) value;
      effect += (0.7 * z + (z > 1 ? 0.8 * previous : 0)) / (1 + f / 3.0);
      previous = z;
    }
    return effect;
  }

  /**
   * As a customer table has them: skewed amounts, small counts, mostly one value, and gaps. The
   * label is a number.
   */
  static Rows gappy(long first, int rows) {
    return draw(
        first,
        rows,
        40,
        (random, x) -> {
          double label = random.nextGaussian();
          for (int f = 0; f < x.length; f++) {
            double z = random.nextGaussian();
            x[f] =
                (float)
                    switch (f % 4) {
                      case 0 -> Math.rint(100 * StrictMath.exp(2 * z)) / 100;
                      case 1 -> Math.floor(StrictMath.exp(z));
                      case 2 -> z > 0.8 ? Math.rint(50 * z) : 0;
                      default -> random.nextDouble() < 0.6 ? Double.NaN : z;
                    };
            label += (Float.isNaN(x[f]) ? 0.5 : StrictMath.log(1 + Math.abs(x[f]))) / (1 + f / 4.0);
          }
          return (float) label;
        });
  }
}
