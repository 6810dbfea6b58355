package coppice;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic.Sample;
import coppice.model.Model;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeptTableTest {
  private final List<Sample> rows = new ArrayList<>(Synthetic.rows(3000, "binary:logistic", 1));
  private final AtomicInteger readings = new AtomicInteger();
  private final Table counted =
      Table.of(
          Synthetic.HEADER,
          List.of(
              () -> {
                readings.incrementAndGet();
                return RowSource.of(rows, Sample::write).open();
              }));

  private int readingsOf(Table kept, String settings) {
    readings.set(0);
    assertThat(Coppice.train(kept, Synthetic.options(settings)))
        .isEqualTo(Coppice.train(Synthetic.table(rows), Synthetic.options(settings)));
    return readings.get();
  }

  @Test
  void isBinnedAgainOnlyForOtherBinsOrOtherRows() {
    try (KeptTable kept = Coppice.keep(counted)) {
      assertThat(readingsOf(kept, "num_round=2")).isGreaterThan(2);
      assertThat(
              readingsOf(
                  kept,
                  "num_round=3 max_depth=2 lambda=5 seed=7 colsample_bytree=0.5 scale_pos_weight=2"))
          .isOne();
      assertThat(readingsOf(kept, "num_round=2 max_bin=16")).isGreaterThan(1);
      assertThat(readingsOf(kept, "num_round=2 eta=0.1")).isOne();
      assertThat(readingsOf(kept, "num_round=2 subsample=0.5")).isEqualTo(2);

      rows.set(5, rows.get(5).withLabel(1 - rows.get(5).label()));
      assertThat(readingsOf(kept, "num_round=2")).isGreaterThan(2);
    }
  }

  @Test
  void servesThreadsAtOnceAndLeavesNoneBehind() {
    long before = workers();
    try (KeptTable kept = Coppice.keep(counted)) {
      Model alone = Coppice.train(counted, Synthetic.options("num_round=5"));
      assertThat(
              IntStream.range(0, 8)
                  .parallel()
                  .mapToObj(any -> Coppice.train(kept, Synthetic.options("num_round=5 threads=3"))))
          .containsOnly(alone);
    }
    assertThat(workers()).isEqualTo(before);
  }

  private static long workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(own -> own.getName().startsWith("coppice-worker"))
        .count();
  }
}
