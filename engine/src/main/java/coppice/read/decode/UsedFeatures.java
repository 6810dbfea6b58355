package coppice.read.decode;

import coppice.model.LinearLeaf;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Term;
import coppice.model.Tree;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The features that a model reads. A decoded row holds only these, each in its slot, so a wide
 * model costs what it uses.
 */
public final class UsedFeatures {
  /** By slot, ascending. */
  private final int[] features;

  /** By feature; -1 if it is not used. */
  private final int[] slots;

  public UsedFeatures(Model model) {
    BitSet used = new BitSet();
    for (Tree tree : model.trees()) {
      for (Node node : tree.nodes()) {
        if (node.split() != null) {
          used.set(node.split().feature());
        } else if (node.linear() != null) {
          node.linear().features().forEach(used::set);
        }
      }
    }
    for (Term term : model.terms()) {
      IntStream.of(term.number(), term.categorical())
          .filter(feature -> feature >= 0)
          .forEach(used::set);
    }
    if (model.coverage() != null) {
      model.coverage().features().forEach(used::set);
    }
    if (model.members() != null) {
      used.set(model.members().feature());
      model.members().inputs().forEach(used::set);
    }
    for (int feature : used.stream().toArray()) {
      model.schema().features().get(feature).factors().forEach(used::set);
    }
    features = used.stream().toArray();
    slots = new int[model.schema().features().size()];
    Arrays.fill(slots, -1);
    for (int slot = 0; slot < features.length; slot++) {
      slots[features[slot]] = slot;
    }
  }

  public int count() {
    return features.length;
  }

  public int feature(int slot) {
    return features[slot];
  }

  /** The slot of a feature, or -1. */
  public int slot(int feature) {
    return slots[feature];
  }

  /** What a leaf gives for a decoded row, before its tree's weight. */
  public double value(Node leaf, double[] decoded) {
    LinearLeaf linear = leaf.linear();
    if (linear == null) {
      return leaf.value();
    }
    double sum = linear.constant();
    for (int i = 0; i < linear.features().size(); i++) {
      double value = decoded[slots[linear.features().get(i)]];
      if (Double.isNaN(value)) {
        return leaf.value();
      }
      sum += linear.coefficients().get(i) * value;
    }
    return sum;
  }
}
