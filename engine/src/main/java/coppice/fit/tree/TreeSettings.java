package coppice.fit.tree;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.objective.Step;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.NamedNumbers;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Feature;
import coppice.model.Split;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that shape a tree.
 *
 * @param randomThresholds whether a node tries one threshold of each number feature
 * @param directions by feature, its monotone constraint: 1, -1 or 0
 * @param interactions the sets of features that may share a path; empty for no constraint
 * @param impurityRule what takes the place of the regulariser and the category rule, in MLlib's way
 *     of splitting
 */
public record TreeSettings(
    int maxDepth,
    int maxLeaves,
    boolean bestFirst,
    boolean randomThresholds,
    Regularizer regularizer,
    CategoryRule categories,
    int[] directions,
    List<BitSet> interactions,
    FeatureSampler sampler,
    @Nullable ImpurityRule impurityRule)
    implements Serializable {
  /**
   * The weight of a derived pair of categories in a draw of features. Pairs outnumber the columns
   * that they are made of, and would crowd those out.
   */
  private static final double PAIR_WEIGHT = 0.3;

  /** Reads and checks the parameters, which needs the table's columns but none of its rows. */
  public static TreeSettings of(Parameters parameters, List<Column> columns) {
    return of(parameters, columns, Step.NEWTON, 1, 0);
  }

  /**
   * {@code gainScale}, at most 1, is how much smaller gains are for small labels or weights. The
   * others are the {@link Regularizer}'s.
   */
  public static TreeSettings of(
      Parameters parameters,
      List<Column> columns,
      Step step,
      double gainScale,
      double dampingRows) {
    int maxDepth = parameters.get(ParameterTable.MAX_DEPTH);
    int maxLeaves = parameters.get(ParameterTable.MAX_LEAVES);
    if (maxDepth == 0 && maxLeaves == 0) {
      throw new BadInputException(
          "max_depth and max_leaves are both 0, so nothing limits a tree; set one of them");
    }
    List<String> names = columns.stream().map(Column::name).toList();
    return new TreeSettings(
        maxDepth == 0 ? Integer.MAX_VALUE : maxDepth,
        maxLeaves == 0 ? Integer.MAX_VALUE : maxLeaves,
        parameters.get(ParameterTable.GROW_POLICY).equals("lossguide"),
        parameters.get(ParameterTable.EXTRA_TREES),
        new Regularizer(
            parameters.get(ParameterTable.LAMBDA),
            parameters.get(ParameterTable.ALPHA),
            parameters.find(ParameterTable.MAX_DELTA_STEP).orElse(0.0),
            parameters.get(ParameterTable.MIN_CHILD_WEIGHT),
            parameters.get(ParameterTable.MIN_CHILD_SAMPLES),
            parameters.get(ParameterTable.GAMMA),
            Regularizer.LEAST_GAIN * gainScale,
            step,
            parameters.get(ParameterTable.ETA),
            dampingRows),
        new CategoryRule(
            parameters.get(ParameterTable.MAX_CAT_TO_ONEHOT),
            parameters.get(ParameterTable.MAX_CAT_THRESHOLD),
            parameters.get(ParameterTable.CAT_SMOOTH),
            parameters.get(ParameterTable.CAT_PENALTY)),
        directions(parameters, columns, names),
        interactions(parameters, names),
        FeatureSampler.of(parameters, names),
        null);
  }

  /** The positions of the features in withheld_features. */
  public static BitSet withheld(Parameters parameters, List<Column> columns) {
    BitSet withheld = new BitSet();
    for (String word : parameters.get(ParameterTable.WITHHELD_FEATURES).words()) {
      withheld.set(
          NamedNumbers.position(
              ParameterTable.WITHHELD_FEATURES,
              word,
              columns.stream().map(Column::name).toList(),
              "feature"));
    }
    return withheld;
  }

  /** These settings, with no splits on some features. */
  public TreeSettings without(BitSet hidden) {
    double[] weights = sampler.weights().clone();
    hidden.stream().forEach(f -> weights[f] = 0);
    return new TreeSettings(
        maxDepth,
        maxLeaves,
        bestFirst,
        randomThresholds,
        regularizer,
        categories,
        directions,
        interactions,
        sampler.with(weights),
        impurityRule);
  }

  /** Whether a feature may be made of these without a breach of the constraints. */
  public boolean allowsFactors(List<Integer> factors) {
    return factors.stream().allMatch(f -> directions[f] == 0 && sampler.weights()[f] > 0)
        && (factors.size() == 1
            || interactions.isEmpty()
            || interactions.stream().anyMatch(set -> factors.stream().allMatch(set::get)));
  }

  /** These settings for further features, each of which takes after its factors. */
  public TreeSettings withMade(List<Feature> made) {
    int first = directions.length;
    double[] weights = Arrays.copyOf(sampler.weights(), first + made.size());
    List<BitSet> sets = interactions.stream().map(set -> (BitSet) set.clone()).toList();
    for (int m = 0; m < made.size(); m++) {
      List<Integer> factors = made.get(m).factors();
      weights[first + m] =
          allowsFactors(factors)
              ? factors.stream().mapToDouble(f -> weights[f]).min().orElseThrow()
                  * (made.get(m).isCategorical() ? PAIR_WEIGHT : 1)
              : 0;
      for (BitSet set : sets) {
        set.set(first + m, factors.stream().allMatch(set::get));
      }
    }
    return new TreeSettings(
        maxDepth,
        maxLeaves,
        bestFirst,
        randomThresholds,
        regularizer,
        categories,
        Arrays.copyOf(directions, weights.length),
        sets,
        sampler.with(weights),
        impurityRule);
  }

  /** These settings under a rule, for training rows of this total weight. */
  public TreeSettings under(ImpurityRule newRule, double weight) {
    return new TreeSettings(
        maxDepth,
        maxLeaves,
        bestFirst,
        randomThresholds,
        new Regularizer(
            0,
            0,
            0,
            newRule.sizes().childShare() * weight,
            1,
            0,
            Regularizer.LEAST_GAIN,
            Step.NEWTON,
            1,
            0),
        categories,
        directions,
        interactions,
        sampler,
        newRule);
  }

  private static int[] directions(Parameters parameters, List<Column> columns, List<String> names) {
    double[] given =
        NamedNumbers.read(parameters, ParameterTable.MONOTONE_CONSTRAINTS, names, "feature", 0);
    for (int f = 0; f < given.length; f++) {
      if (given[f] != 0 && Math.abs(given[f]) != 1) {
        throw new BadInputException(
            "monotone_constraints gives "
                + Names.quote(names.get(f))
                + " the direction "
                + Numbers.text(given[f])
                + "; it must be 1, -1 or 0");
      }
      if (given[f] != 0 && columns.get(f).type().isCategorical()) {
        throw new BadInputException(
            "monotone_constraints names "
                + Names.quote(names.get(f))
                + ", which is categorical and so has no order");
      }
    }
    return Arrays.stream(given).mapToInt(direction -> (int) direction).toArray();
  }

  private static List<BitSet> interactions(Parameters parameters, List<String> names) {
    List<BitSet> sets = new ArrayList<>();
    for (List<ListText.Item> group :
        parameters.get(ParameterTable.INTERACTION_CONSTRAINTS).groups()) {
      BitSet set = new BitSet();
      for (String word : new ListText(List.of(group)).words()) {
        set.set(
            NamedNumbers.position(ParameterTable.INTERACTION_CONSTRAINTS, word, names, "feature"));
      }
      sets.add(set);
    }
    return List.copyOf(sets);
  }

  /** A split's monotone constraint. One of missing against present values has none. */
  int direction(Split split) {
    return split.threshold() == Double.NEGATIVE_INFINITY ? 0 : directions[split.feature()];
  }

  /** The features that a tree may split on. */
  public BitSet featuresOf(TreePlan plan) {
    return sampler.forTree(plan.seed());
  }

  /** The share of the features that each tree draws. */
  public double shareByTree() {
    return sampler.byTree();
  }

  /** Whether trees differ in their features. */
  public boolean drawsByTree() {
    return shareByTree() < 1;
  }

  /** The features that may join those already on a path. */
  BitSet partners(BitSet path) {
    BitSet allowed = (BitSet) path.clone();
    for (BitSet set : interactions) {
      if (path.stream().allMatch(set::get)) {
        allowed.or(set);
      }
    }
    return allowed;
  }
}
