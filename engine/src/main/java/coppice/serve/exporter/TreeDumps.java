package coppice.serve.exporter;

import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.LinearLeaf;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.read.value.Times;
import coppice.serve.format.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model's trees for people, with the names of features and categories. "Yes" is the left child,
 * and a leaf's value has its tree's weight in it. The streams stay the caller's to close.
 */
public final class TreeDumps {
  /** A picture cannot show more categories than this in a node. */
  private static final int MOST_DRAWN = 12;

  private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{N}_.+-]+");

  private final Model model;

  public TreeDumps(Model model) {
    this.model = model;
  }

  /** A line for each node, indented by its depth. */
  public void text(OutputStream stream) throws IOException {
    Writer out = writer(stream);
    for (int t = 0; t < model.trees().size(); t++) {
      out.write(title(t) + "\n");
      Tree tree = model.trees().get(t);
      for (Walk walk = new Walk(tree); walk.next(); ) {
        out.write(
            "  ".repeat(walk.depth() + 1)
                + walk.index()
                + ": "
                + line(tree, tree.nodes().get(walk.index()))
                + "\n");
      }
    }
    out.flush();
  }

  private String line(Tree tree, Node node) {
    Split split = node.split();
    return (split == null
            ? "leaf " + leaf(tree, node) + " "
            : test(split, Integer.MAX_VALUE, Numbers::text)
                + "  yes="
                + node.left()
                + " no="
                + node.right()
                + " missing="
                + (split.defaultLeft() ? node.left() : node.right())
                + " gain="
                + brief(node.gain()))
        + " cover="
        + brief(node.cover());
  }

  /** One graph for Graphviz, with a cluster for each tree. */
  public void dot(OutputStream stream) throws IOException {
    Writer out = writer(stream);
    out.write("digraph trees {\n  node [shape=box];\n");
    for (int t = 0; t < model.trees().size(); t++) {
      Tree tree = model.trees().get(t);
      String prefix = "t" + t + "_";
      out.write("  subgraph cluster_" + t + " {\n    label=" + dotText(title(t)) + ";\n");
      for (int n = 0; n < tree.nodes().size(); n++) {
        Node node = tree.nodes().get(n);
        Split split = node.split();
        out.write(
            "    "
                + prefix
                + n
                + " [label="
                + (split == null
                    ? dotText(leaf(tree, node)) + ", shape=ellipse"
                    : dotText(test(split, MOST_DRAWN, Numbers::text)))
                + "];\n");
        for (int side = 0; split != null && side < 2; side++) {
          String label =
              (side == 0 ? "yes" : "no") + (split.defaultLeft() == (side == 0) ? ", missing" : "");
          out.write(
              "    "
                  + prefix
                  + n
                  + " -> "
                  + prefix
                  + (node.left() + side)
                  + " [label="
                  + dotText(label)
                  + "];\n");
        }
      }
      out.write("  }\n");
    }
    out.write("}\n");
    out.flush();
  }

  /** Graphviz reads backslashes and HTML's entities inside quotes. */
  private static String dotText(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + '"';
  }

  /** An array of trees, each with a flat array of nodes. */
  public void json(OutputStream stream) throws IOException {
    try (JsonWriter json = new JsonWriter(stream)) {
      json.array(
          model.trees(),
          tree ->
              json.object(
                  () -> {
                    json.name("round").integer(tree.round());
                    json.name("output").integer(tree.output());
                    json.name("nodes")
                        .array(
                            IntStream.range(0, tree.nodes().size()).boxed().toList(),
                            n -> json.object(() -> json(tree, n, json)));
                  }));
    }
  }

  private void json(Tree tree, int index, JsonWriter json) throws IOException {
    Node node = tree.nodes().get(index);
    Split split = node.split();
    LinearLeaf linear = node.linear();
    json.name("id").integer(index);
    if (node.vector() != null) {
      json.name("leaf").array(node.vector().toList(), value -> json.number(tree.weight() * value));
    } else if (split == null) {
      json.name("leaf").number(tree.weight() * node.value());
    } else {
      Feature feature = feature(split.feature());
      json.name("feature").text(feature.name());
      if (split.isCategorical()) {
        boolean left = Sides.listLeft(split, feature);
        json.name(left ? "in" : "not_in").array(Sides.names(split, feature, left), json::text);
      } else {
        json.name("less_than").number(split.threshold());
      }
      json.name("yes").integer(node.left());
      json.name("no").integer(node.right());
      json.name("missing").integer(split.defaultLeft() ? node.left() : node.right());
      json.name("gain").number(node.gain());
    }
    if (linear != null) {
      json.name("constant").number(tree.weight() * linear.constant());
      json.name("coefficients")
          .object(
              () -> {
                for (int i = 0; i < linear.features().size(); i++) {
                  json.name(feature(linear.features().get(i)).name())
                      .number(tree.weight() * linear.coefficients().get(i));
                }
              });
    }
    json.name("cover").number(node.cover());
  }

  private String title(int t) {
    Tree tree = model.trees().get(t);
    List<String> classes = model.schema().classes();
    List<String> labels = model.schema().labels();
    String output =
        model.outputs() == 1 || tree.isVector()
            ? ""
            : !labels.isEmpty()
                ? ", label " + word(labels.get(tree.output()))
                : classes.isEmpty()
                    ? ", output " + tree.output()
                    : ", class " + word(classes.get(tree.output()));
    return "tree " + t + " (round " + (tree.round() + 1) + output + ")";
  }

  /** As {@link #test}, but a split that parts only the missing values from the others says so. */
  public String testInBrief(Split split, int mostListed, DoubleFunction<String> number) {
    return !split.isCategorical()
            && split.defaultLeft()
            && split.threshold() == Double.NEGATIVE_INFINITY
        ? word(feature(split.feature()).name()) + " is missing"
        : test(split, mostListed, number);
  }

  /** A split in words. */
  public String test(Split split, int mostListed, DoubleFunction<String> number) {
    Feature feature = feature(split.feature());
    if (!split.isCategorical()) {
      return word(feature.name())
          + " < "
          + (feature.type() == FeatureType.TIME
              ? Times.text(split.threshold())
              : number.apply(split.threshold()));
    }
    boolean left = Sides.listLeft(split, feature);
    List<String> names = Sides.names(split, feature, left);
    return word(feature.name())
        + (left ? " in {" : " not in {")
        + names.stream().limit(mostListed).map(TreeDumps::word).collect(Collectors.joining(", "))
        + (names.size() > mostListed ? " and " + (names.size() - mostListed) + " more}" : "}");
  }

  private String leaf(Tree tree, Node node) {
    if (node.vector() != null) {
      return node.vector().toList().stream()
          .map(own -> brief(tree.weight() * own))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    String value = brief(tree.weight() * node.value());
    LinearLeaf linear = node.linear();
    if (linear == null) {
      return value;
    }
    StringBuilder sum = new StringBuilder(brief(tree.weight() * linear.constant()));
    for (int i = 0; i < linear.features().size(); i++) {
      sum.append(" + ")
          .append(brief(tree.weight() * linear.coefficients().get(i)))
          .append(" * ")
          .append(word(feature(linear.features().get(i)).name()));
    }
    return linear.features().isEmpty()
        ? sum.toString()
        : sum + ", or " + value + " if one is missing";
  }

  private Feature feature(int position) {
    return model.schema().features().get(position);
  }

  /** A name, quoted and escaped as in JSON unless it is a plain word. */
  private static String word(String name) {
    if (BARE.matcher(name).matches()) {
      return name;
    }
    StringBuilder quoted = new StringBuilder("\"");
    name.chars()
        .forEach(
            c ->
                quoted.append(
                    switch (c) {
                      case '"', '\\' -> "\\" + (char) c;
                      case '\n' -> "\\n";
                      default ->
                          Character.isISOControl(c)
                              ? String.format(Locale.ROOT, "\\u%04X", c)
                              : String.valueOf((char) c);
                    }));
    return quoted.append('"').toString();
  }

  /** Seven digits. */
  private static String brief(double value) {
    return Double.isFinite(value)
        ? Numbers.text(new BigDecimal(value).round(MathContext.DECIMAL32).doubleValue())
        : Numbers.text(value);
  }

  private static Writer writer(OutputStream stream) {
    return new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
  }
}
