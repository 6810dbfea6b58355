package coppice.fit.parameter;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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
    LOGIT("Logistic regression"),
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

  public T parse(String text) {
    return domain
        .parser()
        .apply(PeerWords.translate(name, text.strip()))
        .orElseThrow(
            () -> {
              String hint =
                  PeerWords.hint(name, text.strip())
                      .or(
                          () ->
                              Names.nearest(text, domain.choices())
                                  .map(word -> "; did you mean " + Names.quote(word) + "?"))
                      .orElse(
                          domain.type() == Integer.class
                                  && Numbers.parse(text.strip()) > Integer.MAX_VALUE
                                  && domain.description().contains(">=")
                              ? ", and at most " + Integer.MAX_VALUE
                              : "");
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

  /** The name on a Spark stage. */
  public String camelName() {
    return camel(name);
  }

  public static String camel(String name) {
    StringBuilder camel = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      camel.append(
          name.charAt(i) == '_' ? Character.toUpperCase(name.charAt(++i)) : name.charAt(i));
    }
    return camel.toString().replaceFirst("Column$", "Col");
  }

  /**
   * The one of some parameters with this name or alias, written as max_depth, max-depth or
   * maxDepth.
   */
  public static Optional<Parameter<?>> find(String name, List<Parameter<?>> table) {
    String plain = plain(name);
    return table.stream()
        .filter(p -> p.name().equals(plain) || p.aliases().contains(plain))
        .findFirst();
  }

  /** A name with underscores between its words. */
  public static String plain(String name) {
    return name.replaceAll("([a-z])([A-Z])", "$1_$2").replace('-', '_').toLowerCase(Locale.ROOT);
  }

  /** A Java value in the one spelling that it has as text. */
  public String spell(Object value) {
    boolean isList =
        value instanceof Collection || value instanceof Map || value.getClass().isArray();
    return normalize(isList || value instanceof Double ? ListText.render(value) : value.toString());
  }
}
