package coppice.spark.stage;

import coppice.error.BadInputException;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reads the trees that MLlib's GBT models save. Fields go by position, since Spark versions name
 * them differently.
 */
final class MllibFolder {
  /** A saved node. {@code test} has the threshold, or the categories that go left. */
  private record Stored(
      double prediction,
      double impurity,
      double weight,
      long rows,
      double gain,
      int left,
      int right,
      int feature,
      List<Double> test,
      int categories) {
    static Stored of(Row node) {
      int last = node.size() - 1;
      Row split = node.getStruct(last);
      double weight = node.<Double>getList(3).get(0);
      // Before Spark 3.0 there is no count of rows, and no weights either.
      return new Stored(
          node.getDouble(1),
          node.getDouble(2),
          weight,
          last == 8 ? node.getLong(4) : (long) weight,
          node.getDouble(last - 3),
          node.getInt(last - 2),
          node.getInt(last - 1),
          split.getInt(0),
          split.getList(1),
          split.getInt(2));
    }

    /** MLlib sends NaN and unknown categories to the side with more categories, or else right. */
    Split split() {
      return categories < 0
          ? Split.below(feature, Math.nextUp(test.get(0)), false)
          : Split.among(
              feature,
              test.stream().mapToInt(Double::intValue).toArray(),
              test.size() > categories / 2);
    }
  }

  private MllibFolder() {}

  static Model read(SparkSession spark, String path, int numFeatures, boolean classifies) {
    Map<Integer, Map<Integer, Stored>> stored = new TreeMap<>();
    List<Feature> features =
        new ArrayList<>(
            IntStream.range(0, numFeatures).mapToObj(f -> Feature.number("f" + f)).toList());
    for (Row row : spark.read().parquet(path + "/data").collectAsList()) {
      Stored node = Stored.of(row.getStruct(1));
      stored
          .computeIfAbsent(row.getInt(0), tree -> new HashMap<>())
          .put(row.getStruct(1).getInt(0), node);
      if (node.categories > 0
          && node.feature >= 0
          && node.feature < numFeatures
          && !features.get(node.feature).isCategorical()) {
        features.set(
            node.feature,
            new Feature(
                "f" + node.feature,
                FeatureType.CODE,
                IntStream.range(0, node.categories).mapToObj(Integer::toString).toList()));
      }
    }
    List<Tree> trees =
        spark.read().parquet(path + "/treesMetadata").collectAsList().stream()
            .sorted(Comparator.comparingInt(row -> row.getInt(0)))
            .map(
                row ->
                    new Tree(
                        row.getInt(0),
                        0,
                        (classifies ? 2 : 1) * row.getDouble(2),
                        nodes(stored.getOrDefault(row.getInt(0), Map.of()), path)))
            .toList();
    Loss loss = classifies ? Losses.TWO_CLASSES : Losses.REGRESSION;
    return new Model(
        new Schema(
            features,
            false,
            Double.NaN,
            Dialect.COPPICE,
            "label",
            classifies ? List.of("0", "1") : List.of(),
            null,
            null,
            List.of()),
        loss.name(),
        loss.link(),
        List.of(0.0),
        trees,
        new TrainingSummary(Map.of(), 0, 0, List.of()));
  }

  private static List<Node> nodes(Map<Integer, Stored> byId, String path) {
    List<Integer> order = new ArrayList<>(List.of(0));
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      Stored node = byId.remove(order.get(i));
      if (node == null) {
        throw new BadInputException(
            path + " is a damaged MLlib model: a tree lacks the node " + order.get(i));
      }
      NodeStatistics statistics = new NodeStatistics(node.rows, node.impurity);
      nodes.add(
          node.left < 0
              ? new Node(null, -1, node.prediction, 0, node.weight, null, statistics)
              : new Node(
                  node.split(),
                  order.size(),
                  node.prediction,
                  node.gain * node.weight,
                  node.weight,
                  null,
                  statistics));
      order.addAll(node.left < 0 ? List.of() : List.of(node.left, node.right));
    }
    return nodes;
  }
}
