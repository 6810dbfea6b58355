package coppice.local.bridge;

import coppice.error.BadInputException;
import coppice.training.ArrayFunctions;
import coppice.training.ArrayFunctions.EvalSet;
import coppice.training.ArrayFunctions.Measure;
import coppice.training.ArrayFunctions.Scored;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Python's functions, which run on the thread that follows the fit. They are asked ["derivatives"],
 * and answer with the gradients and the hessians; and ["measure", by set its measures], and answer
 * with those of the last set, as texts. Meanwhile they read {@link #labels} and {@link #scores}.
 */
public final class PythonFunctions implements ArrayFunctions {
  private final BackgroundFit.Relay relay;
  private final int trainingRows;
  private final List<EvalSet> evalSets;
  private final boolean hasObjective;
  private final boolean hasMetrics;

  /** Of the question that is open: the training rows', or each set's. */
  private volatile List<Arrays> shown = List.of();

  private float[] pairs = {};

  PythonFunctions(
      BackgroundFit.Relay relay,
      int trainingRows,
      List<EvalSet> evalSets,
      boolean hasObjective,
      boolean hasMetrics) {
    this.relay = relay;
    this.trainingRows = trainingRows;
    this.evalSets = evalSets;
    this.hasObjective = hasObjective;
    this.hasMetrics = hasMetrics;
  }

  public double[] labels(int set) {
    return shown.get(set).labels();
  }

  public int size(int set) {
    return shown.get(set).scores().length;
  }

  /** Fills an array of that size. */
  public void scores(int set, NumpyArray out) {
    out.fill(shown.get(set).scores());
  }

  @Override
  public int trainingRows() {
    return trainingRows;
  }

  @Override
  public List<EvalSet> evalSets() {
    return evalSets;
  }

  @Override
  public boolean hasObjective() {
    return hasObjective;
  }

  @Override
  public boolean hasMetrics() {
    return hasMetrics;
  }

  @Override
  public float[] derivatives(Arrays training) {
    shown = List.of(training);
    NumpyArray[] answer = (NumpyArray[]) relay.ask("derivatives");
    if (pairs.length == 0) {
      pairs = new float[2 * training.scores().length];
    }
    NumpyArray gradients = answer[0];
    NumpyArray hessians = answer[1];
    for (int i = 0; i < pairs.length; i += 2) {
      pairs[i] = (float) gradients.get(i >> 1);
      pairs[i + 1] = (float) hessians.get(i >> 1);
      if (!Float.isFinite(pairs[i] + pairs[i + 1])) {
        throw new BadInputException(
            "the objective gave a gradient or a hessian that is not finite");
      }
    }
    return pairs;
  }

  @Override
  public List<Measure> measure(List<Scored> sets) {
    if (sets.isEmpty()) {
      return List.of();
    }
    shown = sets.stream().map(Scored::arrays).toList();
    Object known = sets.stream().map(PythonFunctions::plain).toList();
    if (!hasMetrics) {
      relay.tell("measure", known);
      return List.of();
    }
    String[] texts = (String[]) relay.ask("measure", known);
    return IntStream.iterate(0, at -> at < texts.length, at -> at + 3)
        .mapToObj(
            at ->
                new Measure(
                    texts[at],
                    Double.parseDouble(texts[at + 1]),
                    Boolean.parseBoolean(texts[at + 2])))
        .toList();
  }

  private static List<List<?>> plain(Scored set) {
    return set.measures().stream()
        .<List<?>>map(own -> List.of(own.name(), own.value(), own.higherIsBetter()))
        .toList();
  }
}
