package coppice.benchmarks;

import coppice.Coppice;
import coppice.model.Model;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Trains on the dense workload in turns with Python's XGBoost and LightGBM. Arguments: rows, turns.
 */
public final class DenseBenchmark {
  /** A run whose loss is this much worse than the peer's does not count. */
  private static final double LOSS_TOLERANCE = 1.005;

  private DenseBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    int turns = args.length > 1 ? Integer.parseInt(args[1]) : 5;
    int threads = Runtime.getRuntime().availableProcessors();
    DenseRows training = DenseRows.training(rows);
    DenseRows test = DenseRows.test();
    Path trainingFile = Files.createTempFile("dense", ".f32");
    Path testFile = Files.createTempFile("dense", ".f32");
    try {
      training.write(trainingFile);
      test.write(testFile);
      Timing cold = coppice(training, test).named("Coppice, cold JVM");
      Map<String, List<Timing>> runs = new LinkedHashMap<>();
      for (int turn = 0; turn < turns; turn++) {
        for (String tool : List.of("xgboost", "lightgbm", "coppice")) {
          Timing timing =
              tool.equals("coppice")
                  ? coppice(training, test)
                  : peer(tool, trainingFile, testFile, threads);
          System.err.println(timing.row());
          runs.computeIfAbsent(tool, name -> new ArrayList<>()).add(timing);
        }
      }
      System.out.printf(
          Locale.ROOT, "Dense, %,d rows, %d threads, median of %d turns%n%n", rows, threads, turns);
      print(runs.values().stream().map(Timing::median).toList(), cold);
    } finally {
      Files.delete(trainingFile);
      Files.delete(testFile);
    }
  }

  private static void print(List<Timing> medians, Timing cold) {
    System.out.println(Timing.heading());
    medians.forEach(timing -> System.out.println(timing.row()));
    System.out.println(cold.row());
    Timing warm = medians.get(2);
    Timing peer = medians.get(medians.get(0).seconds() <= medians.get(1).seconds() ? 0 : 1);
    System.out.printf(
        Locale.ROOT,
        "%nAgainst %s: %.2f times as fast warm, %.2f cold%s%n",
        peer.name(),
        peer.seconds() / warm.seconds(),
        peer.seconds() / cold.seconds(),
        warm.loss() <= LOSS_TOLERANCE * peer.loss()
            ? ""
            : "; this does not count, since the loss is over 0.5% worse");
  }

  private static Timing peer(String tool, Path training, Path test, int threads)
      throws IOException, InterruptedException {
    List<String> fields = Peers.run("dense.py", tool, training, test, threads);
    return new Timing(
        fields.get(0),
        Double.parseDouble(fields.get(1)),
        Double.parseDouble(fields.get(2)),
        Double.parseDouble(fields.get(3)));
  }

  private static Timing coppice(DenseRows training, DenseRows test) {
    Stopwatch watch = new Stopwatch();
    Model model =
        Coppice.train(
            training.table(), TrainingOptions.of(DenseRows.PARAMETERS).withListener(watch));
    return watch.stop("Coppice, warm JVM", model, test);
  }
}
