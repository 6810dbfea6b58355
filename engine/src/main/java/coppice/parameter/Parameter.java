package coppice.parameter;

import coppice.base.Names;
import coppice.error.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@link ParameterTable}.
 *
 * @param fallback the default, as text; null where it follows from the data or from other
 *     parameters, which the help then explains
 */
public record Parameter<T>(
    String name,
    List<String> aliases,
    Topic topic,
    Domain<T> domain,
    @Nullable String fallback,
    String help) {

  /** The headings of the help and the docs. */
  public enum Topic {
    TASK("Task"),
    BOOSTING("Boosting"),
    TREES("Trees"),
    CATEGORIES("Categories"),
    SAMPLING("Sampling"),
    CONSTRAINTS("Constraints"),
    DART("Dart"),
    RANKING("Ranking"),
    VALIDATION("Validation"),
    /** These change how a fit runs, never its model, and are not stored in it. */
    EXECUTION("Execution");

    private final String heading;

    Topic(String heading) {
      this.heading = heading;
    }

    public String heading() {
      return heading;
    }
  }

  /** The name on the command line. */
  public String flag() {
    return flag(name);
  }

  public static String flag(String name) {
    return "--" + name.replace('_', '-');
  }

  T parse(String text) {
    return domain
        .parser()
        .apply(text.strip())
        .orElseThrow(
            () -> {
              String hint =
                  Names.nearest(text, domain.choices())
                      .map(word -> "; did you mean " + Names.quote(word) + "?")
                      .orElse("");
              return new BadInputException(
                  name
                      + " is "
                      + Names.quote(text)
                      + " but must be "
                      + domain.description()
                      + hint);
            });
  }

  String normalize(String text) {
    return domain.printer().apply(parse(text));
  }
}
