package coppice.serve.exporter;

import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Node;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One tree as PMML's nodes. A branch's first child has the test, and the second takes the rest. The
 * second is always that of the missing values, since PMML4S gives them to it whatever defaultChild
 * says.
 */
final class PmmlTreeWriter {
  /** What evaluators read alike in an array, where quoting is only loosely specified. */
  private static final Pattern PLAIN =
      Pattern.compile("[^\\s\\\\\"]([^\\p{Cc}\\\\\"]*[^\\s\\\\\"])?");

  private final Tree tree;
  private final Schema schema;
  private final XmlWriter xml;

  PmmlTreeWriter(Tree tree, Schema schema, XmlWriter xml) {
    this.tree = tree;
    this.schema = schema;
    this.xml = xml;
  }

  void write() throws IOException {
    int open = 0;
    Split above = null;
    for (Walk walk = new Walk(tree, split -> !split.defaultLeft()); walk.next(); open++) {
      for (; open > walk.depth(); open--) {
        xml.close("Node");
      }
      // A first child comes straight after its parent, and a second one after a leaf.
      open(walk.index(), above);
      above = tree.nodes().get(walk.index()).split();
    }
    for (; open > 0; open--) {
      xml.close("Node");
    }
  }

  /** {@code test} is the split of which this is the first child, or null for the rest. */
  private void open(int index, @Nullable Split test) throws IOException {
    Node node = tree.nodes().get(index);
    Split split = node.split();
    if (split == null) {
      xml.open(
          "Node",
          "id",
          Integer.toString(index),
          "score",
          PmmlWriter.number(tree.weight() * node.value()));
    } else {
      xml.open(
          "Node",
          "id",
          Integer.toString(index),
          "defaultChild",
          Integer.toString(split.defaultLeft() ? node.left() : node.right()));
    }
    predicate(test);
  }

  private void predicate(@Nullable Split split) throws IOException {
    if (split == null) {
      xml.empty("True");
      return;
    }
    Feature feature = schema.features().get(split.feature());
    if (!split.isCategorical()) {
      threshold(feature, split.threshold(), !split.defaultLeft());
      return;
    }
    boolean left = Sides.listLeft(split, feature);
    List<String> values = Sides.names(split, feature, left);
    boolean listed = left != split.defaultLeft();
    if (values.isEmpty()) {
      constant(feature, !listed);
    } else if (values.stream().allMatch(value -> PLAIN.matcher(value).matches())) {
      boolean isText = feature.type() == FeatureType.TEXT;
      xml.open(
          "SimpleSetPredicate",
          "field",
          feature.name(),
          "booleanOperator",
          listed ? "isIn" : "isNotIn");
      xml.text(
          "Array",
          values.stream()
              .map(value -> value.contains(" ") ? '"' + value + '"' : value)
              .collect(Collectors.joining(" ")),
          "type",
          isText ? "string" : "real");
      xml.close("SimpleSetPredicate");
    } else {
      xml.open("CompoundPredicate", "booleanOperator", listed ? "or" : "and");
      // A compound needs two parts.
      for (String value : values.size() == 1 ? Collections.nCopies(2, values.get(0)) : values) {
        simple(feature, listed ? "equal" : "notEqual", value);
      }
      xml.close("CompoundPredicate");
    }
  }

  /** PMML4S cannot read an infinity, so none is written. */
  private void threshold(Feature feature, double threshold, boolean below) throws IOException {
    if (threshold == Double.NEGATIVE_INFINITY) {
      constant(feature, !below);
    } else if (threshold == Double.POSITIVE_INFINITY) {
      simple(feature, below ? "lessOrEqual" : "greaterThan", PmmlWriter.number(Double.MAX_VALUE));
    } else {
      simple(feature, below ? "lessThan" : "greaterOrEqual", PmmlWriter.number(threshold));
    }
  }

  /** A test that every value passes, or none, and that leaves a missing one undecided. */
  private void constant(Feature feature, boolean passes) throws IOException {
    xml.open("CompoundPredicate", "booleanOperator", passes ? "or" : "and");
    simple(feature, "equal", "0");
    simple(feature, "notEqual", "0");
    xml.close("CompoundPredicate");
  }

  private void simple(Feature feature, String operator, String value) throws IOException {
    xml.empty("SimplePredicate", "field", feature.name(), "operator", operator, "value", value);
  }
}
