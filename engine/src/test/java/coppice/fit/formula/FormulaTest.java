package coppice.fit.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.error.BadInputException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final List<String> COLUMNS = List.of("y", "a", "b", "c", "x.1", "my id");

  private static Formula.Terms terms(String text) {
    return Formula.parse(text).terms(COLUMNS, COLUMNS.subList(1, COLUMNS.size()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y ~ . - `my id` - x.1|a b c|true",
        "y~a*b|a b a:b|true",
        "y ~ a*b - b:a + a:a|a b|true",
        "y ~ (a + b):c + 0|a:c b:c|false",
        "y ~ -1 + a|a|false",
        "y ~ (a + b + c)^2 - a|b c a:b a:c b:c|true",
        "y ~ a + b:c * a|a b:c b:c:a|true"
      })
  void expandsAsR(String text, String expected, boolean intercept) {
    assertThat(terms(text).list())
        .map(term -> String.join(":", term))
        .containsExactly(expected.split(" "));
    assertThat(terms(text).intercept()).isEqualTo(intercept);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y a|needs '~' at position 3",
        "~ a|needs the label at position 1",
        "y ~ a +|needs a column at position 8, where it ends",
        "y ~ log(a)|at position 8, not '('",
        "y ~ (a + b|needs ')' at position 11",
        "y ~ `a|closing ` at position 5",
        "y ~ a + x.2|unknown column 'x.2' at position 9; did you mean 'x.1'?",
        "y ~ a + y|on both sides",
        "y ~ a - a|leaves no features"
      })
  void aMistakeHasItsPosition(String text, String message) {
    assertThatThrownBy(() -> terms(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void hugeFormulasAreRefused() {
    List<String> wide = IntStream.range(0, 1000).mapToObj(i -> "c" + i).toList();
    assertThatThrownBy(() -> Formula.parse("c0 ~ .:.").terms(wide, wide.subList(1, 1000)))
        .hasMessageContaining("limit of 100,000");
    assertThatThrownBy(() -> Formula.parse("y ~ " + "(".repeat(100_000)))
        .hasMessageContaining("levels of brackets");
  }
}
