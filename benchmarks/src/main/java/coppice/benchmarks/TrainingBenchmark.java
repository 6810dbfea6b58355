package coppice.benchmarks;

import static java.util.Objects.requireNonNull;

import coppice.model.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Trains the workloads in turns with the peers in Python. Arguments: their names or those of their
 * sets, turns, share of the rows.
 */
public final class TrainingBenchmark {
  /** A run whose loss is this much worse than the peer's does not count. */
  private static final double LOSS_TOLERANCE = 1.005;

  private TrainingBenchmark() {}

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
        try (Contestants contestants = new Contestants(workload, share)) {
          ratios.put(workload, run(workload, contestants, turns, rows));
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| Seconds (test loss), %d threads, median of %d | XGBoost | LightGBM | Quantised | oneDAL | Coppice | Its first fit | Against the fastest |%n%s%n",
        Contestants.THREADS,
        turns,
        "|---".repeat(8) + "|");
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
  private static double run(
      Workload workload, Contestants contestants, int turns, Map<String, String> rows)
      throws IOException, InterruptedException {
    Map<String, List<Timing>> runs = new LinkedHashMap<>();
    Stopwatch watch = new Stopwatch();
    Model model = contestants.train();
    double first = watch.seconds();
    for (int turn = 0; turn < turns; turn++) {
      for (String tool :
          List.of("xgboost", "lightgbm", "quantised", "onedal", Contestants.COPPICE)) {
        Timing timing = contestants.fit(tool, "");
        System.err.println("| " + workload.name() + " " + timing.row());
        runs.computeIfAbsent(tool, name -> new ArrayList<>()).add(timing);
      }
    }
    List<Timing> medians = runs.values().stream().map(Timing::median).toList();
    Timing own = medians.get(medians.size() - 1);
    Timing peer =
        Collections.min(
            medians.subList(0, medians.size() - 1), Comparator.comparingDouble(Timing::seconds));
    double floor =
        KernelFloor.seconds(
            model,
            contestants.training(),
            Integer.parseInt(requireNonNull(workload.parameters().get("max_depth"))),
            Contestants.THREADS);
    rows.put(
        String.format(
            Locale.ROOT,
            "| %s | %s | %.2f | %.2f%s |",
            workload.name(),
            medians.stream()
                .map(
                    timing ->
                        Double.isNaN(timing.seconds())
                            ? ""
                            : String.format(
                                Locale.ROOT, "%.2f (%.4f)", timing.seconds(), timing.loss()))
                .collect(Collectors.joining(" | ")),
            first,
            peer.seconds() / own.seconds(),
            own.loss() <= LOSS_TOLERANCE * peer.loss() ? "" : ", at a worse loss"),
        String.format(
            Locale.ROOT,
            "| %s | %s | %.2f | %.1f |",
            workload.name(),
            Phases.of(contestants::train),
            floor,
            own.seconds() / floor));
    return peer.seconds() / own.seconds();
  }
}
