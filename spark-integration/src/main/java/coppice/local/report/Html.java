package coppice.local.report;

import coppice.read.value.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Markup. Text becomes markup only by being escaped, so a name from the data can never be anything
 * else.
 */
final class Html {
  static final Html EMPTY = new Html("");

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /** For what Coppice itself ships. */
  static Html trusted(String markup) {
    return new Html(markup);
  }

  static Html text(String text) {
    return new Html(
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;")
            .replace("'", "&#39;")
            .replaceAll("\\p{Cc}", " "));
  }

  /**
   * Text of at most this many characters. The middle goes, since long names often differ only at
   * the end.
   */
  static Html text(String text, int longest) {
    if (text.codePointCount(0, text.length()) <= longest) {
      return text(text);
    }
    return text(
        text.substring(0, text.offsetByCodePoints(0, longest / 2 - 1))
            + "…"
            + text.substring(text.offsetByCodePoints(text.length(), -(longest / 2))));
  }

  static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::toString).collect(Collectors.joining()));
  }

  /** The attributes are names and values in turn; a number is rounded to tenths. */
  static Html tag(String name, List<?> attributes, Html... children) {
    StringBuilder markup = new StringBuilder("<").append(name);
    for (int i = 0; i < attributes.size(); i += 2) {
      markup
          .append(' ')
          .append(attributes.get(i))
          .append("=\"")
          .append(
              attributes.get(i + 1) instanceof Double number
                  ? pixel(number)
                  : text(attributes.get(i + 1).toString()))
          .append('"');
    }
    return new Html(
        markup
            .append('>')
            .append(join(Stream.of(children)))
            .append("</")
            .append(name)
            .append('>')
            .toString());
  }

  static Html tag(String name, Html... children) {
    return tag(name, List.of(), children);
  }

  static Html styled(String name, String style, Html... children) {
    return tag(name, List.of("class", style), children);
  }

  static Html card(String title, String caption, Html... content) {
    return styled(
        "div",
        "card",
        tag("h3", text(title, 200)),
        caption.isEmpty() ? EMPTY : tag("p", text(caption)),
        join(Stream.of(content)));
  }

  /** Nothing if there are no cards. */
  static Html section(String title, String grid, List<Html> cards) {
    return cards.isEmpty()
        ? EMPTY
        : tag("section", tag("h2", text(title)), styled("div", grid, join(cards.stream())));
  }

  static Html table(List<String> heading, Stream<List<String>> rows) {
    return tag(
        "table",
        tag("tr", join(heading.stream().map(cell -> tag("th", text(cell, 60))))),
        join(
            rows.map(
                row -> tag("tr", join(row.stream().map(cell -> tag("td", text(cell, 200))))))));
  }

  /** A line of coloured dots, by the style of each name. */
  static Html legend(Map<String, String> styles) {
    return tag(
        "p",
        join(
            styles.entrySet().stream()
                .map(
                    entry ->
                        styled(
                            "span",
                            "key",
                            styled("i", entry.getValue()),
                            text(entry.getKey(), 24),
                            trusted("<wbr>")))));
  }

  static String pixel(double position) {
    return Numbers.text(Math.rint(10 * position) / 10);
  }

  /** Four digits. */
  static String brief(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "undefined" : Numbers.text(value);
    } else if (Math.abs(value) >= 1000 && Math.abs(value) < 1e12) {
      return String.format(Locale.ROOT, "%,.0f", value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros();
    return Math.abs(value) < 1e-4 || Math.abs(value) >= 1e12
        ? rounded.toString()
        : rounded.toPlainString();
  }

  @Override
  public String toString() {
    return markup;
  }
}
