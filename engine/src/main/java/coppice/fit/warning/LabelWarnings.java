package coppice.fit.warning;

import coppice.base.message.Names;
import coppice.fit.binning.LabelValues;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.objective.Target;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.request.Survey;
import coppice.model.Link;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Warns of labels that train without an error, but probably not as their owner means them to. */
public final class LabelWarnings {
  /** Longer runs of whole numbers are more often counts or ratings than classes. */
  private static final int MOST_CODES = 10;

  /** Fewer amounts than this may well be the names of a few plans or sizes. */
  private static final int LEAST_AMOUNTS = 10;

  /** A number with a currency, a multiplier or a percent sign: $15.4M, EUR 1,200, 12%. */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "[-(]?(\\p{Sc}|[A-Z]{3} )? ?-?\\d[\\d.,]* ?([kKMB%])? ?(\\p{Sc}|[A-Z]{3})?\\)?");

  private LabelWarnings() {}

  public static void report(Survey survey, Consumer<String> warn) {
    String label = survey.request().inputs().label();
    LabelValues values = survey.profile().labels();
    Target target = survey.target();
    boolean guessed = !survey.request().given().isGiven(ParameterTable.OBJECTIVE);
    String name = "the label " + Names.quote(label);
    reportMarker(
        label,
        survey.profile().markedLabels(),
        survey.parameters().get(ParameterTable.MISSING),
        target,
        warn);
    if (guessed
        && target.labels().isEmpty()
        && target.loss().kind() == Loss.Kind.REGRESSION
        && target.loss().link() == Link.IDENTITY) {
      values
          .classes()
          .filter(LabelWarnings::areCodes)
          .ifPresent(
              codes ->
                  warn.accept(
                      name
                          + " is predicted as a number, though its only values are "
                          + String.join(", ", codes)
                          + "; if they are classes, set objective to "
                          + (codes.size() == 2 ? Losses.TWO_CLASSES : Losses.MANY_CLASSES).name()));
    }
    if (values.hasText()) {
      reportSpellings(name, target.classes(), warn);
      if (areAmounts(target.classes())) {
        warn.accept(
            name
                + " is predicted as one of "
                + target.classes().size()
                + " classes"
                + ", though its values look like amounts, such as "
                + Names.list(target.classes().subList(0, 2))
                + "; to predict an amount, give plain numbers");
      }
    }
  }

  /** The marker 0 belongs to sparse features, and says nothing about labels. */
  private static void reportMarker(
      String label, long rows, double marker, Target target, Consumer<String> warn) {
    if (rows > 0 && marker != 0 && !(marker == -1 && target.classes().size() == 2)) {
      warn.accept(
          "the label "
              + Names.quote(label)
              + " is "
              + Numbers.text(marker)
              + " in "
              + Numbers.count(rows, "row")
              + ", and is learnt as that number, since missing applies to features alone;"
              + " if those labels are unknown, leave their rows out");
    }
  }

  /**
   * Any two whole numbers, or a few small ones from 0 or 1, with hardly a gap. The values are in
   * order.
   */
  private static boolean areCodes(List<String> values) {
    double[] numbers = values.stream().mapToDouble(Numbers::parse).toArray();
    int count = numbers.length;
    return count >= 2
        && count <= MOST_CODES
        && values.stream().map(Numbers::parse).allMatch(Numbers::isWhole)
        && (count == 2
            || ((numbers[0] == 0 || numbers[0] == 1)
                && numbers[count - 1] < numbers[0] + 1.5 * count));
  }

  private static boolean areAmounts(List<String> classes) {
    long amounts =
        classes.stream()
            .filter(text -> Double.isNaN(Numbers.parse(text)) && AMOUNT.matcher(text).matches())
            .count();
    return amounts >= LEAST_AMOUNTS && 2 * amounts > classes.size();
  }

  private static void reportSpellings(String name, List<String> classes, Consumer<String> warn) {
    List<String> alike =
        classes.stream()
            .collect(
                Collectors.groupingBy(
                    text -> text.strip().toLowerCase(Locale.ROOT),
                    TreeMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .filter(spellings -> spellings.size() > 1)
            .flatMap(List::stream)
            .toList();
    if (!alike.isEmpty()) {
      warn.accept(
          name
              + " has classes that differ only in case or in spaces: "
              + Names.list(alike)
              + "; each is a class of its own");
    }
  }
}
