package coppice.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The large workload with all rows and with each tool's ways of sampling, in turns. Arguments:
 * turns, share of the rows, and any fits to run in place of the usual ones, as "TOOL SETTINGS".
 */
public final class SamplingBenchmark {
  /** A tool with further settings. */
  private record Fit(String tool, String settings) {
    static Fit parse(String text) {
      String[] words = (text + " ").split(" ", 2);
      return new Fit(words[0], words[1].strip());
    }
  }

  private SamplingBenchmark() {}

  private static List<String> usualFits(double share) {
    return List.of(
        "xgboost",
        "quantised",
        "onedal",
        "lightgbm data_sample_strategy=goss top_rate=0.05 other_rate=0.1",
        "lightgbm subsample=0.1",
        "coppice",
        "coppice subsample=0.1",
        "coppice sample_rows=" + (int) (250_000 * share),
        "coppice trees_per_pass=8 sample_rows=" + (int) (250_000 * share),
        "coppice trees_per_pass=8 sample_rows=" + (int) (100_000 * share));
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    int turns = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    double share = args.length > 1 ? Double.parseDouble(args[1]) : 1;
    List<String> fits = args.length > 2 ? List.of(args).subList(2, args.length) : usualFits(share);
    Map<Fit, List<Timing>> runs = new LinkedHashMap<>();
    try (Contestants contestants = new Contestants(Workload.LARGE, share)) {
      for (int turn = 0; turn < turns; turn++) {
        for (Fit fit : fits.stream().map(Fit::parse).toList()) {
          Timing timing = contestants.fit(fit.tool(), fit.settings());
          System.err.println("| " + fit.settings() + " " + timing.row());
          runs.computeIfAbsent(fit, key -> new ArrayList<>()).add(timing);
        }
      }
    }
    print(runs, turns);
  }

  private static void print(Map<Fit, List<Timing>> runs, int turns) {
    Timing peer =
        runs.entrySet().stream()
            .filter(run -> run.getKey().settings().isEmpty())
            .filter(run -> !run.getKey().tool().equals(Contestants.COPPICE))
            .map(run -> Timing.median(run.getValue()))
            .min(Comparator.comparingDouble(Timing::seconds))
            .orElseThrow(() -> new IllegalArgumentException("no peer has a fit with all rows"));
    System.out.printf(
        Locale.ROOT,
        "| Median of %d | Sampling | Seconds | Of it binning | Test log loss | Loss over %s's | Speed against it |%n%s%n",
        turns,
        peer.name(),
        "|---".repeat(7) + "|");
    runs.forEach(
        (fit, timings) -> {
          Timing own = Timing.median(timings);
          System.out.printf(
              Locale.ROOT,
              "| %s | %s | %.1f | %.1f | %.5f | %+.2f%% | %.2f |%n",
              own.name(),
              fit.settings().isEmpty() ? "None" : "`" + fit.settings() + "`",
              own.seconds(),
              own.binning(),
              own.loss(),
              100 * (own.loss() / peer.loss() - 1),
              peer.seconds() / own.seconds());
        });
  }
}
