package coppice.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** Each phase's share of the processor time of some work, from the flight recorder's samples. */
final class Phases {
  /** By the classes on a sample's stack. The first phase that has one takes it. */
  private static final List<Map.Entry<String, String>> CLASSES =
      List.of(
          Map.entry("bin", "BlockBuilder|Sharding"),
          Map.entry(
              "sketch", "ValueBuffers|FinerBuckets|FeatureValues|BinPlanner|Profile|ValueBuckets"),
          Map.entry("read", "RowScan|Scatter|ProfileTask|RefineTask"),
          Map.entry(
              "gradients",
              "GradientChanges.(ComputeGradients|SampleRows)|SamplePass|MarginChanges.*|Metric\\w*|LeafSums"),
          Map.entry("partition", "GradientChanges.*|NodeRows|BinSplit"),
          Map.entry("histogram", "\\w+Kernel|Quantizer|DrawnColumns|SmallNode"),
          Map.entry("split search", "Splitter"),
          Map.entry("merge", "Histograms|HistogramPool|HistogramBatch|Parcel|Outcome|Codec"),
          Map.entry("overhead", ".*"));

  static final List<String> NAMES =
      List.of(
          "read",
          "sketch",
          "bin",
          "gradients",
          "histogram",
          "split search",
          "partition",
          "merge",
          "overhead");

  private Phases() {}

  /**
   * Percentages, in the order of {@link #NAMES}. The overhead is waiting threads, the grower and
   * Spark's jobs.
   */
  static String of(Runnable work) {
    try (Recording recording = new Recording()) {
      recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(5));
      recording.start();
      work.run();
      recording.stop();
      Path file = Files.createTempFile("phases", ".jfr");
      recording.dump(file);
      List<RecordedEvent> samples = RecordingFile.readAllEvents(file);
      Files.delete(file);
      Map<String, String> known = new HashMap<>();
      Map<String, Long> counts =
          samples.stream()
              .map(
                  sample ->
                      sample.getStackTrace().getFrames().stream()
                          .map(frame -> frame.getMethod().getType().getName())
                          .collect(Collectors.joining(" ", "", " ")))
              .collect(
                  Collectors.groupingBy(
                      stack -> known.computeIfAbsent(stack, Phases::phase), Collectors.counting()));
      return NAMES.stream()
          .map(
              name ->
                  Math.round(100.0 * counts.getOrDefault(name, 0L) / Math.max(1, samples.size()))
                      + "%")
          .collect(Collectors.joining(" | "));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String phase(String stack) {
    return CLASSES.stream()
        .filter(
            phase ->
                Pattern.compile("\\.(" + phase.getValue().replace(".*", "\\S*") + ")[ $]")
                    .matcher(stack)
                    .find())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse("overhead");
  }
}
