package coppice.local.edit;

import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.local.file.Records;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps, drops or changes one row. It is sent to wherever the row is read. */
public interface RowEdit extends Serializable {
  /**
   * The fields to write, or null to leave the row out. {@code row} counts from 0 over the table.
   */
  @Nullable List<String> apply(Records record, long row);

  /** A row's label. */
  interface Label extends Serializable {
    double of(Records record);
  }

  /**
   * Keeps the rows that a draw puts in a share of the table, or else the others. The draw goes by a
   * row's place, so the two parts hold each row once, however it repeats.
   */
  static RowEdit sample(double share, long seed, boolean drawn) {
    return (record, row) ->
        Hash.uniform(Hash.of(seed, row)) < share == drawn ? record.spellings() : null;
  }

  /** Replaces the label by 1 if it is at least the threshold, else by 0; a missing one stays. */
  static RowEdit binarize(int column, Label label, double threshold) {
    return (record, row) -> {
      List<String> fields = new ArrayList<>(record.spellings());
      double value = label.of(record);
      fields.set(column, Double.isNaN(value) ? fields.get(column) : value >= threshold ? "1" : "0");
      return fields;
    };
  }

  /**
   * Appends a weight.
   *
   * @param steps w1, t1, w2, ..., wB: a label gets the weight before the first threshold that is
   *     above it
   */
  static RowEdit weigh(Label label, List<String> steps, String source) {
    double[] numbers = steps.stream().map(String::strip).mapToDouble(Numbers::parse).toArray();
    boolean valid =
        numbers.length % 2 == 1
            && IntStream.range(0, numbers.length)
                .allMatch(
                    i ->
                        i % 2 == 0
                            ? numbers[i] >= 0 && Double.isFinite(numbers[i])
                            : numbers[i] > (i == 1 ? Double.NEGATIVE_INFINITY : numbers[i - 2]));
    if (!valid) {
      throw new BadInputException(
          source
              + " must be weights that are not negative, with an ascending threshold between each two");
    }
    return (record, row) -> {
      double value = label.of(record);
      if (Double.isNaN(value)) {
        throw new BadInputException("the label is missing, so the row has no weight");
      }
      int step = 0;
      while (step + 1 < numbers.length && value >= numbers[step + 1]) {
        step += 2;
      }
      return Stream.concat(record.spellings().stream(), Stream.of(Numbers.javaText(numbers[step])))
          .toList();
    };
  }
}
