package coppice.serve.exporter;

import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Tree;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Other runtimes need at least one tree for each output. */
final class EveryOutput {
  private EveryOutput() {}

  /** These trees of a model, and a leaf of 0 for each output that has none. */
  static List<Tree> trees(Model model, List<Tree> trees) {
    return Stream.concat(
            IntStream.range(0, model.outputs())
                .filter(output -> trees.stream().noneMatch(tree -> tree.serves(output)))
                .mapToObj(output -> new Tree(0, output, 1, List.of(Node.leaf(0, 1)))),
            trees.stream())
        .toList();
  }
}
