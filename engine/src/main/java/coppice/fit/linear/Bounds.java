package coppice.fit.linear;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.Parameters;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.stream.IntStream;

/** The bounds of a logistic regression: by output and then term, with the intercept last. */
record Bounds(double[][] lower, double[][] upper) {
  private static final List<Parameter<ListText>> ALL =
      List.of(
          LogitTable.LOWER_BOUNDS_ON_COEFFICIENTS,
          LogitTable.UPPER_BOUNDS_ON_COEFFICIENTS,
          LogitTable.LOWER_BOUNDS_ON_INTERCEPTS,
          LogitTable.UPPER_BOUNDS_ON_INTERCEPTS);

  static boolean areGiven(Parameters parameters) {
    return ALL.stream().anyMatch(parameters::isChanged);
  }

  /** Checks what needs no rows. */
  static void check(Parameters parameters, boolean intercept) {
    for (Parameter<ListText> bound : ALL) {
      if (parameters.isChanged(bound) && parameters.get(LogitTable.ELASTIC_NET_PARAM) > 0) {
        throw new BadInputException(
            bound.name()
                + " and elastic_net_param are both given; bounds take only the L2 penalty");
      } else if (parameters.isChanged(bound) && !intercept && ALL.indexOf(bound) >= 2) {
        throw new BadInputException(bound.name() + " is given, but the model has no intercept");
      }
      parameters.get(bound).words().forEach(word -> number(bound, word));
    }
  }

  /** {@code terms} are the terms' names. */
  static Bounds of(Parameters parameters, int outputs, List<String> terms) {
    double[][] lower =
        side(parameters, ALL.get(0), ALL.get(2), outputs, terms, Double.NEGATIVE_INFINITY);
    double[][] upper =
        side(parameters, ALL.get(1), ALL.get(3), outputs, terms, Double.POSITIVE_INFINITY);
    for (int k = 0; k < outputs; k++) {
      for (int t = 0; t <= terms.size(); t++) {
        if (lower[k][t] > upper[k][t]
            || lower[k][t] == Double.POSITIVE_INFINITY
            || upper[k][t] == Double.NEGATIVE_INFINITY) {
          int first = t < terms.size() ? 0 : 2;
          throw new BadInputException(
              ALL.get(first).name()
                  + " and "
                  + ALL.get(first + 1).name()
                  + " leave no value for "
                  + (t < terms.size() ? Names.quote(terms.get(t)) : "the intercept")
                  + ": "
                  + Numbers.text(lower[k][t])
                  + " to "
                  + Numbers.text(upper[k][t]));
        }
      }
    }
    return new Bounds(lower, upper);
  }

  private static double[][] side(
      Parameters parameters,
      Parameter<ListText> ofTerms,
      Parameter<ListText> ofIntercepts,
      int outputs,
      List<String> terms,
      double none) {
    List<List<ListText.Item>> rows = parameters.get(ofTerms).groups();
    List<String> intercepts = parameters.get(ofIntercepts).words();
    String family =
        outputs == 1 ? "a binomial model" : "a multinomial model of " + outputs + " classes";
    if (!rows.isEmpty()
        && (rows.size() != outputs || rows.stream().anyMatch(row -> row.size() != terms.size()))) {
      int width =
          rows.stream()
              .mapToInt(List::size)
              .filter(size -> size != terms.size())
              .findFirst()
              .orElse(terms.size());
      throw new BadInputException(
          ofTerms.name()
              + " is "
              + rows.size()
              + " x "
              + width
              + ", but "
              + family
              + " needs "
              + outputs
              + " x "
              + terms.size()
              + ", for "
              + Names.list(terms));
    } else if (!intercepts.isEmpty() && intercepts.size() != outputs) {
      throw new BadInputException(
          ofIntercepts.name()
              + " has "
              + Numbers.count(intercepts.size(), "number")
              + ", but "
              + family
              + " needs "
              + outputs);
    }
    double[][] bounds = new double[outputs][terms.size() + 1];
    for (int k = 0; k < outputs; k++) {
      for (int t = 0; t < terms.size(); t++) {
        bounds[k][t] = rows.isEmpty() ? none : number(ofTerms, rows.get(k).get(t).word());
      }
      bounds[k][terms.size()] =
          intercepts.isEmpty() ? none : number(ofIntercepts, intercepts.get(k));
    }
    return bounds;
  }

  private static double number(Parameter<?> bound, String word) {
    double number = Numbers.parse(word);
    if (Double.isNaN(number)) {
      throw new BadInputException(
          bound.name() + " has " + Names.quote(word) + " where a number belongs");
    }
    return number;
  }

  boolean leaveInterceptsFree() {
    return IntStream.range(0, lower.length)
        .allMatch(
            k ->
                Double.isInfinite(lower[k][lower[k].length - 1])
                    && Double.isInfinite(upper[k][upper[k].length - 1]));
  }
}
