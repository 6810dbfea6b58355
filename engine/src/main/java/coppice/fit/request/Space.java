package coppice.fit.request;

import coppice.base.math.PortableMath;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.tree.TreeSettings;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The settings that a search draws from. They are those that may differ on one binned table and one
 * loss.
 */
public record Space(List<Dimension> dimensions) {
  /** A range that starts above 0 and spans this factor is drawn evenly in its logarithm. */
  private static final double WIDE = 10;

  /**
   * One parameter's values, which a position from 0 to 1 picks from.
   *
   * @param choices empty for the range from {@code low} to {@code high}
   */
  public record Dimension(Parameter<?> parameter, List<String> choices, double low, double high) {
    private static Dimension of(ListText.Item item) {
      Parameter<?> parameter =
          Parameter.find(item.word(), AveragedFits.FREE)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "space has "
                              + Names.quote(item.word())
                              + ", but takes any of "
                              + AveragedFits.FREE.stream()
                                  .map(Parameter::name)
                                  .collect(Collectors.joining(", "))));
      String text = Objects.requireNonNullElse(item.value(), "");
      List<String> values =
          Stream.of(text.split(text.contains("..") ? "\\.\\." : "\\|", -1))
              .map(own -> parameter.spell(own.strip()))
              .toList();
      if (!text.contains("..")) {
        return new Dimension(parameter, values, 0, 0);
      } else if (values.size() != 2
          || !(Numbers.parse(values.get(0)) < Numbers.parse(values.get(1)))
          || Double.isInfinite(Numbers.parse(values.get(1)))) {
        throw new BadInputException(
            "space has "
                + Names.quote(item.toString())
                + ", but a range is two ascending numbers, such as 3..10");
      }
      return new Dimension(
          parameter, List.of(), Numbers.parse(values.get(0)), Numbers.parse(values.get(1)));
    }

    private boolean isWhole() {
      return parameter.parse(Numbers.text(low)) instanceof Integer;
    }

    private double warped(double value) {
      return low > 0 && high >= WIDE * low ? PortableMath.log(value) : value;
    }

    /** A whole number owns the values up to the next. */
    private double end() {
      return warped(isWhole() ? high + 1 : high);
    }

    public String at(double position) {
      if (!choices.isEmpty()) {
        return choices.get((int) Math.min(choices.size() - 1, position * choices.size()));
      }
      double warped = warped(low) + position * (end() - warped(low));
      double value = low > 0 && high >= WIDE * low ? PortableMath.exp(warped) : warped;
      return Numbers.text(
          Math.max(
              low,
              Math.min(
                  high,
                  isWhole()
                      ? Math.floor(value)
                      : new BigDecimal(value).round(new MathContext(3)).doubleValue())));
    }

    public String valueIn(Parameters settings) {
      return parameter.spell(settings.get(parameter));
    }

    public double positionIn(Parameters settings) {
      if (!choices.isEmpty()) {
        return (Math.max(0, choices.indexOf(valueIn(settings))) + 0.5) / choices.size();
      }
      double value =
          Math.max(low, Math.min(high, Numbers.parse(valueIn(settings)))) + (isWhole() ? 0.5 : 0);
      return (warped(value) - warped(low)) / (end() - warped(low));
    }
  }

  public static Space of(ListText text) {
    return new Space(text.items().stream().map(Dimension::of).toList());
  }

  public static Optional<Space> given(Parameters parameters) {
    return Optional.of(of(parameters.get(ParameterTable.SPACE)))
        .filter(own -> !own.dimensions.isEmpty());
  }

  /** The parameters, in which those of their own space count as given, at their first values. */
  public static Parameters asGiven(Parameters parameters) {
    return of(parameters.get(ParameterTable.SPACE)).at(any -> 0).over(parameters);
  }

  /** Refuses a parameter that stands twice, and either corner if no tree can have it. */
  void check(Parameters given, List<Column> features) {
    Set<Parameter<?>> seen = new HashSet<>();
    for (Dimension own : dimensions) {
      if (given.isGiven(own.parameter) || !seen.add(own.parameter)) {
        throw new BadInputException(own.parameter.name() + " is in space, and is given once more");
      }
    }
    TreeSettings.of(at(any -> 0).over(given), features);
    TreeSettings.of(at(any -> 1).over(given), features);
  }

  public Parameters at(ToDoubleFunction<Dimension> position) {
    Map<String, String> values = new TreeMap<>();
    dimensions.forEach(
        own -> values.put(own.parameter.name(), own.at(position.applyAsDouble(own))));
    return Parameters.of(values);
  }
}
