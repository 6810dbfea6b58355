package coppice.fit.parameter;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Checked values for some of the parameters. Immutable. */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each value in its one spelling, by the parameter's main name. */
  private final TreeMap<String, String> given;

  private Parameters(Map<String, String> given) {
    this.given = new TreeMap<>(given);
  }

  public static Parameters of(Map<String, ?> values) {
    return of(values, ParameterTable.all());
  }

  /** Values for the parameters of some table. */
  public static Parameters of(Map<String, ?> values, List<Parameter<?>> table) {
    TreeMap<String, String> given = new TreeMap<>();
    new TreeMap<String, Object>(values)
        .forEach(
            (name, value) -> {
              Parameter<?> parameter =
                  Parameter.find(name, table).orElseThrow(() -> unknown(name, table));
              if (value == null) {
                throw new BadInputException(name + " is null; leave it out to get the default");
              }
              String text = parameter.spell(value);
              String earlier = given.put(parameter.name(), text);
              if (earlier != null && !earlier.equals(text)) {
                throw new BadInputException(
                    parameter.name()
                        + " is given twice, as "
                        + earlier
                        + " and, by the name "
                        + name
                        + ", as "
                        + text);
              }
            });
    return new Parameters(given);
  }

  private static BadInputException unknown(String name, List<Parameter<?>> table) {
    List<String> known =
        table.stream()
            .flatMap(p -> Stream.concat(Stream.of(p.name()), p.aliases().stream()))
            .toList();
    return new BadInputException(
        "unknown parameter "
            + Names.quote(name)
            + PeerWords.hint(name)
                .or(
                    () ->
                        Names.nearest(name, known)
                            .map(word -> "; did you mean " + Names.quote(word) + "?"))
                .orElse("; docs/parameters.md lists them all"));
  }

  public boolean isGiven(Parameter<?> parameter) {
    return given.containsKey(parameter.name());
  }

  /** Whether the parameter is given, and not just as its default. */
  public boolean isChanged(Parameter<?> parameter) {
    String text = given.get(parameter.name());
    return text != null && !text.equals(parameter.fallback());
  }

  /** The given value or the default, of a parameter that has one. */
  public <T> T get(Parameter<T> parameter) {
    return find(parameter)
        .orElseGet(() -> parameter.parse(requireNonNull(parameter.fallback(), parameter.name())));
  }

  /** The given value. */
  public <T> Optional<T> find(Parameter<T> parameter) {
    return Optional.ofNullable(given.get(parameter.name())).map(parameter::parse);
  }

  public <T> Parameters with(Parameter<T> parameter, T value) {
    TreeMap<String, String> copy = new TreeMap<>(given);
    copy.put(parameter.name(), parameter.domain().printer().apply(value));
    return new Parameters(copy);
  }

  /** These values on top of others. */
  public Parameters over(Parameters defaults) {
    TreeMap<String, String> merged = new TreeMap<>(defaults.given);
    merged.putAll(given);
    return new Parameters(merged);
  }

  public Parameters without(Parameter<?> parameter) {
    TreeMap<String, String> copy = new TreeMap<>(given);
    copy.remove(parameter.name());
    return new Parameters(copy);
  }

  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(given);
  }

  /**
   * What a model file records: the values that shaped the model and that a reader cannot assume.
   */
  public Map<String, String> recorded() {
    // With these, the recorded settings would start a search again.
    Map<String, String> recorded =
        without(ParameterTable.TRIALS).without(ParameterTable.SPACE).changed(ParameterTable.all());
    if (isGiven(ParameterTable.SAMPLE_ROWS) && isGiven(ParameterTable.SAMPLING_METHOD)) {
      recorded.put(ParameterTable.SAMPLING_METHOD.name(), get(ParameterTable.SAMPLING_METHOD));
    }
    // Unless these are given they may come from the data, so even the usual value says something.
    for (Parameter<Double> own :
        List.of(
            ParameterTable.LAMBDA, ParameterTable.MIN_CHILD_WEIGHT, ParameterTable.HUBER_SLOPE)) {
      find(own).ifPresent(value -> recorded.put(own.name(), Numbers.text(value)));
    }
    // Without it, a fit with these values would ask whether alpha is meant as the quantile.
    if (isChanged(ParameterTable.ALPHA)) {
      find(ParameterTable.QUANTILE_ALPHA)
          .ifPresent(own -> recorded.put(ParameterTable.QUANTILE_ALPHA.name(), own.toString()));
    }
    recorded.put(ParameterTable.ETA.name(), Numbers.text(get(ParameterTable.ETA)));
    recorded.put(ParameterTable.NUM_ROUND.name(), get(ParameterTable.NUM_ROUND).toString());
    return recorded;
  }

  /** The values of a table's parameters that can shape a model and are not their defaults. */
  public Map<String, String> changed(List<Parameter<?>> table) {
    Map<String, String> changed = new TreeMap<>();
    for (Parameter<?> parameter : table) {
      if (parameter.topic() != Parameter.Topic.EXECUTION && isChanged(parameter)) {
        changed.put(parameter.name(), given.get(parameter.name()));
      }
    }
    return changed;
  }
}
