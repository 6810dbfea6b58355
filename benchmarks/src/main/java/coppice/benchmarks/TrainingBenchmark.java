package coppice.benchmarks;

import static java.util.Objects.requireNonNull;

import coppice.Coppice;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Row;
import coppice.table.Table;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trains the workloads in turns with Python's XGBoost and LightGBM. Arguments: their names or those
 * of their sets, turns, share of the rows.
 */
public final class TrainingBenchmark {
  /** A run whose loss is this much worse than the peer's does not count. */
  private static final double LOSS_TOLERANCE = 1.005;

  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  private final Workload workload;
  private final Rows training;
  private final Rows test;

  private TrainingBenchmark(Workload workload, double share) {
    this.workload = workload;
    training = workload.training().apply(share);
    test = workload.test().apply(share);
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> names = List.of((args.length > 0 ? args[0] : "all").split(",", -1));
    int turns = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    double share = args.length > 2 ? Double.parseDouble(args[2]) : 1;
    Map<String, String> rows = new LinkedHashMap<>();
    Map<Workload, Double> ratios = new LinkedHashMap<>();
    for (Workload workload : Workload.named(names)) {
      if (workload.isPublic() && !Files.isDirectory(PublicRows.FOLDER)) {
        System.err.println(
            workload.name()
                + " is left out: it needs the public data sets in "
                + PublicRows.FOLDER);
      } else {
        ratios.put(workload, new TrainingBenchmark(workload, share).run(turns, rows));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| Seconds (test loss), %d threads, median of %d | XGBoost | LightGBM | Coppice | Its first fit | Against the faster |%n%s%n",
        THREADS,
        turns,
        "|---".repeat(6) + "|");
    rows.keySet().forEach(System.out::println);
    if (ratios.keySet().containsAll(Workload.EVERYDAY)) {
      System.out.printf(
          Locale.ROOT,
          "%nGeometric mean of the everyday workloads: %.2f%n",
          Math.exp(
              Workload.EVERYDAY.stream()
                  .collect(
                      Collectors.averagingDouble(
                          own -> Math.log(requireNonNull(ratios.get(own)))))));
    }
    System.out.printf(
        Locale.ROOT,
        "%n| Processor time | %s | Floor, seconds | Fit over floor |%n%s%n",
        String.join(" | ", Phases.NAMES),
        "|---".repeat(Phases.NAMES.size() + 3) + "|");
    rows.values().forEach(System.out::println);
  }

  /** Adds the workload's row of times, with its row of phases, and returns its ratio. */
  private double run(int turns, Map<String, String> rows) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("workload");
    Map<String, List<Timing>> runs = new LinkedHashMap<>();
    Stopwatch watch = new Stopwatch();
    Model model = train();
    double first = watch.seconds();
    try {
      training.save(folder, "training");
      test.save(folder, "test");
      for (int turn = 0; turn < turns; turn++) {
        for (String tool : List.of("xgboost", "lightgbm", "coppice")) {
          Timing timing = tool.equals("coppice") ? coppice() : peer(tool, folder);
          System.err.println("| " + workload.name() + " " + timing.row());
          runs.computeIfAbsent(tool, name -> new ArrayList<>()).add(timing);
        }
      }
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
    List<Timing> medians = runs.values().stream().map(Timing::median).toList();
    Timing own = medians.get(2);
    Timing peer =
        Collections.min(medians.subList(0, 2), Comparator.comparingDouble(Timing::seconds));
    double floor =
        KernelFloor.seconds(
            model,
            training,
            Integer.parseInt(requireNonNull(workload.parameters().get("max_depth"))),
            THREADS);
    rows.put(
        String.format(
            Locale.ROOT,
            "| %s | %s | %.2f | %.2f%s |",
            workload.name(),
            medians.stream()
                .map(
                    timing ->
                        String.format(Locale.ROOT, "%.2f (%.4f)", timing.seconds(), timing.loss()))
                .collect(Collectors.joining(" | ")),
            first,
            peer.seconds() / own.seconds(),
            own.loss() <= LOSS_TOLERANCE * peer.loss() ? "" : ", at a worse loss"),
        String.format(
            Locale.ROOT,
            "| %s | %s | %.2f | %.1f |",
            workload.name(),
            Phases.of(this::train),
            floor,
            own.seconds() / floor));
    return peer.seconds() / own.seconds();
  }

  private Timing peer(String tool, Path folder) throws IOException, InterruptedException {
    List<String> fields = Peers.run("training.py", tool, folder, THREADS, workload.settings());
    DoubleBuffer written =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("predictions")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asDoubleBuffer();
    double[] predictions = new double[written.remaining()];
    written.get(predictions);
    return new Timing(
        fields.get(0),
        Double.parseDouble(fields.get(1)),
        Double.parseDouble(fields.get(2)),
        workload.loss(test, predictions));
  }

  private Table table() {
    return workload.validates() ? training.tableWith(test) : training.table();
  }

  private Model train() {
    return Coppice.train(table(), TrainingOptions.of(workload.parameters()));
  }

  private Timing coppice() {
    Stopwatch watch = new Stopwatch();
    Model model =
        Coppice.train(table(), TrainingOptions.of(workload.parameters()).withListener(watch));
    double seconds = watch.seconds();
    Scorer scorer = Coppice.scorer(model);
    Row row = new Row(test.width());
    double[] predictions =
        IntStream.range(0, test.size())
            .mapToObj(
                i -> {
                  row.clear();
                  return scorer.predict(test.write(i, row), new double[scorer.model().outputs()]);
                })
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new Timing("Coppice", seconds, watch.binning(), workload.loss(test, predictions));
  }
}
