package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.read.value.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;

/**
 * Holds the R package's estimators, their help and sparklyr's table of names to the stages' Params.
 * With -Dcoppice.writeDocs=true it writes them.
 */
class RSourceTest {
  private static final Path PACKAGE = Shell.ROOT.resolve("spark-integration/r");
  private static final int WIDTH = 96;

  /** The formula comes first, and the others hold Java objects; the dots still take those. */
  private static final Set<String> LEFT_OUT =
      Set.of("formula", "listener", "customObj", "customEval");

  /** Where Spark's own help is silent or speaks of Scala. */
  private static final Map<String, String> HELP =
      Map.of(
          "featuresCol", "The column of feature vectors, if there is no formula or featuresCols.",
          "labelCol", "The label's column, if there is no formula.",
          "predictionCol", "The output column of predictions.",
          "probabilityCol", "The output column of the classes' probabilities.",
          "rawPredictionCol", "The output column of the classes' margins.",
          "thresholds",
              "A number for each class: the one with the largest probability over its number is predicted. Of two classes, one number is the probability above which the last is.");

  private record Estimator(Params stage, String title, String details) {
    String name() {
      return Parameter.plain(stage.getClass().getSimpleName());
    }

    /** In the order of the table of parameters, and then by name. */
    List<Param<?>> params() {
      List<String> table = ParameterTable.all().stream().map(Parameter::camelName).toList();
      return Stream.<Param<?>>of(stage.params())
          .filter(param -> !LEFT_OUT.contains(param.name()))
          .sorted(
              Comparator.comparing(
                  param -> {
                    int at = table.indexOf(param.name());
                    return at < 0 || stage instanceof CoppiceLogit ? table.size() : at;
                  }))
          .toList();
    }
  }

  private static final String AUTOMATIC =
      "If neither num_round nor eta is given, Coppice chooses them, and the other settings of the"
          + " trees that are not given. Otherwise each has the default that is shown.";
  private static final List<Estimator> ESTIMATORS =
      List.of(
          new Estimator(new CoppiceClassifier(), "Boosted trees for classes", AUTOMATIC),
          new Estimator(new CoppiceRegressor(), "Boosted trees for a number", AUTOMATIC),
          new Estimator(
              new CoppiceRanker(), "Boosted trees for the order within queries", AUTOMATIC),
          new Estimator(
              new CoppiceLogit(),
              "Logistic regression",
              "It takes the place of SparkR's spark.logit, whose names for the arguments it also"
                  + " accepts. Bounds on coefficients are matrices."));

  private static void check(String file, String text) throws IOException {
    if (Boolean.getBoolean("coppice.writeDocs")) {
      Files.writeString(PACKAGE.resolve(file), text);
    }
    assertThat(PACKAGE.resolve(file)).as("run with -Dcoppice.writeDocs=true").hasContent(text);
  }

  private static Stream<String> names() {
    return ESTIMATORS.stream()
        .flatMap(estimator -> Stream.of(estimator.stage.params()))
        .map(Param::name)
        .filter(name -> !name.equals(Parameter.plain(name)))
        .distinct()
        .sorted();
  }

  @Test
  void thePackageHasTheProjectsVersion() throws IOException {
    check(
        "DESCRIPTION",
        Shell.read(PACKAGE.resolve("DESCRIPTION"))
            .replaceFirst("(?m)^Version: .*", "Version: " + Shell.version()));
  }

  @Test
  void sparklyrKnowsEachParamsName() throws IOException {
    check(
        "inst/sparkml/param_mapping.json",
        names()
            .map(name -> "  \"%s\": \"%s\"".formatted(name, Parameter.plain(name)))
            .collect(Collectors.joining(",\n", "{\n", "\n}\n")));
  }

  @Test
  void theEstimatorsHaveEveryParam() throws IOException {
    check(
        "R/estimators.R",
        "# RSourceTest generates this file from the Java stages.\n"
            + ESTIMATORS.stream().map(RSourceTest::function).collect(Collectors.joining()));
  }

  private static String function(Estimator estimator) {
    StringBuilder text = new StringBuilder("\n#' " + estimator.title + "\n#'\n");
    text.append(comment(estimator.details)).append("#'\n#' @template estimator\n");
    Map<String, String> shared =
        ESTIMATORS.get(0).params().stream()
            .collect(Collectors.toMap(Param::name, RSourceTest::help));
    text.append(
        estimator.equals(ESTIMATORS.get(0))
            ? ""
            : "#' @inheritParams " + ESTIMATORS.get(0).name() + "\n");
    List<String> arguments = new ArrayList<>(List.of("x", "formula = NULL", "..."));
    for (Param<?> param : estimator.params()) {
      String name = Parameter.plain(param.name());
      if (estimator.equals(ESTIMATORS.get(0)) || !help(param).equals(shared.get(param.name()))) {
        text.append(comment("@param " + name + " " + help(param)));
      }
      arguments.add(name + " = " + fallback(estimator.stage, param.name()));
    }
    arguments.add("uid = random_string(\"" + estimator.name() + "_\")");
    return text
        + "#' @export\n"
        + estimator.name()
        + arguments.stream().collect(Collectors.joining(",\n  ", " <- function(\n  ", "\n) {\n"))
        + "  make_stage(x, \"%s\", formula, c(given_arguments(), list(...)), uid)\n}\n"
            .formatted(estimator.stage.getClass().getSimpleName());
  }

  private static String help(Param<?> param) {
    Set<String> names = names().collect(Collectors.toSet());
    return Pattern.compile("\\w+")
        .matcher(HELP.getOrDefault(param.name(), param.doc()))
        .replaceAll(
            word -> names.contains(word.group()) ? Parameter.plain(word.group()) : word.group())
        .replaceAll("[%{}\\\\]", "\\\\$0")
        .replace("@", "@@")
        .replace("true or false", "TRUE or FALSE");
  }

  private static String fallback(Params stage, String name) {
    Object value =
        stage.hasDefault(stage.getParam(name)) ? stage.getOrDefault(stage.getParam(name)) : null;
    if (name.equals("predictedLabelCol")) {
      return "\"predicted_label\"";
    } else if (value instanceof Boolean flag) {
      return flag ? "TRUE" : "FALSE";
    } else if (value instanceof Number number) {
      return Numbers.text(number.doubleValue()).replace(".0E", "e");
    }
    return value instanceof String text && !text.isEmpty() ? "\"" + text + "\"" : "NULL";
  }

  private static String comment(String text) {
    StringBuilder lines = new StringBuilder();
    StringBuilder line = new StringBuilder("#'");
    for (String word : text.split(" ", -1)) {
      if (line.length() + word.length() >= WIDTH) {
        lines.append(line).append('\n');
        line = new StringBuilder(text.startsWith("@") ? "#'  " : "#'");
      }
      line.append(' ').append(word);
    }
    return lines.append(line).append('\n').toString();
  }
}
