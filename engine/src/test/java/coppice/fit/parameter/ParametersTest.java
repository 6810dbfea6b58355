package coppice.fit.parameter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ParametersTest {
  private static final Path PAGE = Path.of("../docs/parameters.md");
  private static final String MARK =
      "<!-- From here on, the page is generated from ParameterTable. -->\n";

  @Test
  void namesAndValuesHaveOneSpelling() {
    Map<String, Object> given =
        Map.of(
            "maxDepth",
            4.0,
            "learning-rate",
            0.1f,
            "one_drop",
            1,
            "eval_metric",
            List.of("auc", "error@0.7"),
            "monotone_constraints",
            Map.of("a,b", -1),
            "quantile_alpha",
            new double[] {0.1, 0.9});
    Parameters parameters = Parameters.of(given);
    assertThat(parameters.asMap())
        .isEqualTo(
            Map.of(
                "max_depth",
                "4",
                "eta",
                "0.1",
                "one_drop",
                "true",
                "eval_metric",
                "auc,error@0.7",
                "monotone_constraints",
                "\"a,b\":-1",
                "quantile_alpha",
                "0.1,0.9"));
    assertThat(Parameters.of(parameters.asMap()).asMap()).isEqualTo(parameters.asMap());
    assertThat(
            NamedNumbers.read(
                parameters, ParameterTable.MONOTONE_CONSTRAINTS, List.of("x", "a,b"), "feature", 0))
        .containsExactly(0, -1);
  }

  @Test
  void everyDefaultIsInItsDomainAndInItsOneSpelling() {
    assertThat(ParameterTable.all())
        .filteredOn(parameter -> parameter.fallback() != null)
        .isNotEmpty()
        .allMatch(
            parameter -> parameter.normalize(parameter.fallback()).equals(parameter.fallback()));
  }

  /** With -Dcoppice.writeDocs=true this rewrites the page. */
  @Test
  void theDocsPageIsCurrent() throws IOException {
    String page = Files.readString(PAGE);
    StringBuilder expected = new StringBuilder(page.substring(0, page.indexOf(MARK)) + MARK);
    Stream.concat(ParameterTable.all().stream(), LogitTable.all().stream())
        .distinct()
        .collect(Collectors.groupingBy(Parameter::topic, TreeMap::new, Collectors.toList()))
        .forEach(
            (topic, parameters) -> {
              expected
                  .append("\n## ")
                  .append(topic.heading())
                  .append("\n\n| Name | Default | Values | Meaning |\n|---|---|---|---|\n");
              for (Parameter<?> parameter : parameters) {
                String names =
                    Stream.concat(Stream.of(parameter.name()), parameter.aliases().stream())
                        .collect(Collectors.joining("`, `", "`", "`"));
                expected.append(
                    "| "
                        + String.join(
                            " | ",
                            names,
                            Objects.toString(parameter.fallback(), ""),
                            parameter.domain().description(),
                            parameter.help())
                        + " |\n");
              }
            });
    if (Boolean.getBoolean("coppice.writeDocs")) {
      Files.writeString(PAGE, expected);
    }
    assertThat(PAGE).hasContent(expected.toString());
  }
}
