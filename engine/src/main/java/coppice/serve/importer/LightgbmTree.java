package coppice.serve.importer;

import coppice.error.BadInputException;
import coppice.model.LinearLeaf;
import coppice.model.Node;
import coppice.model.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One tree of a LightGBM model. Its branches are the nodes from 0, and its leaves follow them. */
final class LightgbmTree {
  /** What a numeric split takes for missing. Unless that is NaN, it reads NaN as 0. */
  enum Missing {
    NONE,
    ZERO,
    NAN
  }

  /**
   * A split as LightGBM has it.
   *
   * @param codes those that go left, ascending; null if numbers up to the threshold do
   */
  record Rule(
      int feature, double threshold, int @Nullable [] codes, Missing missing, boolean defaultLeft) {
    boolean goesLeft(double value) {
      if (codes != null) {
        return !Double.isNaN(value) && Arrays.binarySearch(codes, (int) value) >= 0;
      }
      double read = Double.isNaN(value) && missing != Missing.NAN ? 0 : value;
      return Double.isNaN(read) || (missing == Missing.ZERO && read == 0)
          ? defaultLeft
          : read <= threshold;
    }
  }

  private final LightgbmText.Section text;
  private final int branches;
  private final double[] values;
  private final List<Rule> rules = new ArrayList<>();

  LightgbmTree(LightgbmText.Section text) {
    this.text = text;
    values = text.numbers("leaf_value", Math.max(1, text.count("num_leaves")));
    branches = values.length - 1;
    int[] features = text.integers("split_feature", branches);
    double[] thresholds = text.numbers("threshold", branches);
    int[] types = text.integers("decision_type", branches);
    List<int[]> sets = sets();
    for (int id = 0; id < branches; id++) {
      // Bit 0 marks a categorical split, bit 1 the default side, and the next two what is missing.
      boolean categorical = (types[id] & 1) != 0;
      int missing = types[id] >> 2 & 3;
      if (missing == 3 || (categorical && !(thresholds[id] >= 0 && thresholds[id] < sets.size()))) {
        throw new BadInputException("node " + id + " has an impossible decision_type or threshold");
      }
      rules.add(
          new Rule(
              features[id],
              thresholds[id],
              categorical ? sets.get((int) thresholds[id]) : null,
              Missing.values()[missing],
              (types[id] & 2) != 0));
    }
  }

  /** The sets of codes, which are stored as runs of 32-bit words. */
  private List<int[]> sets() {
    int count = text.has("num_cat") ? text.count("num_cat") : 0;
    if (count == 0) {
      return List.of();
    }
    int[] bounds = text.integers("cat_boundaries", count + 1);
    double[] words = text.numbers("cat_threshold", bounds[count]);
    List<int[]> sets = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      if (bounds[s] < 0 || bounds[s] > bounds[s + 1] || bounds[s + 1] > words.length) {
        throw new BadInputException("cat_boundaries do not ascend");
      }
      IntStream.Builder codes = IntStream.builder();
      for (int w = bounds[s]; w < bounds[s + 1]; w++) {
        for (int bits = (int) (long) words[w]; bits != 0; bits &= bits - 1) {
          codes.add(32 * (w - bounds[s]) + Integer.numberOfTrailingZeros(bits));
        }
      }
      sets.add(codes.build().toArray());
    }
    return sets;
  }

  List<Rule> rules() {
    return rules;
  }

  List<Node> nodes(LightgbmFeatures schema) {
    double[] gains = text.numbersOrZeros("split_gain", branches);
    double[] branchRows = text.numbersOrZeros("internal_count", branches);
    double[] leafRows = text.numbersOrZeros("leaf_count", values.length);
    List<LinearLeaf> linear =
        text.has("is_linear") && text.count("is_linear") > 0 ? linearLeaves() : List.of();
    return new LinkedTree(children("left_child"), children("right_child"))
        .arrange(
            new LinkedTree.Nodes() {
              @Override
              public Node leaf(int id) {
                int leaf = id - branches;
                return new Node(
                    null,
                    -1,
                    values[leaf],
                    0,
                    leafRows[leaf],
                    linear.isEmpty() ? null : linear.get(leaf),
                    null);
              }

              @Override
              public Split split(int id) {
                return schema.split(rules.get(id));
              }

              @Override
              public double gain(int id) {
                return gains[id];
              }

              @Override
              public double cover(int id) {
                return branchRows[id];
              }
            });
  }

  /** In the file a leaf is the complement of its number. */
  private int[] children(String key) {
    int[] given = text.integers(key, branches);
    int[] ids = new int[branches + values.length];
    Arrays.fill(ids, -1);
    for (int id = 0; id < branches; id++) {
      boolean inRange = given[id] < branches && ~given[id] < values.length;
      ids[id] = !inRange ? ids.length : given[id] >= 0 ? given[id] : branches + ~given[id];
    }
    return ids;
  }

  private List<LinearLeaf> linearLeaves() {
    double[] constants = text.numbers("leaf_const", values.length);
    int[] sizes = text.integers("num_features", values.length);
    long total = Arrays.stream(sizes).asLongStream().sum();
    if (total > Integer.MAX_VALUE || Arrays.stream(sizes).anyMatch(size -> size < 0)) {
      throw new BadInputException("num_features has an impossible value");
    }
    int[] features = text.integers("leaf_features", (int) total);
    double[] coefficients = text.numbers("leaf_coeff", (int) total);
    List<LinearLeaf> leaves = new ArrayList<>();
    for (int leaf = 0, at = 0; leaf < values.length; at += sizes[leaf++]) {
      leaves.add(
          new LinearLeaf(
              constants[leaf],
              Arrays.stream(features, at, at + sizes[leaf]).boxed().toList(),
              Arrays.stream(coefficients, at, at + sizes[leaf]).boxed().toList()));
    }
    return leaves;
  }
}
