package coppice.fit.derive;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.read.value.CalendarPart;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The values of the parameter derive, in the order in which a model lists their features. */
public enum Kind {
  WEEKLY(CalendarPart.HOUR, CalendarPart.MINUTE_OF_DAY, CalendarPart.WEEKDAY),
  MONTHLY(CalendarPart.DAY_OF_MONTH),
  YEARLY(CalendarPart.MONTH, CalendarPart.MONTH_AND_DAY),
  PAIRS,
  ARITHMETIC,
  LINEAR,
  /** Last, since a row has entries for only a few of its features. */
  WORDS;

  private static final Set<Kind> CALENDAR = Set.of(WEEKLY, MONTHLY, YEARLY);

  @SuppressWarnings("ImmutableEnumChecker") // List.of
  final List<CalendarPart> parts;

  Kind(CalendarPart... parts) {
    this.parts = List.of(parts);
  }

  /** Those that the parameter names, which this checks. */
  public static Set<Kind> of(Parameters parameters) {
    List<String> words = parameters.get(ParameterTable.DERIVE).words();
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    for (String word : words.equals(List.of("none")) ? List.<String>of() : words) {
      List<Kind> named = Stream.of(values()).filter(kind -> kind.answersTo(word)).toList();
      if (named.isEmpty()) {
        throw new BadInputException(
            "derive is "
                + Names.quote(parameters.get(ParameterTable.DERIVE).toString())
                + " but must be "
                + ParameterTable.DERIVE.domain().description());
      }
      kinds.addAll(named);
    }
    return kinds;
  }

  private boolean answersTo(String word) {
    return word.equals(word()) || word.equals("all") || (word.equals("calendar") && isCalendar());
  }

  /** The parameters with these kinds. */
  public static Parameters set(Parameters parameters, Set<Kind> kinds) {
    boolean calendar = kinds.containsAll(CALENDAR);
    List<String> words = new ArrayList<>(calendar ? List.of("calendar") : List.of());
    kinds.stream()
        .filter(kind -> !(calendar && kind.isCalendar()))
        .sorted()
        .forEach(kind -> words.add(kind.word()));
    return parameters.with(
        ParameterTable.DERIVE, ListText.of(words.isEmpty() ? List.of("none") : words));
  }

  /** The parameters with only the kinds that all folds share. */
  public static Parameters withoutLearnt(Parameters parameters) {
    return set(
        parameters,
        of(parameters).stream().filter(kind -> !kind.isLearnt()).collect(Collectors.toSet()));
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isCalendar() {
    return !parts.isEmpty();
  }

  /** Whether its features depend on the labels, so that each fold needs its own. */
  public boolean isLearnt() {
    return this == ARITHMETIC || this == LINEAR;
  }
}
