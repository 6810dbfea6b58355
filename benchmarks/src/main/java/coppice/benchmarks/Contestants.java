package coppice.benchmarks;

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
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Coppice and its peers in Python, each ready to train on one workload's rows. */
final class Contestants implements AutoCloseable {
  static final String COPPICE = "coppice";
  static final int THREADS = Runtime.getRuntime().availableProcessors();

  private final Workload workload;
  private final Rows training;
  private final Rows test;

  /** Holds the rows for the peers. */
  private final Path folder;

  /** With this share of the workload's rows. */
  Contestants(Workload workload, double share) throws IOException {
    this.workload = workload;
    training = workload.training().apply(share);
    test = workload.test().apply(share);
    folder = Files.createTempDirectory("workload");
    training.save(folder, "training");
    test.save(folder, "test");
  }

  Rows training() {
    return training;
  }

  /** Coppice's model, with the workload's own settings. */
  Model train() {
    return Coppice.train(table(), TrainingOptions.of(workload.parameters()));
  }

  /** Times a tool, with further settings. */
  Timing fit(String tool, String settings) throws IOException, InterruptedException {
    Workload changed = workload.with(settings);
    return tool.equals(COPPICE) ? coppice(changed) : peer(tool, changed);
  }

  private Timing peer(String tool, Workload changed) throws IOException, InterruptedException {
    List<String> fields = Peers.run("training.py", tool, folder, THREADS, changed.settings());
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
        predictions.length == 0 ? Double.NaN : workload.loss(test, predictions));
  }

  private Table table() {
    return workload.validates() ? training.tableWith(test) : training.table();
  }

  private Timing coppice(Workload changed) {
    Stopwatch watch = new Stopwatch();
    Model model =
        Coppice.train(table(), TrainingOptions.of(changed.parameters()).withListener(watch));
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

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
