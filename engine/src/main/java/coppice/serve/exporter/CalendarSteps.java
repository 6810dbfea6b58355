package coppice.serve.exporter;

import coppice.read.value.CalendarPart;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The arithmetic of {@link CalendarPart#of} as steps of one shape, for a runtime to compute. A
 * value is known by the runtime's name for it.
 */
final class CalendarSteps {
  /** The floor of (constant + the sum of each factor times its value) / divisor. */
  record Step(List<String> values, List<Integer> factors, int constant, int divisor) {}

  private final Function<Step, String> runtime;

  /** The parts of one time share their steps. */
  private final Map<Step, String> done = new HashMap<>();

  CalendarSteps(Function<Step, String> runtime) {
    this.runtime = runtime;
  }

  String of(CalendarPart part, String seconds) {
    String days = quotient(seconds, 86_400);
    return switch (part) {
      case HOUR -> step(List.of(seconds, days), List.of(1, -86_400), 0, 3600);
      case MINUTE_OF_DAY -> step(List.of(seconds, days), List.of(1, -86_400), 0, 60);
      case WEEKDAY ->
          step(List.of(days, step(List.of(days), List.of(1), 3, 7)), List.of(1, -7), 4, 1);
      case DAY_OF_MONTH -> day(inYear(days));
      case MONTH -> month(inYear(days));
      case MONTH_AND_DAY ->
          step(List.of(month(inYear(days)), day(inYear(days))), List.of(100, 1), 0, 1);
    };
  }

  private String inYear(String days) {
    String cycles = step(List.of(days), List.of(1), 719_468, 146_097);
    String inCycle = step(List.of(days, cycles), List.of(1, -146_097), 719_468, 1);
    String year =
        step(
            List.of(
                inCycle,
                quotient(inCycle, 1460),
                quotient(inCycle, 36_524),
                quotient(inCycle, 146_096)),
            List.of(1, -1, 1, -1),
            0,
            365);
    return step(
        List.of(inCycle, year, quotient(year, 4), quotient(year, 100)),
        List.of(1, -365, -1, 1),
        0,
        1);
  }

  private String fromMarch(String inYear) {
    return step(List.of(inYear), List.of(5), 2, 153);
  }

  private String day(String inYear) {
    return step(
        List.of(inYear, step(List.of(fromMarch(inYear)), List.of(153), 2, 5)),
        List.of(1, -1),
        1,
        1);
  }

  private String month(String inYear) {
    return step(List.of(fromMarch(inYear), quotient(fromMarch(inYear), 10)), List.of(1, -12), 3, 1);
  }

  private String quotient(String value, int divisor) {
    return step(List.of(value), List.of(1), 0, divisor);
  }

  private String step(List<String> values, List<Integer> factors, int constant, int divisor) {
    return done.computeIfAbsent(new Step(values, factors, constant, divisor), runtime);
  }
}
