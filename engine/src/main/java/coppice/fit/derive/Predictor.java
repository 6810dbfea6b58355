package coppice.fit.derive;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One input in some rows of the sample, as the small models read it. */
sealed interface Predictor {
  /** Its position among the inputs. */
  int input();

  /**
   * Numbers or times.
   *
   * @param values NaN if missing
   * @param center the mean of the values, each within the range
   * @param spread likewise their standard deviation; not above 0 if there is nothing to learn from
   */
  record Numeric(int input, double[] values, Range range, double center, double spread)
      implements Predictor {
    static Numeric of(Sample sample, int input, int[] rows) {
      double[] values = sample.numbers(input, rows);
      Range range = Range.of(values);
      double sum = 0;
      int count = 0;
      for (double value : values) {
        sum += Double.isNaN(value) ? 0 : range.limit(value);
        count += Double.isNaN(value) ? 0 : 1;
      }
      double squares = 0;
      for (double value : values) {
        double distance = Double.isNaN(value) ? 0 : range.limit(value) - sum / count;
        squares += distance * distance;
      }
      double spread = Math.sqrt(squares / count);
      return new Numeric(
          input,
          values,
          range,
          sum / count,
          range.least() < range.most() && Double.isFinite(spread) ? spread : 0);
    }

    /** The values within the range, less the center and over some scale; 0 if missing. */
    double[] centered(double scale) {
      double[] centered = new double[values.length];
      for (int row = 0; row < values.length; row++) {
        centered[row] = Double.isNaN(values[row]) ? 0 : (range.limit(values[row]) - center) / scale;
      }
      return centered;
    }
  }

  /**
   * Categories.
   *
   * @param codes by row, 1 + the position of its level; 0 if it is missing or rare
   */
  record Categorical(int input, int[] codes, List<String> levels) implements Predictor {
    static Categorical of(Sample sample, int input, int[] rows, int leastRows) {
      String[] values =
          Arrays.stream(rows).mapToObj(row -> sample.category(input, row)).toArray(String[]::new);
      Map<String, Integer> counts = new HashMap<>();
      Map<String, Integer> codes = new LinkedHashMap<>();
      for (String value : values) {
        if (value != null && counts.merge(value, 1, Integer::sum) == leastRows) {
          codes.put(value, codes.size() + 1);
        }
      }
      return new Categorical(
          input,
          Arrays.stream(values).mapToInt(value -> codes.getOrDefault(value, 0)).toArray(),
          List.copyOf(codes.keySet()));
    }
  }

  default boolean varies() {
    return this instanceof Numeric own ? own.spread > 0 : !((Categorical) this).levels.isEmpty();
  }
}
