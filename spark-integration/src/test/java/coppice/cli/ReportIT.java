package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import coppice.spark.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens reports in headless Chromium. The screenshots stay in target/reports. */
@Tag("slow")
class ReportIT {
  private static final String NAME = "<img src=x><script>alert(1)</script>&amp;";

  /** Frames the report, which runs no script itself, and prints what the browser made of it. */
  private static final String PROBE =
      """
  <meta charset="utf-8"><iframe src="r.html" width="1200" height="900" onload="
    const all = what => [...this.contentDocument.querySelectorAll(what)];
    document.body.textContent = [
      'titles: ' + all('h3').map(title => title.textContent).join('|'),
      'foreign: ' + all('script, img, link, iframe, [src], [href]').length,
      'clipped: ' + all('.card').filter(card => card.scrollWidth > card.clientWidth).length,
      'blank: ' + all('svg').filter(chart => !(chart.getBBox().height > 20)).length].join('; ')"></iframe>
  """;

  @TempDir Path folder;

  private String chromium(String action, String page) {
    assumeTrue(
        Shell.run(folder, "sh", "-c", "command -v chromium").status() == 0, "needs chromium");
    // Chromium has no sandbox for root, which CI is.
    Stream<String> asRoot =
        Stream.of("--no-sandbox").filter(flag -> System.getProperty("user.name").equals("root"));
    Shell.Result result =
        Shell.run(
            folder,
            Stream.concat(
                    Stream.of(
                        "chromium",
                        "--headless",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--allow-file-access-from-files",
                        "--user-data-dir=" + folder.resolve("profile"),
                        "--window-size=1200,3400",
                        action,
                        folder.resolve(page).toUri().toString()),
                    asRoot)
                .toArray(String[]::new));
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
  two; ROC|Precision and recall|Calibration|Confusion matrix|By threshold|Permutation importance|Importance|Contributions
  seven; ROC|Precision and recall|Calibration|Confusion matrix|Permutation importance|Importance|Contributions
  amount; Predicted against actual|Residuals
  """)
  void aReportIsSmallWholeAndOnlyShowsNames(String label, String charts) throws IOException {
    Cli cli = new Cli(folder);
    cli.write(
        "t.csv",
        NAME
            + ",x,two,seven,amount\n"
            + IntStream.range(0, 50_000)
                .mapToObj(
                    i ->
                        "</svg><img src="
                            + i % 5
                            + ">,"
                            + i % 97
                            + ",<b>"
                            + (i % 5 + i % 97 / 20 + i % 3) / 6
                            + ",<i>"
                            + (i % 5 + i % 97 / 40) % 7
                            + ","
                            + (i % 5 * 10 + i % 97 + i % 11)
                            + "\n")
                .collect(Collectors.joining()));
    cli.write("probe.html", PROBE);
    cli.train(
        "--data @t.csv --num-round 10 --report @r.html --label "
            + label
            + " --ignore "
            + Stream.of("two", "seven", "amount")
                .filter(other -> !other.equals(label))
                .collect(Collectors.joining(",")));
    assertThat(Files.size(folder.resolve("r.html"))).isLessThan(300_000);
    assertThat(Shell.read(folder.resolve("r.html"))).doesNotContain("NaN", "Infinity");
    assertThat(chromium("--dump-dom", "probe.html"))
        .contains(
            charts,
            "Learning curve",
            "|Parameters|Tree 1",
            "Columns as they were read",
            "foreign: 0; clipped: 0; blank: 0",
            NAME.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    Path picture =
        Files.createDirectories(Shell.ROOT.resolve("spark-integration/target/reports"))
            .resolve(label + ".png");
    chromium("--screenshot=" + picture, "r.html");
    assertThat(Files.size(picture)).isGreaterThan(50_000);
  }
}
