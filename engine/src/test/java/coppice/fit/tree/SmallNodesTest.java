package coppice.fit.tree;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.base.storage.Storage;
import coppice.fit.dataset.Binned;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.Piece;
import coppice.fit.dataset.Routing;
import coppice.fit.dataset.Scatter;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.ThreadPartitions;
import coppice.fit.execution.Workers;
import coppice.fit.histogram.SmallNode;
import coppice.fit.learner.Learner;
import coppice.model.Tree;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searching small nodes straight from their rows gives the trees that whole histograms give. */
class SmallNodesTest {
  /** The values of each feature: bundled, narrow and wide numbers, and then categories. */
  private static final int[] VALUES = {2, 3, 5, 2, 200, 255, 9000, 3, 20, 150, 1500};

  private static final int NUMBERS = 7;

  /** Rows in two shards, whose nodes' sizes are unknown to the grower, as on a cluster. */
  private record TwoShards(Partitions<RowSource> sources, RowSource rows) implements Input {
    @Override
    public Partitions<Shard> toShards(Sharding sharding, Workload load, Consumer<String> notes) {
      List<Piece> pieces = new ArrayList<>();
      try (Scatter scatter = sharding.scatter(rows, Routing.ONE_SHARD)) {
        scatter.forEachRemaining(pieces::add);
      }
      return new ThreadPartitions<>(
          List.of(sharding.gather(pieces, 0, 2), sharding.gather(pieces, 1, 2)), Workers.SERIAL);
    }

    @Override
    public boolean canPin() {
      return false;
    }

    @Override
    public void pin(int width) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
  }

  private static Table table() {
    Random random = new Random(1);
    double[][] rows = new double[6000][VALUES.length];
    for (double[] row : rows) {
      Arrays.setAll(
          row, f -> f % 2 == 1 && random.nextInt(9) == 0 ? Double.NaN : random.nextInt(VALUES[f]));
    }
    double[] labels =
        Arrays.stream(rows)
            .mapToDouble(row -> Arrays.stream(row).map(x -> Double.isNaN(x) ? 1 : x % 3).sum())
            .toArray();
    List<Column> columns =
        IntStream.range(0, VALUES.length)
            .mapToObj(f -> f < NUMBERS ? Column.number("f" + f) : Column.code("f" + f))
            .toList();
    return Table.of(rows, labels).withHeader(new Header(columns, "y"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "threads=1",
        "threads=5 max_bin=12000",
        "colsample_bytree=0.7 colsample_bynode=0.6 subsample=0.5",
        "extra_trees=true min_child_samples=3",
        "max_histogram_mb=0.01 monotone_constraints=f4:1",
        "max_depth=0 grow_policy=lossguide max_leaves=200"
      })
  void theTreesAreTheSame(String further) {
    Table table = table();
    String settings =
        "objective=reg:squarederror num_round=3 cat_penalty=0.1 "
            + (further.contains("max_depth") ? "" : "max_depth=10 ")
            + further;
    assertThat(SmallNode.mostRows(Binned.of(table, "").scheme())).isGreaterThan(25);
    List<Tree> trees = Coppice.train(table, Synthetic.options(settings)).trees();
    assertThat(trees).allMatch(tree -> tree.nodes().size() > 100);
    assertThat(table.parts()).hasSize(1);
    try (Input input =
        new TwoShards(
            new ThreadPartitions<>(table.parts(), Workers.SERIAL), table.parts().get(0))) {
      Learner learner = new Learner(table.header(), Synthetic.options(settings));
      assertThat(trees).isEqualTo(learner.fit(input, Storage.LOCAL).model().trees());
    }
  }
}
