package coppice.fit.dataset;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.execution.TreeLoad;
import coppice.fit.formula.Design;
import coppice.model.Feature;
import coppice.model.Term;
import coppice.read.decode.RowDecoder;
import coppice.read.value.Numbers;
import coppice.table.Row;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The terms of a linear fit, one for each number and each category, and where blocks hold them. */
public final class TermLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Past this, sums of squares could overflow. */
  private static final double LARGEST = 1e100;

  private static final int MOST_TERMS = 1 << 24;

  /**
   * An effect with a category, whose first {@code levels} categories have terms from {@code first}
   * on.
   */
  private record Coded(int number, int categorical, int first, int levels)
      implements Serializable {}

  private final List<Feature> features;
  private final RowDecoder decoder;
  private final List<Term> terms = new ArrayList<>();

  /** By feature, the term that is this number alone, or -1. */
  private final int[] plainTerms;

  private final Coded[] coded;

  /** By term, its dense column or -1; and by dense column, its term. */
  private final int[] columns;

  private final int[] denseTerms;

  /** By term, about the share of the rows in which it is not 0. */
  private final double[] shares;

  /**
   * With {@code references}, a categorical main effect has no term for its rarest category, as in
   * Spark's formulas; without an intercept, the first of them keeps it.
   */
  public TermLayout(BinScheme scheme, Design design, Profile profile, boolean references) {
    features = scheme.features();
    decoder = scheme.decoder();
    plainTerms = new int[features.size()];
    Arrays.fill(plainTerms, -1);
    List<Coded> withCategory = new ArrayList<>();
    DoubleStream.Builder filled = DoubleStream.builder();
    boolean spanned = design.intercept();
    for (Design.Effect effect : design.effectsOf(features)) {
      if (effect.categorical() < 0) {
        plainTerms[effect.number()] = terms.size();
        terms.add(new Term(effect.number(), -1, -1, List.of()));
        filled.add((double) profile.entries(effect.number()) / (double) profile.rows());
        continue;
      }
      int levels =
          Math.max(
              0,
              features.get(effect.categorical()).categories().size()
                  - (references && effect.main() && spanned ? 1 : 0));
      spanned |= effect.main();
      withCategory.add(new Coded(effect.number(), effect.categorical(), terms.size(), levels));
      for (int category = 0; category < levels; category++) {
        terms.add(new Term(effect.number(), effect.categorical(), category, List.of()));
        filled.add(1.0 / levels);
      }
      if (terms.size() > MOST_TERMS) {
        throw new BadInputException(
            "the linear model has more than the limit of " + Numbers.count(MOST_TERMS, "term"));
      }
    }
    coded = withCategory.toArray(Coded[]::new);
    shares = filled.build().toArray();
    denseTerms =
        IntStream.range(0, shares.length)
            .filter(t -> terms.get(t).categorical() < 0 && shares[t] >= 1.0 / 3)
            .toArray();
    columns = new int[shares.length];
    Arrays.fill(columns, -1);
    for (int column = 0; column < denseTerms.length; column++) {
      columns[denseTerms[column]] = column;
    }
  }

  public int count() {
    return shares.length;
  }

  /** The terms, with coefficients from an array by output and then term. */
  public List<Term> terms(double[][] coefficients) {
    return IntStream.range(0, count())
        .mapToObj(
            t ->
                new Term(
                    terms.get(t).number(),
                    terms.get(t).categorical(),
                    terms.get(t).category(),
                    Arrays.stream(coefficients).map(output -> output[t]).toList()))
        .toList();
  }

  /** By dense column, its term; ascending. */
  public int[] denseTerms() {
    return denseTerms;
  }

  /** About the share of the rows that store a value for a term. */
  public double share(int term) {
    return columns[term] >= 0 ? 1 : shares[term];
  }

  public double bytesPerRow() {
    return 4
        + IntStream.range(0, count()).mapToDouble(t -> columns[t] >= 0 ? 8 : 12 * shares[t]).sum();
  }

  TermValues.Builder builder(int capacity) {
    return new TermValues.Builder(denseTerms.length, denseTerms.length < count(), capacity);
  }

  /** Adds a row. {@code decoded} is scratch, with a place for each feature. */
  void add(Row row, TermValues.Builder block, double[] decoded) {
    for (Coded effect : coded) {
      decoded[effect.categorical] = decoder.absent(effect.categorical);
      if (effect.number >= 0) {
        decoded[effect.number] = 0;
      }
    }
    for (int entry = 0; entry < row.size(); entry++) {
      int feature = row.feature(entry);
      double value = decoder.entry(row, entry);
      if (Math.abs(value) > LARGEST) {
        throw new BadInputException(
            "the feature "
                + Names.quote(features.get(feature).name())
                + " is "
                + Numbers.text(value)
                + ", but a linear model takes numbers up to 1e100");
      }
      decoded[feature] = value;
      if (plainTerms[feature] >= 0) {
        put(plainTerms[feature], value, block);
      }
    }
    for (Coded effect : coded) {
      if (decoded[effect.categorical] < effect.levels) {
        put(
            effect.first + (int) decoded[effect.categorical],
            effect.number < 0 ? 1 : decoded[effect.number],
            block);
      }
    }
    block.endRow();
  }

  private void put(int term, double value, TermValues.Builder block) {
    if (value == 0 || Double.isNaN(value)) {
      return;
    } else if (columns[term] >= 0) {
      block.setDense(columns[term], value);
    } else {
      block.addSparse(term, value);
    }
  }

  /** The work of one pass over so many rows. */
  public TreeLoad pass(long rows, int outputs) {
    return TreeLoad.ofPass(rows, bytesPerRow() / 4, Math.max(1, count()), outputs);
  }
}
