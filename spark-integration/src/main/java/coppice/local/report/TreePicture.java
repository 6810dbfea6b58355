package coppice.local.report;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.serve.exporter.TreeDumps;
import java.util.ArrayList;
import java.util.List;

/** The top levels of a tree, in SVG. */
final class TreePicture {
  private static final int LEVELS = 3;
  private static final double WIDTH = 1100;
  private static final double LEVEL_HEIGHT = 64;
  private static final double BOX_HEIGHT = 28;

  private final Tree tree;
  private final TreeDumps words;
  private final List<Html> marks = new ArrayList<>();

  private TreePicture(Tree tree, Model model) {
    this.tree = tree;
    this.words = new TreeDumps(model);
  }

  static Html of(Model model, int index) {
    Tree tree = model.trees().get(index).of(0);
    TreePicture picture = new TreePicture(tree, model);
    picture.draw(0, 0, WIDTH / 2);
    double height = Math.min(LEVELS, tree.depth()) * LEVEL_HEIGHT + BOX_HEIGHT + 4;
    String output =
        model.outputs() == 1
            ? ""
            : ", for "
                + (!model.schema().labels().isEmpty()
                    ? model.schema().labels().get(tree.output())
                    : model.schema().classes().isEmpty()
                        ? "output " + tree.output()
                        : model.schema().classes().get(tree.output()));
    return Html.card(
        "Tree " + (index + 1) + output,
        "Yes goes left, and missing values follow the dashed line."
            + (tree.depth() > LEVELS ? " A value with … is that of a branch that goes on." : ""),
        Html.tag(
            "svg",
            List.of(
                "class",
                "tree",
                "viewBox",
                "0 0 " + Html.pixel(WIDTH) + " " + Html.pixel(height),
                "role",
                "img",
                "aria-label",
                "tree"),
            Html.join(picture.marks.stream())));
  }

  private void draw(int index, int depth, double x) {
    Node node = tree.nodes().get(index);
    Split split = depth < LEVELS ? node.split() : null;
    double y = 2 + depth * LEVEL_HEIGHT;
    for (int side = 0; split != null && side < 2; side++) {
      double childX = x + (2 * side - 1) * WIDTH / (4 << depth);
      marks.add(
          Html.tag(
              "line",
              List.of(
                  "class",
                  split.defaultLeft() == (side == 0) ? "guide" : "edge",
                  "x1",
                  x,
                  "y1",
                  y + BOX_HEIGHT,
                  "x2",
                  childX,
                  "y2",
                  y + LEVEL_HEIGHT)));
      draw(node.left() + side, depth + 1, childX);
    }
    String text =
        split == null
            ? Html.brief(tree.weight() * node.value()) + (node.isLeaf() ? "" : " …")
            : words.testInBrief(split, 3, Html::brief);
    double width = 20 + 6.4 * Math.min(38, text.length());
    marks.add(
        Html.tag(
            "rect",
            List.of(
                "class",
                split != null ? "node" : node.value() < 0 ? "leaf c1" : "leaf c0",
                "x",
                x - width / 2,
                "y",
                y,
                "width",
                width,
                "height",
                BOX_HEIGHT,
                "rx",
                6)));
    marks.add(
        Html.tag(
            "text",
            List.of("class", "strong", "x", x, "y", y + 18, "text-anchor", "middle"),
            Html.text(text, 38),
            Html.tag("title", Html.text(text, 300))));
  }
}
