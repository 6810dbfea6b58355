package coppice.benchmarks;

import coppice.table.Table;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;

/** The dense workload: 28 float features, and a label drawn from a smooth function of them. */
public record DenseRows(float[][] features, double[] labels) {
  public static final int WIDTH = 28;

  static final long FIRST_TEST_ROW = 1_000_000_000L;
  static final int TEST_ROWS = 200_000;

  /** Logistic, 100 rounds, depth 6, eta 0.1, 256 bins. */
  public static final Map<String, Object> PARAMETERS =
      Map.of(
          "objective",
          "binary:logistic",
          "num_round",
          100,
          "max_depth",
          6,
          "eta",
          0.1,
          "max_bin",
          256);

  public static DenseRows training(int rows) {
    return range(0, rows, WIDTH);
  }

  public static DenseRows test() {
    return range(FIRST_TEST_ROW, TEST_ROWS, WIDTH);
  }

  static DenseRows test(int width) {
    return range(FIRST_TEST_ROW * 1000, TEST_ROWS, width);
  }

  private static DenseRows range(long first, int rows, int width) {
    float[][] features = new float[rows][width];
    double[] labels = new double[rows];
    for (int i = 0; i < rows; i++) {
      labels[i] = fill(first + i, features[i]);
    }
    return new DenseRows(features, labels);
  }

  /** Writes the features of row {@code index}, and returns its label. */
  public static double fill(long index, float[] x) {
    return fill(new SplittableRandom(index * 1_000_003L + 17), x);
  }

  /** The same for any width, of which the first 28 features decide the label. */
  static double fill(SplittableRandom random, float[] x) {
    for (int f = 0; f < x.length; f++) {
      double z = random.nextGaussian();
      x[f] = (float) (f % 4 == 3 ? StrictMath.exp(z / 2) : z);
    }

    double margin = 0;
    for (int k = 0; k < Math.min(WIDTH, x.length) / 4; k++) {
      double a = x[4 * k];
      margin +=
          (a * x[4 * k + 1]
                  + StrictMath.sin(2.0 * x[4 * k + 2])
                  + (x[4 * k + 3] > 1 ? 0.5 : -0.5) * a)
              / (1 + k / 2.0);
    }
    return random.nextDouble() < 1 / (1 + StrictMath.exp(-margin)) ? 1 : 0;
  }

  public Table table() {
    return Table.of(features, labels);
  }

  /** Writes each row as little-endian floats, the label first. */
  void write(Path file) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      ByteBuffer row = ByteBuffer.allocate(4 * (WIDTH + 1)).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < labels.length; i++) {
        row.asFloatBuffer().put((float) labels[i]).put(features[i]);
        out.write(row.array());
      }
    }
  }
}
