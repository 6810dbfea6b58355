package coppice.training;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameters;
import coppice.model.Model;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything about a fit except its rows. Immutable: each {@code with} returns a new value. */
public final class TrainingOptions {
  private static final RoundListener LOGGING = (metrics, lastRound) -> true;

  private final Map<String, String> parameters;
  private final @Nullable Model initialModel;
  private final @Nullable CustomObjective objective;
  private final List<CustomMetric> metrics;
  private final RoundListener listener;
  private final @Nullable ArrayFunctions functions;

  private TrainingOptions(
      Map<String, String> parameters,
      @Nullable Model initialModel,
      @Nullable CustomObjective objective,
      List<CustomMetric> metrics,
      RoundListener listener,
      @Nullable ArrayFunctions functions) {
    this.functions = functions;
    this.parameters = parameters;
    this.initialModel = initialModel;
    this.objective = objective;
    this.metrics = metrics;
    this.listener = listener;
  }

  /**
   * Options with the given parameters, by XGBoost's names. A value is a number, a boolean, text, or
   * a collection, array or map of those.
   *
   * @throws BadInputException if a name is unknown or a value is out of range
   */
  public static TrainingOptions of(Map<String, ?> parameters) {
    return new TrainingOptions(
        Parameters.of(parameters).asMap(), null, null, List.of(), LOGGING, null);
  }

  /** These options with other parameters, by their main names. */
  @Internal
  public TrainingOptions withParameters(Map<String, String> others) {
    return new TrainingOptions(others, initialModel, objective, metrics, listener, functions);
  }

  /** Adds rounds to {@code model} instead of starting afresh. */
  public TrainingOptions withInitialModel(Model model) {
    return new TrainingOptions(parameters, model, objective, metrics, listener, functions);
  }

  /** Takes gradients from {@code custom}. */
  public TrainingOptions withObjective(CustomObjective custom) {
    return new TrainingOptions(parameters, initialModel, custom, metrics, listener, functions);
  }

  /** Measures {@code custom} after the other metrics; early stopping follows the last metric. */
  public TrainingOptions withMetric(CustomMetric custom) {
    return new TrainingOptions(
        parameters,
        initialModel,
        objective,
        Stream.concat(metrics.stream(), Stream.of(custom)).toList(),
        listener,
        functions);
  }

  /** Reports rounds and notes to {@code newListener}. */
  public TrainingOptions withListener(RoundListener newListener) {
    return new TrainingOptions(
        parameters, initialModel, objective, metrics, newListener, functions);
  }

  /** The parameters that were given, by their main names. */
  public Map<String, String> parameters() {
    return parameters;
  }

  /** The model to continue. */
  public Optional<Model> initialModel() {
    return Optional.ofNullable(initialModel);
  }

  /** The loss that replaces the built-in one. */
  public Optional<CustomObjective> objective() {
    return Optional.ofNullable(objective);
  }

  /** The metrics beside the built-in ones. */
  public List<CustomMetric> metrics() {
    return metrics;
  }

  /** Who follows the fit. */
  public RoundListener listener() {
    return listener;
  }

  /** Adds the functions, to a fit in this JVM whose rows have positions. */
  @Internal
  public TrainingOptions withFunctions(ArrayFunctions others) {
    return new TrainingOptions(parameters, initialModel, objective, metrics, listener, others);
  }

  /** Those functions. */
  @Internal
  public Optional<ArrayFunctions> functions() {
    return Optional.ofNullable(functions);
  }
}
