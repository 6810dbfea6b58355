package coppice.fit.formula;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.formula.Expression.Operation;
import coppice.fit.formula.Expression.Step;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Reads an {@link Expression}. Each method reads one line of this grammar, and gives the position
 * of its step.
 *
 * <pre>
 * comparison: sum [(&lt; &lt;= &gt; &gt;= == !=) sum]
 * sum:        product {(+ -) product}
 * product:    signed {(* /) signed}
 * signed:     (- +) signed | atom [(^ **) signed]
 * atom:       number | name | name(comparison {, comparison}) | (comparison)
 * </pre>
 */
final class ExpressionParser {
  private static final int LONGEST = 2000;
  private static final int DEEPEST = 100;
  private static final Pattern TOKEN =
      Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|\\w+|[<>=!]=|\\*\\*|\\S");
  private static final List<String> NAMES =
      List.of(
          "label",
          "margin",
          "weight",
          "abs",
          "exp",
          "log",
          "sigmoid",
          "softplus",
          "sqrt",
          "tanh",
          "max",
          "min",
          "if");

  private final List<MatchResult> tokens;

  /** Equal steps are made once. */
  private final Map<Step, Integer> steps = new LinkedHashMap<>();

  /** The steps that depend on the margin. */
  private final BitSet moving = new BitSet();

  private int next;
  private int depth;

  ExpressionParser(String text) {
    if (text.length() > LONGEST) {
      throw new BadInputException("loss is longer than " + LONGEST + " characters");
    }
    tokens = TOKEN.matcher(text).results().toList();
  }

  Expression parse() {
    int result = comparison();
    if (next < tokens.size()) {
      throw unexpected("an operator");
    } else if (!moving.get(result)) {
      throw new BadInputException("loss has no slope in margin, so no tree could lower it");
    }
    return new Expression(List.copyOf(steps.keySet()), result);
  }

  private int comparison() {
    int left = sum();
    String sign = peek();
    if (!take("<", "<=", ">", ">=", "==", "!=")) {
      return left;
    }
    int right = sum();
    return switch (sign) {
      case "<" -> less(left, right);
      case ">" -> less(right, left);
      case "<=" -> minus(constant(1), less(right, left));
      case ">=" -> minus(constant(1), less(left, right));
      case "!=" -> differ(left, right);
      default -> minus(constant(1), differ(left, right));
    };
  }

  private int sum() {
    int sum = product();
    for (String sign = peek(); take("+", "-"); sign = peek()) {
      sum = sign.equals("+") ? step(Operation.SUM, sum, product()) : minus(sum, product());
    }
    return sum;
  }

  private int product() {
    int product = signed();
    for (String sign = peek(); take("*", "/"); sign = peek()) {
      product = times(product, sign.equals("*") ? signed() : power(signed(), constant(-1)));
    }
    return product;
  }

  private int signed() {
    if (++depth > DEEPEST) {
      throw new BadInputException("loss is nested more than " + DEEPEST + " deep");
    }
    int value;
    if (take("-")) {
      value = times(constant(-1), signed());
    } else if (take("+")) {
      value = signed();
    } else {
      int base = atom();
      value = take("^", "**") ? power(base, signed()) : base;
    }
    depth--;
    return value;
  }

  private int atom() {
    String word = peek();
    if (take("(")) {
      int inner = comparison();
      expect(")");
      return inner;
    } else if (word.matches("\\.?\\d.*")) {
      next++;
      return constant(Double.parseDouble(word));
    } else if (!word.matches("\\w+")) {
      throw unexpected("a number, a name or a bracket");
    } else if (!NAMES.contains(word)) {
      throw new BadInputException(
          tokens.size() == 1
              ? "loss is arithmetic, such as abs(margin - label); for a loss by name, give objective"
              : "loss has the unknown name "
                  + Names.quote(word)
                  + Names.nearest(word, NAMES)
                      .map(own -> "; did you mean " + Names.quote(own) + "?")
                      .orElse("; it may have " + String.join(", ", NAMES)));
    }
    next++;
    return switch (word) {
      case "label" -> step(Operation.LABEL);
      case "margin" -> step(Operation.MARGIN);
      case "weight" -> step(Operation.WEIGHT);
      default -> call(word);
    };
  }

  private int call(String function) {
    int[] of = new int[function.equals("if") ? 3 : function.matches("min|max") ? 2 : 1];
    for (int k = 0; k < of.length; k++) {
      expect(k == 0 ? "(" : ",");
      of[k] = comparison();
    }
    expect(")");
    int x = of[0];
    return switch (function) {
      case "if" -> step(Operation.IF, of);
      case "min" -> step(Operation.IF, less(of[1], x), of[1], x);
      case "max" -> step(Operation.IF, less(x, of[1]), of[1], x);
      case "abs" -> times(x, minus(less(constant(0), x), less(x, constant(0))));
      case "sqrt" -> power(x, constant(0.5));
      case "tanh" ->
          minus(times(constant(2), step(Operation.SIGMOID, times(constant(2), x))), constant(1));
      default -> step(Operation.valueOf(function.toUpperCase(Locale.ROOT)), x);
    };
  }

  private int power(int base, int exponent) {
    return moving.get(exponent)
        ? step(Operation.EXP, times(exponent, step(Operation.LOG, base)))
        : step(Operation.POWER, base, exponent);
  }

  private int times(int a, int b) {
    return step(Operation.PRODUCT, a, b);
  }

  private int minus(int a, int b) {
    return step(Operation.SUM, a, times(constant(-1), b));
  }

  private int less(int a, int b) {
    return step(Operation.LESS, a, b);
  }

  private int differ(int a, int b) {
    return step(Operation.SUM, less(a, b), less(b, a));
  }

  private int constant(double value) {
    return position(new Step(Operation.CONSTANT, 0, 0, 0, value));
  }

  private int step(Operation operation, int... operands) {
    int[] of = Arrays.copyOf(operands, 3);
    int position = position(new Step(operation, of[0], of[1], of[2], 0));
    moving.set(
        position,
        operation == Operation.MARGIN
            || (operation != Operation.LESS && Arrays.stream(operands).anyMatch(moving::get)));
    return position;
  }

  private int position(Step step) {
    int count = steps.size();
    return steps.computeIfAbsent(step, own -> count);
  }

  private String peek() {
    return next < tokens.size() ? tokens.get(next).group() : "";
  }

  private boolean take(String... any) {
    boolean found = List.of(any).contains(peek());
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String token) {
    if (!take(token)) {
      throw unexpected(Names.quote(token));
    }
  }

  private BadInputException unexpected(String wanted) {
    return new BadInputException(
        "loss needs "
            + wanted
            + (next == tokens.size()
                ? " at its end"
                : " at character "
                    + (tokens.get(next).start() + 1)
                    + ", where it has "
                    + Names.quote(peek())));
  }
}
