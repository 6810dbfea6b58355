package coppice.fit.linear;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Shared;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.WorkingState;
import coppice.fit.metric.MetricSet;
import coppice.fit.objective.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The working state of gblinear beside one shard. Every task says in full where the fit stands, so
 * a state that is lost or out of step is simply computed again. Arrays go by block, output and row.
 */
final class DescentState implements WorkingState {
  private static final long serialVersionUID = 1L;

  /** What every task of a fit needs. */
  record Setup(
      Windows windows,
      Objective objective,
      MetricSet metrics,
      double[] largest,
      double trainingWeightScale,
      double validationWeightScale)
      implements Serializable {}

  /** The start of a round: the coefficients by output and then term, with the whole bias last. */
  record Start(long stamp, Shared<Setup> setup, Shared<double[][]> coefficients)
      implements Serializable {}

  /** For the training blocks, and then the validation blocks. */
  final double[][][] margins;

  final float[][][] pairs;

  /** What this round's steps have added to the margins. */
  final double[][][] moves;

  final Windows.Index[] indexes;
  private long stamp;
  private boolean derived;

  /** The windows whose steps are in the moves; -1 if not even the bias's is. */
  private int applied;

  private DescentState(Shard shard, int outputs, Windows windows) {
    margins =
        Stream.concat(shard.training().stream(), shard.validation().stream())
            .map(block -> new double[outputs][block.rows()])
            .toArray(double[][][]::new);
    pairs =
        shard.training().stream()
            .map(block -> new float[outputs][2 * block.rows()])
            .toArray(float[][][]::new);
    moves =
        shard.training().stream()
            .map(block -> new double[outputs][block.rows()])
            .toArray(double[][][]::new);
    indexes = shard.training().stream().map(windows::index).toArray(Windows.Index[]::new);
  }

  /**
   * Asks a question of the state at the start of a round. A task that fails leaves no state behind.
   */
  static <R> R ask(
      Start start, Shard shard, TaskEnvironment environment, Function<DescentState, R> question) {
    DescentState state =
        environment
            .takeState()
            .map(DescentState.class::cast)
            .orElseGet(
                () ->
                    new DescentState(
                        shard, start.coefficients.get().length, start.setup.get().windows));
    if (state.stamp != start.stamp) {
      state.restart(start, shard, environment);
    }
    R answer = question.apply(state);
    environment.keepState(state);
    return answer;
  }

  private void restart(Start start, Shard shard, TaskEnvironment environment) {
    double[][] coefficients = start.coefficients.get();
    int[] denseTerms = start.setup.get().windows.denseTerms();
    environment
        .workers()
        .forEach(
            margins.length,
            (b, worker) -> {
              Block block =
                  b < pairs.length
                      ? shard.training().get(b)
                      : shard.validation().get(b - pairs.length);
              for (int k = 0; k < coefficients.length; k++) {
                for (int row = 0; row < block.rows(); row++) {
                  margins[b][k][row] =
                      coefficients[k][coefficients[k].length - 1] + block.offset(row, k);
                }
                Margins.add(
                    block.termValues(),
                    denseTerms,
                    coefficients[k],
                    0,
                    block.rows(),
                    margins[b][k]);
              }
            });
    stamp = start.stamp;
    derived = false;
    applied = -1;
  }

  void derive(Setup setup, Objective.Round round, Shard shard, TaskEnvironment environment) {
    if (!derived) {
      environment
          .workers()
          .forEach(
              pairs.length,
              (b, worker) ->
                  setup.objective.compute(shard.training().get(b), margins[b], round, pairs[b]));
      derived = true;
    }
  }

  /**
   * Brings the moves to those of the steps before a window. The steps are laid out as the
   * coefficients are.
   */
  void move(
      Windows windows, double[][] steps, int before, Shard shard, TaskEnvironment environment) {
    int from = applied > before ? -1 : applied;
    environment
        .workers()
        .forEach(
            pairs.length,
            (b, worker) -> {
              double[][] own = moves[b];
              for (int k = 0; from < 0 && k < own.length; k++) {
                Arrays.fill(own[k], steps[k][steps[k].length - 1]);
              }
              for (int window = Math.max(0, from); window < before; window++) {
                int first = windows.first(window);
                windows.forEachRow(
                    shard.training().get(b),
                    indexes[b],
                    window,
                    (row, places, values, count) -> {
                      for (int k = 0; k < own.length; k++) {
                        for (int i = 0; i < count; i++) {
                          own[k][row] += steps[k][first + places[i]] * values[i];
                        }
                      }
                    });
              }
            });
    applied = before;
  }

  @Override
  public long bytes() {
    long bytes = 0;
    for (int b = 0; b < margins.length; b++) {
      bytes +=
          (b < pairs.length ? 24L : 8L) * margins[b].length * margins[b][0].length
              + (b < pairs.length ? 8L * indexes[b].rows().length : 0);
    }
    return bytes;
  }
}
