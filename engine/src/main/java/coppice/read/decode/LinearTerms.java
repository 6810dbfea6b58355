package coppice.read.decode;

import coppice.model.Model;
import coppice.model.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sums a linear model's terms for a decoded row. The terms on one pair of features share a table.
 */
public final class LinearTerms {
  private final int outputs;

  /** By pair: the slots, or -1, the feature that gets the credit, and where its table starts. */
  private final int[] numberSlots;

  private final int[] categorySlots;
  private final int[] credited;
  private final int[] starts;

  /** By pair, category and output. */
  private final double[] coefficients;

  public LinearTerms(Model model, UsedFeatures used) {
    outputs = model.outputs();
    Map<List<Integer>, List<Term>> pairs = new LinkedHashMap<>();
    for (Term term : model.terms()) {
      pairs
          .computeIfAbsent(List.of(term.number(), term.categorical()), pair -> new ArrayList<>())
          .add(term);
    }
    List<Term> firsts = pairs.values().stream().map(terms -> terms.get(0)).toList();
    numberSlots =
        firsts.stream()
            .mapToInt(term -> term.number() < 0 ? -1 : used.slot(term.number()))
            .toArray();
    categorySlots =
        firsts.stream()
            .mapToInt(term -> term.categorical() < 0 ? -1 : used.slot(term.categorical()))
            .toArray();
    credited = firsts.stream().mapToInt(Term::feature).toArray();
    starts = new int[firsts.size() + 1];
    for (int p = 0; p < firsts.size(); p++) {
      int categorical = firsts.get(p).categorical();
      int categories =
          categorical < 0 ? 1 : model.schema().features().get(categorical).categories().size();
      starts[p + 1] = Math.addExact(starts[p], Math.multiplyExact(categories, outputs));
    }
    coefficients = new double[starts[firsts.size()]];
    int pair = 0;
    for (List<Term> terms : pairs.values()) {
      for (Term term : terms) {
        for (int k = 0; k < outputs; k++) {
          coefficients[starts[pair] + Math.max(0, term.category()) * outputs + k] +=
              term.coefficients().get(k);
        }
      }
      pair++;
    }
  }

  /** Adds the terms to the margins that start at {@code margins[at]}. */
  public void add(double[] decoded, double[] margins, int at) {
    for (int p = 0; p < credited.length; p++) {
      add(p, decoded, margins, at, 1);
    }
  }

  /** Adds each term to its feature's contribution; an output has {@code stride} of those. */
  public void credit(double[] decoded, double[] contributions, int stride) {
    for (int p = 0; p < credited.length; p++) {
      add(p, decoded, contributions, credited[p], stride);
    }
  }

  private void add(int pair, double[] decoded, double[] sums, int at, int stride) {
    double number = numberSlots[pair] < 0 ? 1 : decoded[numberSlots[pair]];
    double category = categorySlots[pair] < 0 ? 0 : decoded[categorySlots[pair]];
    if (number != 0 && !Double.isNaN(number) && !Double.isNaN(category)) {
      int first = starts[pair] + ((int) category) * outputs;
      for (int k = 0; k < outputs; k++) {
        // A coefficient of 0 must also silence an infinity.
        sums[at + k * stride] +=
            coefficients[first + k] == 0 ? 0 : coefficients[first + k] * number;
      }
    }
  }
}
