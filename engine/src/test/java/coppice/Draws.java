package coppice;

import coppice.base.math.Hash;
import coppice.model.Model;
import coppice.table.ArrayTable;
import coppice.table.Table;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/** Seeded rows of three features, each uniform between 0 and 1, with labels drawn for them. */
record Draws(double[][] x, double[] y) {
  static Draws of(int rows, long seed, ToDoubleBiFunction<double[], Random> label) {
    Random random = new Random(Hash.mix(seed));
    double[][] x =
        Stream.generate(() -> random.doubles(3).toArray()).limit(rows).toArray(double[][]::new);
    return new Draws(
        x, Arrays.stream(x).mapToDouble(row -> label.applyAsDouble(row, random)).toArray());
  }

  ArrayTable table() {
    return Table.of(x, y);
  }

  Model train(String settings) {
    return Coppice.train(table(), Synthetic.options(settings));
  }

  double measure(Model model, String metric) {
    return Coppice.evaluate(model, table()).metrics().get(metric);
  }
}
