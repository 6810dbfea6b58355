package coppice.fit.formula;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A formula as R and Spark write it, such as {@code y ~ . - id + a:b}. The operators, from the
 * loosest, are {@code + -}, {@code *}, {@code :} and {@code ^}.
 */
public final class Formula {
  private static final int MOST_TERMS = 100_000;
  private static final int MOST_NESTING = 50;

  /**
   * A formula's right side for one table.
   *
   * @param list each term as the columns that it multiplies
   */
  public record Terms(List<List<String>> list, boolean intercept) {
    /** The columns, in the order in which they first occur. */
    public List<String> columns() {
      return list.stream().flatMap(List::stream).distinct().toList();
    }
  }

  private final String text;
  private final String label;

  private Formula(String text, String label) {
    this.text = text;
    this.label = label;
  }

  /** Checks the syntax. */
  public static Formula parse(String text) {
    Parser parser = new Parser(text, null, List.of());
    return new Formula(text, parser.formula());
  }

  public String label() {
    return label;
  }

  /**
   * Expands the formula.
   *
   * @param columns all those of the table
   * @param dot those that {@code .} stands for
   */
  public Terms terms(List<String> columns, List<String> dot) {
    Parser parser = new Parser(text, new LinkedHashSet<>(columns), dot);
    String unused = parser.formula();
    if (parser.terms.isEmpty()) {
      throw new BadInputException("the formula " + Names.quote(text) + " leaves no features");
    }
    return new Terms(parser.terms.stream().map(List::copyOf).toList(), parser.intercept);
  }

  /** Recursive descent. A term is a set of columns, so that b:a is a:b and a:a is a. */
  private static final class Parser {
    private final String text;

    /** Null while only the syntax is checked. */
    private final @Nullable Set<String> columns;

    private final List<String> dot;
    private int at;
    private int nesting;
    boolean intercept = true;
    Set<Set<String>> terms = Set.of();

    Parser(String text, @Nullable Set<String> columns, List<String> dot) {
      this.text = text;
      this.columns = columns;
      this.dot = dot;
    }

    /** Returns the label. */
    String formula() {
      String label = column("the label");
      if (!take('~')) {
        throw expected("'~'");
      }
      terms = sum();
      if (skipSpaces() < text.length()) {
        throw expected("one of + - : * ^");
      }
      if (terms.stream().anyMatch(term -> term.contains(label))) {
        throw new BadInputException(
            "the formula has its label " + Names.quote(label) + " on both sides");
      }
      return label;
    }

    private Set<Set<String>> sum() {
      Set<Set<String>> sum = new LinkedHashSet<>();
      for (boolean adds = !take('-'); ; adds = text.charAt(at - 1) == '+') {
        String word = word();
        if (word.equals("0") || word.equals("1")) {
          intercept = adds == word.equals("1");
          at++;
        } else if (adds) {
          sum.addAll(crossing());
        } else {
          sum.removeAll(crossing());
        }
        if (!take('+') && !take('-')) {
          return sum;
        }
      }
    }

    private Set<Set<String>> crossing() {
      Set<Set<String>> all = interaction();
      while (take('*')) {
        all = cross(all, interaction());
      }
      return all;
    }

    private Set<Set<String>> interaction() {
      Set<Set<String>> all = power();
      while (take(':')) {
        all = multiply(all, power());
      }
      return all;
    }

    private Set<Set<String>> power() {
      Set<Set<String>> base = atom();
      if (!take('^')) {
        return base;
      }
      String word = word();
      if (!word.matches("[1-9]")) {
        throw expected("a power from 1 to 9");
      }
      at++;
      Set<Set<String>> all = base;
      for (int degree = 1; degree < Integer.parseInt(word); degree++) {
        all = cross(all, base);
      }
      return all;
    }

    private Set<Set<String>> atom() {
      if (take('(')) {
        if (++nesting > MOST_NESTING) {
          throw expected("at most " + MOST_NESTING + " levels of brackets");
        }
        Set<Set<String>> inner = sum();
        nesting--;
        if (!take(')')) {
          throw expected("')'");
        }
        return inner;
      }
      boolean isDot = word().equals(".");
      at += isDot ? 1 : 0;
      return (isDot ? dot : List.of(column("a column")))
          .stream().map(Set::of).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private String column(String what) {
      int start = skipSpaces();
      boolean quoted = text.startsWith("`", start);
      int end = quoted ? text.indexOf('`', start + 1) + 1 : start + word().length();
      if (end <= start || (!quoted && word().equals("."))) {
        throw expected(quoted ? "a name with a closing `" : what);
      }
      String name = quoted ? text.substring(start + 1, end - 1) : word();
      if (columns != null && !columns.contains(name)) {
        throw new BadInputException(
            "the formula names the unknown column "
                + Names.quote(name)
                + " at position "
                + (start + 1)
                + Names.hint(name, columns));
      }
      at = end;
      return name;
    }

    private static Set<Set<String>> cross(Set<Set<String>> a, Set<Set<String>> b) {
      Set<Set<String>> all = new LinkedHashSet<>(a);
      all.addAll(b);
      all.addAll(multiply(a, b));
      return all;
    }

    private static Set<Set<String>> multiply(Set<Set<String>> a, Set<Set<String>> b) {
      checkCount((long) a.size() * b.size());
      Set<Set<String>> products = new LinkedHashSet<>();
      for (Set<String> first : a) {
        for (Set<String> second : b) {
          Set<String> product = new LinkedHashSet<>(first);
          product.addAll(second);
          products.add(product);
        }
      }
      return products;
    }

    /** The bare word that comes next, which stays to be taken. */
    private String word() {
      int end = skipSpaces();
      while (end < text.length()
          && (Character.isLetterOrDigit(text.charAt(end)) || "._".indexOf(text.charAt(end)) >= 0)) {
        end++;
      }
      return text.substring(at, end);
    }

    private boolean take(char symbol) {
      boolean found = skipSpaces() < text.length() && text.charAt(at) == symbol;
      at += found ? 1 : 0;
      return found;
    }

    private int skipSpaces() {
      while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
        at++;
      }
      return at;
    }

    private BadInputException expected(String what) {
      return new BadInputException(
          "the formula "
              + Names.quote(text)
              + " needs "
              + what
              + " at position "
              + (at + 1)
              + (at < text.length()
                  ? ", not "
                      + Names.quote(text.substring(at, at + 1))
                      + "; a name with other characters stands in `backticks`"
                  : ", where it ends"));
    }
  }

  /** Refuses a product of too many terms before it is made. */
  static void checkCount(long interactions) {
    if (interactions > MOST_TERMS) {
      throw new BadInputException(
          "the formula makes more than the limit of " + Numbers.count(MOST_TERMS, "interaction"));
    }
  }
}
