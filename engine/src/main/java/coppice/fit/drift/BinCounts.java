package coppice.fit.drift;

import coppice.error.BadInputException;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.histogram.Histograms;
import coppice.model.Baseline;
import coppice.model.Distribution;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.decode.RowDecoder;
import coppice.read.value.MissingMarker;
import coppice.score.Scorer;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts rows, which need no labels, in the bins of a model's baseline. The answer goes by summary,
 * the inputs' first, and then by bin.
 */
record BinCounts(Shared<Model> model) implements Task<RowSource, long[][]> {
  /** A summary's bins in arrays. {@code byCategory} has the bin of each position. */
  private record Bins(double[] cuts, int[] byCategory, long[] counts) {
    static Bins of(Distribution summary, int categories) {
      return new Bins(
          summary.cuts().stream().mapToDouble(Double::doubleValue).toArray(),
          IntStream.range(0, categories).map(summary::binOf).toArray(),
          new long[summary.shares().size()]);
    }

    void add(double value, long rows) {
      int bin =
          Double.isNaN(value)
              ? counts.length - 2
              : byCategory.length > 0 ? byCategory[(int) value] : 0;
      while (bin < cuts.length && cuts[bin] <= value) {
        bin++;
      }
      counts[bin] += rows;
    }
  }

  @Override
  public String name() {
    return "drift";
  }

  @Override
  public long[][] run(RowSource source, TaskEnvironment environment) {
    Counter counter = new Counter(model.get());
    Row row = new Row(model.get().schema().inputs().size());
    try (RowReader reader = source.open()) {
      try {
        for (; reader.next(row); row.clear()) {
          counter.add(row);
        }
      } catch (BadInputException e) {
        throw new BadInputException(reader.place() + ": " + e.getMessage(), e);
      }
    }
    return counter.finish();
  }

  private static final class Counter {
    private final Baseline baseline;
    private final Scorer scorer;
    private final RowDecoder decoder;
    private final MissingMarker marker;
    private final List<Bins> inputs;
    private final List<Bins> scores;

    /** By input, its place among the summaries, or -1. */
    private final int[] places;

    private final double[] margins;
    private long rows;

    Counter(Model model) {
      Schema schema = model.schema();
      baseline = model.summary().baseline();
      scorer = new Scorer(model);
      decoder = new RowDecoder(schema);
      marker = new MissingMarker(schema.missing());
      inputs =
          baseline.inputs().stream()
              .map(own -> Bins.of(own, schema.features().get(own.index()).categories().size()))
              .toList();
      scores =
          baseline.scores().stream()
              .map(
                  own ->
                      Bins.of(own, own.index() == Distribution.CLASS ? schema.classes().size() : 0))
              .toList();
      places = new int[schema.inputs().size()];
      Arrays.fill(places, -1);
      for (int i = 0; i < inputs.size(); i++) {
        places[baseline.inputs().get(i).index()] = i;
      }
      margins = new double[model.outputs()];
    }

    void add(Row row) {
      if (++rows % 4096 == 0 && Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the comparison was interrupted");
      }
      for (int entry = 0; entry < row.size(); entry++) {
        if (places[row.feature(entry)] >= 0) {
          Bins bins = inputs.get(places[row.feature(entry)]);
          double value = decoder.entry(row, entry);
          if (Double.isNaN(value)
              && decoder.isCategorical(row.feature(entry))
              && (row.text(entry) != null || !marker.matches(row.number(entry)))) {
            bins.counts[bins.counts.length - 1]++;
          } else {
            bins.add(value, 1);
          }
        }
      }
      double[] unused = scorer.margins(row, margins);
      for (int i = 0; i < scores.size(); i++) {
        int output = baseline.scores().get(i).index();
        scores.get(i).add(output == Distribution.CLASS ? likeliest() : margins[output], 1);
      }
    }

    private int likeliest() {
      int best = 0;
      for (int k = 1; k < margins.length; k++) {
        best = margins[k] > margins[best] ? k : best;
      }
      return best;
    }

    /** The rows without an entry for an input have its absent value. */
    long[][] finish() {
      for (int i = 0; i < inputs.size(); i++) {
        inputs
            .get(i)
            .add(
                decoder.absent(baseline.inputs().get(i).index()),
                rows - Arrays.stream(inputs.get(i).counts).sum());
      }
      return Stream.concat(inputs.stream(), scores.stream())
          .map(Bins::counts)
          .toArray(long[][]::new);
    }
  }

  @Override
  public long[][] merge(long[][] a, long[][] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] = Histograms.add(a[i], b[i]);
    }
    return a;
  }

  @Override
  public long resultBytes() {
    return 150L * (model.get().summary().baseline().inputs().size() + 20);
  }
}
