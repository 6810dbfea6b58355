package coppice.local.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** The frame of a page: one file, with its style inside and no script. */
final class Page {
  private Page() {}

  /** The stream stays the caller's to close. */
  static void write(String title, Html body, OutputStream out) throws IOException {
    String style;
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      style = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    Html head =
        Html.tag(
            "head",
            Html.trusted(
                "<meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                    + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"),
            Html.tag("title", Html.text("Coppice: " + title, 100)),
            Html.tag("style", Html.trusted(style)));
    out.write(
        ("<!DOCTYPE html>\n"
                + Html.tag("html", List.of("lang", "en"), head, Html.tag("body", body))
                + "\n")
            .getBytes(StandardCharsets.UTF_8));
  }

  static Html tile(String value, String name, String remark) {
    return Html.styled(
        "div",
        "tile",
        Html.tag("b", Html.text(value)),
        Html.text(name, 60),
        remark.isEmpty() ? Html.EMPTY : Html.tag("div", Html.text(remark)));
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
