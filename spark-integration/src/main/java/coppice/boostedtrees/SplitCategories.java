package coppice.boostedtrees;

import coppice.fit.dataset.Input;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.RowDecoder;
import coppice.table.Row;
import coppice.table.RowReader;
import coppice.table.RowSource;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the categories that training rows bring to each categorical split, which the files list on
 * both sides.
 */
record SplitCategories(Shared<Model> model)
    implements Task<RowSource, HashMap<List<Integer>, BitSet>> {
  /** By tree and node. */
  static Map<List<Integer>, BitSet> of(Input input, Model model) {
    if (model.trees().stream()
        .flatMap(tree -> tree.nodes().stream())
        .map(Node::split)
        .noneMatch(split -> split != null && split.isCategorical())) {
      return Map.of();
    }
    try (Shared<Model> shared = input.sources().share(model)) {
      return input.sources().run(new SplitCategories(shared));
    }
  }

  @Override
  public String name() {
    return "categories at the splits";
  }

  @Override
  public HashMap<List<Integer>, BitSet> run(RowSource source, TaskEnvironment environment) {
    List<Tree> trees = model.get().trees();
    List<Feature> features = model.get().schema().features();
    RowDecoder decoder = new RowDecoder(features, Double.NaN, Dialect.COPPICE);
    HashMap<List<Integer>, BitSet> arrived = new HashMap<>();
    Row row = new Row(features.size());
    try (RowReader reader = source.open()) {
      for (; reader.next(row); row.clear()) {
        double[] decoded =
            IntStream.range(0, row.size())
                .mapToDouble(entry -> decoder.entry(row, entry))
                .toArray();
        for (int t = 0; t < trees.size(); t++) {
          List<Node> nodes = trees.get(t).nodes();
          int at = 0;
          for (Split split = nodes.get(0).split(); split != null; split = nodes.get(at).split()) {
            double value = decoded[split.feature()];
            if (split.isCategorical() && !Double.isNaN(value)) {
              arrived.computeIfAbsent(List.of(t, at), key -> new BitSet()).set((int) value);
            }
            at = nodes.get(at).left() + (split.goesLeft(value) ? 0 : 1);
          }
        }
      }
    }
    return arrived;
  }

  @Override
  public HashMap<List<Integer>, BitSet> merge(
      HashMap<List<Integer>, BitSet> a, HashMap<List<Integer>, BitSet> b) {
    b.forEach((node, categories) -> a.computeIfAbsent(node, key -> new BitSet()).or(categories));
    return a;
  }

  @Override
  public long resultBytes() {
    return 200L * model.get().trees().stream().mapToLong(tree -> tree.nodes().size()).sum();
  }
}
