package coppice.fit.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.fit.dataset.Binned;
import coppice.model.Model;
import coppice.model.Node;
import coppice.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Passing over the sparse features that cannot win leaves each node the best gain that there is.
 */
class SparseSearchTest {
  private static final int VALUES = 4;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyNodeHasTheGainOfAFullSearch(int seed) {
    Random random = new Random(seed);
    double[][] rows = new double[6000][300];
    double[] labels = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int f = 0; f < rows[r].length; f++) {
        rows[r][f] = random.nextInt(20 + 4 * f) == 0 ? random.nextInt(2 * VALUES) - VALUES : 0;
        labels[r] += rows[r][f] * (f % 7 - 3) * (20 + f) / 100.0;
      }
      labels[r] += random.nextGaussian();
    }
    Table table = Table.of(rows, labels);
    assertThat(Binned.of(table, "").scheme().hasSparse()).isTrue();
    Model model =
        Coppice.train(
            table,
            Map.of("num_round", 1, "max_depth", 12, "base_score", 0, "min_child_weight", seed));
    List<Node> nodes = model.trees().get(0).nodes();
    assertThat(nodes).hasSizeGreaterThan(20);
    int[] places = new int[rows.length];
    for (int n = 0; n < nodes.size(); n++) {
      Node node = nodes.get(n);
      int id = n;
      int[] own = IntStream.range(0, rows.length).filter(r -> places[r] == id).toArray();
      if (!node.isLeaf()) {
        assertThat(node.gain())
            .isCloseTo(bestGain(rows, labels, own, seed), within(0.01 + 1e-3 * node.gain()));
        for (int r : own) {
          places[r] =
              node.split().goesLeft(rows[r][node.split().feature()]) ? node.left() : node.right();
        }
      }
    }
  }

  private static double bestGain(double[][] rows, double[] labels, int[] own, int least) {
    double total = Arrays.stream(own).mapToDouble(r -> labels[r]).sum();
    double best = 0;
    for (int f = 0; f < rows[0].length; f++) {
      double[] sums = new double[2 * VALUES];
      int[] counts = new int[2 * VALUES];
      for (int r : own) {
        sums[(int) rows[r][f] + VALUES] += labels[r];
        counts[(int) rows[r][f] + VALUES]++;
      }
      double sum = 0;
      int count = 0;
      for (int value = 0; value < sums.length; value++) {
        sum += sums[value];
        count += counts[value];
        if (count >= least && own.length - count >= least) {
          best =
              Math.max(
                  best,
                  sum * sum / (count + 1)
                      + (total - sum) * (total - sum) / (own.length - count + 1));
        }
      }
    }
    return best - total * total / (own.length + 1);
  }
}
