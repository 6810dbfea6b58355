package coppice.spark.stage;

import coppice.base.math.ExactSum;
import coppice.error.BadInputException;
import coppice.local.TableRoles;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Notations;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.FrameRoles;
import coppice.spark.rdd.Broadcasts;
import coppice.table.Row;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.regression.DecisionTreeRegressionModel;
import org.apache.spark.ml.tree.CategoricalSplit;
import org.apache.spark.ml.tree.ContinuousSplit;
import org.apache.spark.ml.tree.InternalNode;
import org.apache.spark.ml.tree.LeafNode;
import org.apache.spark.mllib.tree.impurity.VarianceCalculator;
import org.apache.spark.sql.Dataset;

/** A model's trees as MLlib shows and measures them. */
public final class GbtTrees {
  private final Scoring scoring;
  private final Model model;

  public GbtTrees(Scoring scoring) {
    this.scoring = scoring;
    this.model = scoring.data().model();
  }

  /** By node, a leaf's place among the leaves from the left. */
  static int[] leafRanks(Tree tree) {
    int[] ranks = new int[tree.nodes().size()];
    Deque<Integer> ahead = new ArrayDeque<>(List.of(0));
    for (int leaves = 0; !ahead.isEmpty(); ) {
      int index = ahead.pop();
      Node node = tree.nodes().get(index);
      if (node.isLeaf()) {
        ranks[index] = leaves++;
      } else {
        ahead.push(node.right());
        ahead.push(node.left());
      }
    }
    return ranks;
  }

  public double[] weights() {
    return model.trees().stream()
        .mapToDouble(tree -> tree.weight() * scoring.compiled().kind.rawScale())
        .toArray();
  }

  public int totalNumNodes() {
    return model.trees().stream().mapToInt(tree -> tree.nodes().size()).sum();
  }

  public DecisionTreeRegressionModel[] trees(String uid) {
    return model.trees().stream()
        .map(
            tree ->
                new DecisionTreeRegressionModel(
                    uid + "_" + tree.round(), node(tree, 0), scoring.numFeatures()))
        .toArray(DecisionTreeRegressionModel[]::new);
  }

  private org.apache.spark.ml.tree.Node node(Tree tree, int index) {
    Node node = tree.nodes().get(index);
    NodeStatistics statistics =
        Objects.requireNonNullElse(node.statistics(), new NodeStatistics(0, 0));
    double[] moments = {
      node.cover(),
      node.cover() * node.value(),
      node.cover() * (statistics.impurity() + node.value() * node.value())
    };
    var calculator = new VarianceCalculator(moments, statistics.rows());
    Split split = node.split();
    return split == null
        ? new LeafNode(node.value(), statistics.impurity(), calculator)
        : new InternalNode(
            node.value(),
            statistics.impurity(),
            node.gain() / node.cover(),
            node(tree, node.left()),
            node(tree, node.right()),
            split(split),
            calculator);
  }

  private org.apache.spark.ml.tree.Split split(Split split) {
    if (!split.isCategorical()) {
      return new ContinuousSplit(split.feature(), Math.nextDown(split.threshold()));
    }
    double[] codes =
        model.schema().features().get(split.feature()).categories().stream()
            .mapToDouble(Numbers::parse)
            .toArray();
    double[] left =
        IntStream.range(0, codes.length)
            .filter(split::goesLeft)
            .mapToDouble(c -> codes[c])
            .sorted()
            .toArray();
    // MLlib sends a category that it does not know to the side that has more.
    int count =
        Math.max(
            (int) Arrays.stream(codes).max().orElse(0) + 1,
            split.defaultLeft() ? 0 : 2 * left.length);
    return new CategoricalSplit(split.feature(), left, count);
  }

  /** The trees in MLlib's words, under a title. */
  public String describe(String title) {
    StringBuilder text = new StringBuilder(title).append('\n');
    double[] weights = weights();
    for (int t = 0; t < weights.length; t++) {
      text.append("  Tree ")
          .append(t)
          .append(" (weight ")
          .append(weights[t])
          .append("):\n")
          .append(node(model.trees().get(t), 0).subtreeToString(4));
    }
    return text.toString();
  }

  /** The weighted mean loss after each tree. */
  public double[] evaluateEachIteration(Dataset<?> frame, Settings settings, String lossType) {
    TableRoles roles = settings.roles().withValidation(null);
    FrameRoles unused = new FrameRoles(frame.schema(), roles);
    InputColumns inputs = scoring.inputs(frame.schema());
    Broadcasts.Handle<CompiledModel> handle =
        scoring.broadcast(frame.sparkSession().sparkContext());
    GbtLoss loss = GbtLoss.named(lossType);
    ExactSum[] sums =
        frame
            .select(
                inputs.struct(frame.schema()),
                FrameColumn.named(roles.label()).cast("double"),
                roles
                    .weight()
                    .map(FrameColumn::named)
                    .orElse(org.apache.spark.sql.functions.lit(1))
                    .cast("double"))
            .javaRDD()
            .mapPartitions(
                rows -> List.<ExactSum[]>of(sums(rows, handle.get(), inputs, loss)).iterator())
            .fold(
                zeros(model.trees().size()),
                (a, b) -> {
                  IntStream.range(0, a.length).forEach(t -> a[t].add(b[t]));
                  return a;
                });
    return IntStream.range(1, sums.length)
        .mapToDouble(t -> sums[t].value() / sums[0].value())
        .toArray();
  }

  private static ExactSum[] zeros(int trees) {
    return Stream.generate(ExactSum::new).limit(trees + 1L).toArray(ExactSum[]::new);
  }

  /** The weight, and then the loss after each tree. */
  private static ExactSum[] sums(
      Iterator<org.apache.spark.sql.Row> rows,
      CompiledModel compiled,
      InputColumns inputs,
      GbtLoss loss) {
    List<Tree> trees = compiled.model.trees();
    ExactSum[] sums = zeros(trees.size());
    Row row = new Row(compiled.inputs().size());
    int[] leaves = new int[trees.size()];
    for (; rows.hasNext(); row.clear()) {
      org.apache.spark.sql.Row source = rows.next();
      if (source.isNullAt(1) || source.isNullAt(2)) {
        throw new BadInputException("a row has no " + (source.isNullAt(1) ? "label" : "weight"));
      }
      inputs.fill(source.getStruct(0), compiled.inputs(), Notations.PLAIN, row);
      compiled.scorer().leaves(row, leaves);
      sums[0].add(source.getDouble(2));
      double margin = 0;
      for (int t = 0; t < leaves.length; t++) {
        margin += trees.get(t).weight() * trees.get(t).nodes().get(leaves[t]).value();
        sums[t + 1].add(source.getDouble(2) * loss.atMargin(source.getDouble(1), margin));
      }
    }
    return sums;
  }
}
