package coppice.local.bridge;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.execution.Workers;
import coppice.model.Model;
import coppice.read.decode.RowDecoder;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores a table into a numpy array, in chunks of rows that threads share. A chunk goes through the
 * scorer's batch form where arrays of numbers can express it, and else row by row; the bits are the
 * same.
 */
final class TableScorer {
  /** What is computed for each row. */
  enum Output {
    PREDICTIONS,
    MARGINS,
    /** One for each class, of two classes too. */
    PROBABILITIES,
    /** The position of the predicted class; of several labels, 1 for each that the row has. */
    CLASS,
    LEAVES,
    CONTRIBUTIONS,
    INTERACTIONS,
    /** The lower and the upper bound of each label. */
    INTERVAL,
    /** By class, 1 if it is in the set. */
    SET;

    boolean isOfClasses() {
      return this == CLASS || this == PROBABILITIES || this == SET;
    }

    int width(Scorer scorer) {
      return switch (this) {
        case PREDICTIONS, MARGINS -> scorer.model().outputs();
        case PROBABILITIES, SET ->
            Math.max(scorer.model().schema().classes().size(), scorer.model().outputs());
        case CLASS -> scorer.model().schema().labelColumns().size();
        case INTERVAL -> 2 * scorer.model().schema().labelColumns().size();
        case INTERACTIONS -> scorer.interactionCount();
        case LEAVES -> scorer.model().trees().size();
        case CONTRIBUTIONS -> scorer.contributionCount();
      };
    }
  }

  /** Fewer rows than this do not repay starting threads. */
  private static final int LEAST_PARALLEL_ROWS = 2048;

  /** As many as the scorer takes through a tree at once, unless they have too many cells. */
  private static final int CHUNK_ROWS = 256;

  private static final int CHUNK_CELLS = 1 << 18;

  private final Scorer scorer;
  private final Model model;
  private final ColumnBinding binding;
  private final BoundTable rows;
  private final Output output;
  private final NumpyArray out;

  /** For the batch form, each input as a number; else empty. */
  private final List<BoundColumn> batchColumns;

  private final boolean inBatches;

  TableScorer(
      Scorer scorer, RowDecoder decoder, ColumnBinding binding, Output output, NumpyArray out) {
    this.scorer = scorer;
    this.binding = binding;
    this.output = output;
    this.out = out;
    model = scorer.model();
    rows = new BoundTable(binding);
    ColumnTable table = binding.table();
    int width = binding.inputs().features().size();
    inBatches =
        table.rows() > 1
            // A group may know a category that an array has no position for.
            && model.members() == null
            && (output == Output.PREDICTIONS || output == Output.MARGINS || output.isOfClasses())
            && table.offset().isEmpty()
            && IntStream.range(0, width)
                .allMatch(f -> fitsAnArray(binding.column(f)) && !decoder.isFreeText(f));
    batchColumns =
        IntStream.range(0, inBatches ? width : 0)
            .mapToObj(f -> inArray(requireNonNull(binding.column(f)), f, decoder))
            .toList();
  }

  private static boolean fitsAnArray(@Nullable BoundColumn column) {
    return column != null && (!column.isText() || column.source().hasLevels());
  }

  /** In an array, a text is the position of its category. */
  private static BoundColumn inArray(BoundColumn column, int input, RowDecoder decoder) {
    return column.isText()
        ? column.withNumbers(
            Arrays.stream(column.source().levels())
                .mapToDouble(level -> decoder.object(input, level))
                .toArray())
        : column;
  }

  /** With {@code threads} 0, one for each core. */
  void run(int threads) {
    int count = binding.table().rows();
    int width = binding.inputs().features().size();
    int chunk =
        Math.min(
            count, inBatches ? Math.min(CHUNK_ROWS, 1 + CHUNK_CELLS / (1 + width)) : CHUNK_ROWS);
    if (count == 0) {
      return;
    }
    try (Workers workers = new Workers(count < LEAST_PARALLEL_ROWS ? 1 : threads)) {
      double[][][] scratch = new double[workers.count()][inBatches ? chunk : 0][width];
      workers.forEach(
          (count - 1) / chunk + 1,
          (item, worker) -> {
            int first = item * chunk;
            int size = Math.min(chunk, count - first);
            if (inBatches) {
              scoreBatch(first, Arrays.copyOf(scratch[worker], size));
            } else {
              scoreEach(first, size);
            }
          });
    }
  }

  private void scoreBatch(int first, double[][] batch) {
    for (int f = 0; f < batchColumns.size(); f++) {
      batchColumns.get(f).copy(first, batch.length, batch, f);
    }
    int outputs = model.outputs();
    double[] room = new double[batch.length * outputs];
    double[] scores =
        output == Output.MARGINS ? scorer.margins(batch, room) : scorer.predict(batch, room);
    if (output == Output.PREDICTIONS || output == Output.MARGINS) {
      write((long) first * outputs, scores);
      return;
    }
    double[] predictions = new double[outputs];
    for (int r = 0; r < batch.length; r++) {
      System.arraycopy(scores, r * outputs, predictions, 0, outputs);
      writeOfClasses((long) first + r, predictions);
    }
  }

  /** Writes what a row has of classes, as a Spark stage has them. */
  private void writeOfClasses(long row, double[] predictions) {
    if (output == Output.SET) {
      double[] members = new double[output.width(scorer)];
      Arrays.stream(scorer.classSetIndices(predictions)).forEach(k -> members[k] = 1);
      write(row * members.length, members);
    } else if (output == Output.CLASS && model.isMultiLabel()) {
      write(
          row * predictions.length,
          Arrays.stream(predictions).map(own -> scorer.isPositive(own) ? 1 : 0).toArray());
    } else if (output == Output.CLASS) {
      out.set(row, scorer.classIndex(predictions));
    } else {
      double[] probabilities = scorer.probabilities(predictions);
      write(row * probabilities.length, probabilities);
    }
  }

  private void scoreEach(int first, int size) {
    Row row = new Row(binding.inputs().features().size());
    int width = output.width(scorer);
    boolean ofClasses = output.isOfClasses();
    double[] room = new double[ofClasses ? model.outputs() : width];
    for (int index = first; index < first + size; index++) {
      try {
        row.clear();
        rows.fillInputs(index, row);
        if (ofClasses) {
          writeOfClasses(index, score(row, room));
        } else {
          write((long) index * width, score(row, room));
        }
      } catch (BadInputException e) {
        throw new BadInputException(BoundTable.place(index) + ": " + e.getMessage(), e);
      }
    }
  }

  private double[] score(Row row, double[] room) {
    return switch (output) {
      case PREDICTIONS, PROBABILITIES, CLASS, SET -> scorer.predict(row, room);
      case INTERVAL -> scorer.interval(row, room);
      case INTERACTIONS -> scorer.interactions(row, room);
      case MARGINS -> scorer.margins(row, room);
      case LEAVES ->
          Arrays.stream(scorer.leaves(row, new int[room.length])).asDoubleStream().toArray();
      case CONTRIBUTIONS -> scorer.contributions(row, room);
    };
  }

  private void write(long start, double[] values) {
    for (int i = 0; i < values.length; i++) {
      out.set(start + i, values[i]);
    }
  }
}
