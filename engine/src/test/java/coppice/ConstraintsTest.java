package coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Tree;
import coppice.score.Scorer;
import coppice.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConstraintsTest {
  private static final List<Synthetic.Sample> ROWS = Synthetic.rows(3000, "reg:squarederror", 1);

  private static Model train(String parameters) {
    return Coppice.train(Synthetic.table(ROWS), Synthetic.options("num_round=25 " + parameters));
  }

  /**
   * The steps against the direction along a grid of one feature, with the others from real rows or
   * missing.
   */
  private static int violations(Model model, int feature, int direction) {
    Scorer scorer = Coppice.scorer(model);
    int violations = 0;
    for (int i = 0; i < 150; i++) {
      double[] row = ROWS.get(i).numbers().clone();
      row[4] = i % 7;
      row[i % 9] = Double.NaN;
      double before = Double.NEGATIVE_INFINITY;
      for (int step = -300; step <= 300; step++) {
        row[feature] = step / 100.0;
        double score = direction * scorer.score(row);
        violations += score < before ? 1 : 0;
        before = score;
      }
    }
    return violations;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "grow_policy=lossguide max_leaves=30 max_depth=0",
        "booster=dart rate_drop=0.2 subsample=0.6",
        "alpha=2 max_delta_step=0.4"
      })
  void monotoneConstraintsHoldOnAGrid(String more) {
    Model model = train("monotone_constraints=x:1,1:-1 " + more);
    assertThat(violations(model, 0, 1) + violations(model, 1, -1)).isZero();
    assertThat(model.importances(Importance.WEIGHT).get("gappy")).isPositive();
    assertThat(violations(train(more), 1, -1)).isPositive();
  }

  private static void collectPaths(
      Tree tree, int index, Set<Integer> above, Set<Set<Integer>> paths) {
    Node node = tree.nodes().get(index);
    if (node.isLeaf()) {
      paths.add(above);
      return;
    }
    Set<Integer> path = new HashSet<>(above);
    path.add(node.split().feature());
    collectPaths(tree, node.left(), path, paths);
    collectPaths(tree, node.right(), path, paths);
  }

  private static Set<Set<Integer>> paths(List<Tree> trees) {
    Set<Set<Integer>> paths = new HashSet<>();
    trees.forEach(tree -> collectPaths(tree, 0, Set.of(), paths));
    return paths;
  }

  @Test
  void interactionConstraintsHoldOnEveryPath() {
    Model model =
        Coppice.train(
            Synthetic.table(ROWS),
            Map.of(
                "num_round",
                40,
                "interaction_constraints",
                List.of(List.of("x", "count"), List.of(0, "colour", 1))));
    assertThat(paths(model.trees()))
        .contains(Set.of(0, 2), Set.of(0, 1, 4))
        .allMatch(
            path ->
                path.size() <= 1
                    || Set.of(0, 2).containsAll(path)
                    || Set.of(0, 1, 4).containsAll(path));
  }

  @Test
  void aTreeUsesOnlyItsShareOfTheFeaturesDrawnByWeight() {
    Model model =
        train("num_round=100 eta=0.01 colsample_bytree=0.1 feature_weights=count:1000,x:0");
    List<Set<Integer>> used =
        model.trees().stream()
            .map(
                tree ->
                    paths(List.of(tree)).stream().flatMap(Set::stream).collect(Collectors.toSet()))
            .toList();
    assertThat(used)
        .allMatch(
            features -> features.size() <= 2 && features.contains(2) && !features.contains(0));
    assertThat(new HashSet<>(used)).hasSizeGreaterThan(10);
  }

  @Test
  void aLevelOrANodeDrawsItsOwnFeatures() {
    assertThat(train("colsample_bylevel=0.01 max_depth=3").trees())
        .allMatch(
            tree ->
                tree.nodes().stream()
                        .filter(node -> !node.isLeaf())
                        .map(node -> node.split().feature())
                        .distinct()
                        .count()
                    <= 3);
    assertThat(train("colsample_bynode=0.01 max_depth=3").trees())
        .anyMatch(
            tree ->
                tree.nodes().stream()
                        .filter(node -> !node.isLeaf())
                        .map(node -> node.split().feature())
                        .distinct()
                        .count()
                    > 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"depthwise", "lossguide"})
  void maxLeavesIsMetExactly(String policy) {
    assertThat(train("max_depth=0 max_leaves=13 grow_policy=" + policy).trees())
        .allMatch(tree -> tree.nodes().size() == 25)
        .anyMatch(tree -> policy.equals("lossguide") ? tree.depth() > 5 : tree.depth() == 4);
  }

  @ParameterizedTest
  @CsvSource({
    "max_bin=17, 15, 15",
    "tree_method=approx sketch_eps=0.1, 9, 9",
    "max_bin=1000, 300, 998",
    "tree_method=exact, 1000, 3000"
  })
  void theMethodBoundsTheThresholds(String parameters, int least, int most) {
    double[][] rows =
        ROWS.stream().map(row -> new double[] {row.numbers()[0]}).toArray(double[][]::new);
    Model model =
        Coppice.train(
            Table.of(rows, ROWS.stream().mapToDouble(Synthetic.Sample::label).toArray()),
            Synthetic.options("num_round=20 eta=1 max_depth=14 " + parameters));
    assertThat(
            model.trees().stream()
                .flatMap(tree -> tree.nodes().stream())
                .filter(node -> !node.isLeaf())
                .map(node -> node.split().threshold())
                .distinct())
        .hasSizeBetween(least, most);
  }

  @Test
  void importancesSummariseTheSplits() {
    Model model = train("");
    List<Node> splits =
        model.trees().stream()
            .flatMap(tree -> tree.nodes().stream())
            .filter(node -> !node.isLeaf() && node.split().feature() == 0)
            .toList();
    assertThat(model.importances(Importance.WEIGHT).get("x")).isEqualTo(splits.size());
    assertThat(model.importances(Importance.TOTAL_GAIN).get("x"))
        .isCloseTo(splits.stream().mapToDouble(Node::gain).sum(), withinPercentage(1e-9));
    assertThat(model.importances(Importance.COVER).get("x"))
        .isCloseTo(
            splits.stream().mapToDouble(Node::cover).average().orElseThrow(),
            withinPercentage(1e-9));
  }
}
