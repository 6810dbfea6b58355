package coppice.fit.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.error.BadInputException;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ExpressionTest {
  private static double[] at(String text, double label, double margin, double weight) {
    Expression.Run run = Expression.parse(text).newRun();
    run.evaluate(new double[] {0, label}, new double[] {0, margin}, new double[] {1, weight}, 1, 1);
    return new double[] {run.values()[0], run.slopes()[0], run.curvatures()[0]};
  }

  static Stream<Arguments> twins() {
    Map<String, DoubleBinaryOperator> twins =
        Map.of(
            "-margin^2 + 2**-label * 3 / margin - 1e-1",
                (y, m) -> -m * m + Math.pow(2, -y) * 3 / m - 0.1,
            "abs(margin - label)^1.5", (y, m) -> Math.pow(Math.abs(m - y), 1.5),
            "if(margin >= label, 4, .5) * (margin - label)^2",
                (y, m) -> (m >= y ? 4 : 0.5) * (m - y) * (m - y),
            "softplus(margin) - label * log(sigmoid(-margin))",
                (y, m) -> (1 + y) * Math.log1p(Math.exp(m)),
            "max(tanh(margin), 0.1) + min(exp(margin), label)",
                (y, m) -> Math.max(Math.tanh(m), 0.1) + Math.min(Math.exp(m), y),
            "sqrt(1 + margin * margin) + label^margin",
                (y, m) -> Math.sqrt(1 + m * m) + Math.pow(y, m),
            "margin * ((label == 1) + 2 * (label != 1) + (margin <= 0) - (label > 1))",
                (y, m) -> m * (2 + (m <= 0 ? 1 : 0) - (y > 1 ? 1 : 0)),
            "weight^2 * margin^3", (y, m) -> 3 * m * m * m);
    return twins.entrySet().stream().map(own -> Arguments.of(own.getKey(), own.getValue()));
  }

  @ParameterizedTest
  @MethodSource("twins")
  void valuesAndDerivativesAreThoseOfPlainJava(String text, DoubleBinaryOperator twin) {
    Random random = new Random(1);
    for (int turn = 0; turn < 100; turn++) {
      double y = 0.1 + 2 * random.nextDouble();
      double m = 2 * random.nextGaussian();
      double[] found = at(text, y, m, 3);
      double step = 1e-7;
      double[] wanted = {
        twin.applyAsDouble(y, m),
        (twin.applyAsDouble(y, m + step) - twin.applyAsDouble(y, m - step)) / (2 * step),
        (at(text, y, m + step, 3)[1] - at(text, y, m - step, 3)[1]) / (2 * step)
      };
      for (int order = 0; order < 3; order++) {
        assertThat(found[order])
            .isCloseTo(wanted[order], within(1e-5 * (1 + Math.abs(wanted[order]))));
      }
    }
  }

  @Test
  void theOtherClassesTermDropsOut() {
    assertThat(
            at("-label * log(sigmoid(margin)) - (1 - label) * log(1 - sigmoid(margin))", 1, 50, 1))
        .containsExactly(new double[3], within(1e-20));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "(margin - lable)^2 | did you mean 'label'",
        "huber | give objective",
        "(margin - label | needs ')' at its end",
        "2 margin | needs an operator at character 3",
        "max(margin) | needs ','",
        "label > margin | no slope",
        "margin; exit | where it has ';'",
        "System.exit(margin) | unknown name 'System'"
      })
  void aMistakeIsNamed(String text, String message) {
    assertThatThrownBy(() -> Expression.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void lengthAndDepthHaveLimits() {
    assertThatThrownBy(() -> Expression.parse("(".repeat(900) + "margin"))
        .hasMessageContaining("100 deep");
    assertThatThrownBy(() -> Expression.parse("margin+".repeat(900)))
        .hasMessageContaining("longer than");
  }
}
