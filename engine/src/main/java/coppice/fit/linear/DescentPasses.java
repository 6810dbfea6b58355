package coppice.fit.linear;

import coppice.base.math.ExactSum;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.metric.MetricSet;
import coppice.fit.metric.Tally;
import coppice.fit.objective.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/** The jobs of one round of gblinear. */
final class DescentPasses {
  private DescentPasses() {}

  private static ExactSum[] sums(int count) {
    return Stream.generate(ExactSum::new).limit(count).toArray(ExactSum[]::new);
  }

  private static ExactSum[] add(ExactSum[] a, ExactSum[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i].add(b[i]);
    }
    return a;
  }

  record Measured(Tally[] training, Tally[] validation) implements Serializable {}

  /** The metrics. */
  record Measure(DescentState.Start start, long resultBytes) implements Pass<Measured> {
    @Override
    public String name() {
      return "metrics";
    }

    @Override
    public Measured empty() {
      return new Measured(new Tally[0], new Tally[0]);
    }

    @Override
    public Measured merge(Measured a, Measured b) {
      return new Measured(
          MetricSet.merge(a.training, b.training), MetricSet.merge(a.validation, b.validation));
    }

    @Override
    public Measured run(Shard shard, TaskEnvironment environment) {
      DescentState.Setup setup = start.setup().get();
      int blocks = shard.training().size();
      return DescentState.ask(
          start,
          shard,
          environment,
          state ->
              new Measured(
                  setup
                      .metrics()
                      .measure(
                          shard.training(),
                          (b, worker) -> state.margins[b],
                          setup.trainingWeightScale(),
                          environment.workers()),
                  setup
                      .metrics()
                      .measure(
                          shard.validation(),
                          (b, worker) -> state.margins[blocks + b],
                          setup.validationWeightScale(),
                          environment.workers())));
    }
  }

  /**
   * For each output in turn, the gradients and then the hessians: their sums and their greatest
   * sizes.
   */
  record Derived(ExactSum[] sums, double[] largest) implements Serializable {}

  /** Computes the round's gradients. */
  record Derive(DescentState.Start start, Objective.Round round, int outputs)
      implements Pass<Derived> {
    @Override
    public String name() {
      return "round " + (round.number() + 1) + ": gradients";
    }

    @Override
    public long resultBytes() {
      return 1200L * outputs;
    }

    @Override
    public Derived empty() {
      return new Derived(sums(2 * outputs), new double[2 * outputs]);
    }

    @Override
    public Derived merge(Derived a, Derived b) {
      Arrays.setAll(a.largest, i -> Math.max(a.largest[i], b.largest[i]));
      return new Derived(add(a.sums, b.sums), a.largest);
    }

    @Override
    public Derived run(Shard shard, TaskEnvironment environment) {
      return DescentState.ask(
          start,
          shard,
          environment,
          state -> {
            state.derive(start.setup().get(), round, shard, environment);
            return overBlocks(
                state.pairs.length,
                environment,
                (own, b) -> {
                  for (int k = 0; k < outputs; k++) {
                    float[] pairs = state.pairs[b][k];
                    for (int i = 0; i < pairs.length; i++) {
                      own.sums[2 * k + (i & 1)].add(pairs[i]);
                      own.largest[2 * k + (i & 1)] =
                          Math.max(own.largest[2 * k + (i & 1)], Math.abs(pairs[i]));
                    }
                  }
                });
          });
    }
  }

  /**
   * For each output and each term i of a window, the sum of gradient times value, and for each j up
   * to i that of hessian times both values. The gradients follow the steps so far, to first order.
   *
   * @param scales by term of the window, a power of two that brings its values below 1
   * @param rounders for each output in turn, that of the gradients and that of the hessians
   */
  record Products(
      DescentState.Start start,
      Objective.Round round,
      int window,
      double[][] steps,
      double[] scales,
      double[] rounders)
      implements Pass<FixedSums> {
    /** Where a sum lies; {@code j} is -1 for that of the gradients. */
    int sum(int output, int i, int j) {
      return output * (scales.length * (scales.length + 3) / 2) + i * (i + 3) / 2 + j + 1;
    }

    @Override
    public String name() {
      return "round " + (round.number() + 1) + ": terms";
    }

    @Override
    public long resultBytes() {
      return 16L * sum(steps.length, 0, -1);
    }

    @Override
    public FixedSums empty() {
      return new FixedSums(sum(steps.length, 0, -1));
    }

    @Override
    public FixedSums merge(FixedSums a, FixedSums b) {
      return a.add(b);
    }

    @Override
    public FixedSums run(Shard shard, TaskEnvironment environment) {
      DescentState.Setup setup = start.setup().get();
      return DescentState.ask(
          start,
          shard,
          environment,
          state -> {
            state.derive(setup, round, shard, environment);
            state.move(setup.windows(), steps, window, shard, environment);
            return overBlocks(
                state.pairs.length,
                environment,
                (sums, b) ->
                    setup
                        .windows()
                        .forEachRow(
                            shard.training().get(b),
                            state.indexes[b],
                            window,
                            (row, places, values, count) -> {
                              sums.expect(1);
                              for (int k = 0; k < steps.length; k++) {
                                double hessian = state.pairs[b][k][2 * row + 1];
                                add(
                                    k,
                                    state.pairs[b][k][2 * row] + hessian * state.moves[b][k][row],
                                    hessian,
                                    places,
                                    values,
                                    count,
                                    sums);
                              }
                            }));
          });
    }

    private void add(
        int output,
        double gradient,
        double hessian,
        int[] places,
        double[] values,
        int count,
        FixedSums sums) {
      for (int a = 0; a < count; a++) {
        double value = values[a] * scales[places[a]];
        sums.add(sum(output, places[a], -1), gradient * value, rounders[2 * output]);
        for (int b = 0; b <= a; b++) {
          sums.add(
              sum(output, Math.max(places[a], places[b]), Math.min(places[a], places[b])),
              hessian * value * (values[b] * scales[places[b]]),
              rounders[2 * output + 1]);
        }
      }
    }
  }
}
