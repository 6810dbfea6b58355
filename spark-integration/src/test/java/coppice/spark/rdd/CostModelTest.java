package coppice.spark.rdd;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.execution.TreeLoad;
import coppice.spark.rdd.CostModel.Way;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostModelTest {
  private static TreeLoad load(long rows, long drawn, int width, int depth) {
    double share = (double) drawn / (double) rows;
    long sampleBytes = drawn == rows ? 0 : drawn * (width + 12);
    return new TreeLoad(
        rows, share, width, 257L * width, 1, depth, 1L << depth - 1, 0, share, sampleBytes, 1);
  }

  private static CostModel cluster(int executors, int slotsEach) {
    int slots = executors * slotsEach;
    return new CostModel(executors, slots, 1, slots, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, 28, 6, DIRECT",
    "10, 4, 28, 6, DIRECT",
    "50, 4, 100, 8, SLICE",
    "200, 8, 500, 10, SLICE"
  })
  void largeHistogramsOnManyExecutorsGoBySlices(
      int executors, int slotsEach, int width, int depth, Way expected) {
    assertThat(
            cluster(executors, slotsEach).bestMerge(load(100_000_000, 100_000_000, width, depth)))
        .isEqualTo(expected);
  }

  @Test
  void aSmallSampleComesToTheDriverAndALargeOneDoesNot() {
    CostModel model = cluster(50, 4);
    TreeLoad small = load(100_000_000, 500_000, 100, 8);
    TreeLoad large = load(100_000_000, 50_000_000, 100, 8);
    assertThat(model.of(small, Way.SAMPLE).seconds())
        .isLessThan(model.of(small, model.bestMerge(small)).seconds());
    assertThat(model.of(large, Way.SAMPLE).seconds())
        .isGreaterThan(model.of(large, model.bestMerge(large)).seconds());
  }

  @Test
  void aSmallTableIsQuickerOnTheDriverAndALargeOneOnTheExecutors() {
    CostModel model = cluster(10, 4);
    TreeLoad small = load(200_000, 200_000, 28, 6);
    TreeLoad large = load(20_000_000, 20_000_000, 28, 6);
    assertThat(model.singleSeconds(small)).isLessThan(model.of(small, Way.DIRECT).seconds());
    assertThat(model.singleSeconds(large)).isGreaterThan(model.of(large, Way.DIRECT).seconds());
  }

  @Test
  void aMergeTreeGrowsWithItsResults() {
    CostModel model = cluster(1000, 1);
    assertThat(model.treeDepth(100)).isEqualTo(1);
    assertThat(model.treeDepth(1e6)).isGreaterThan(2);
    assertThat(model.treeWidths(3)).containsExactly(100, 10);
  }
}
