package coppice.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import coppice.Coppice;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import coppice.table.Row;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class ScorerTest {
  private static final List<Sample> ROWS = Synthetic.rows(3000, "binary:logistic", 1);
  private static final Model MODEL =
      Coppice.train(Synthetic.table(ROWS), Synthetic.options("num_round=20 cat_penalty=0.1"));
  private static final Scorer SCORER = Coppice.scorer(MODEL);

  /** The row in floats' precision, with its colour as a position. */
  public static double[] dense(Model model, Sample sample) {
    double[] row = Arrays.stream(sample.numbers()).map(value -> (float) value).toArray();
    row[4] =
        sample.colour() == null
            ? Double.NaN
            : model.schema().features().get(4).categories().indexOf(sample.colour());
    return row;
  }

  private static float[] floats(double[] row) {
    float[] floats = new float[row.length];
    for (int f = 0; f < row.length; f++) {
      floats[f] = (float) row[f];
    }
    return floats;
  }

  /** What a split tests: NaN, a number, or a category's position. */
  static double decoded(Model model, double[] row, int f) {
    Feature feature = model.schema().features().get(f);
    double value =
        feature.type() != FeatureType.TEXT && row[f] == model.schema().missing()
            ? Double.NaN
            : row[f];
    double position =
        feature.type() == FeatureType.CODE
            ? feature.categories().indexOf(Numbers.text(value))
            : value;
    return feature.isCategorical() && position < 0 ? Double.NaN : position;
  }

  /** The plain twin of the packed walk. */
  private static int leaf(Model model, Tree tree, double[] row) {
    int index = 0;
    while (!tree.nodes().get(index).isLeaf()) {
      Node node = tree.nodes().get(index);
      index =
          node.split().goesLeft(decoded(model, row, node.split().feature()))
              ? node.left()
              : node.right();
    }
    return index;
  }

  static void assertEqualsThePlainWalk(Model model, double[][] rows) {
    Scorer scorer = Coppice.scorer(model);
    int outputs = model.outputs();
    double[] batch = scorer.margins(rows, new double[rows.length * outputs]);
    for (int r = 0; r < rows.length; r++) {
      double[] row = rows[r];
      int[] leaves = model.trees().stream().mapToInt(tree -> leaf(model, tree, row)).toArray();
      double[] margins = model.baseMargins().stream().mapToDouble(margin -> margin).toArray();
      for (int t = 0; t < leaves.length; t++) {
        Tree tree = model.trees().get(t);
        for (int k = 0; k < outputs; k++) {
          if (tree.serves(k)) {
            margins[k] += tree.weight() * tree.nodes().get(leaves[t]).value(k);
          }
        }
      }
      assertThat(scorer.leaves(row, new int[leaves.length])).isEqualTo(leaves);
      assertThat(scorer.margins(row, new double[outputs]))
          .isEqualTo(margins)
          .isEqualTo(Arrays.copyOfRange(batch, r * outputs, (r + 1) * outputs));
    }
  }

  /** Each split gets rows at its threshold and just below. */
  static double[][] withEdges(Model model, List<Sample> samples) {
    List<double[]> rows =
        new ArrayList<>(samples.stream().map(sample -> dense(model, sample)).toList());
    model.trees().stream()
        .flatMap(tree -> tree.nodes().stream())
        .map(Node::split)
        .filter(split -> split != null && !split.isCategorical())
        .limit(100)
        .forEach(
            split -> {
              for (double value :
                  new double[] {
                    split.threshold(),
                    Math.nextDown(split.threshold()),
                    Double.NaN,
                    -0.0,
                    Double.POSITIVE_INFINITY,
                    Double.NEGATIVE_INFINITY
                  }) {
                double[] row = rows.get(rows.size() % samples.size()).clone();
                row[split.feature()] = value;
                rows.add(row);
              }
            });
    return rows.toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  @Tag("sliced")
  void thePackedWalkEqualsThePlainOne(int seed) {
    String parameters =
        Synthetic.randomParameters(seed)
            + " derive=none num_round="
            + (2 * seed - 1)
            + (seed % 2 == 0 ? " cat_penalty=0.1" : " cat_penalty=1e9");
    List<Sample> rows =
        Synthetic.rows(1500, Synthetic.parameters(parameters).get("objective"), seed);
    Model model = Coppice.train(Synthetic.table(rows), Synthetic.options(parameters));
    assertEqualsThePlainWalk(model, withEdges(model, rows.subList(0, 300)));
  }

  /** The build runs the tests of this tag again with the Vector API, which needs AVX2 or better. */
  @Test
  @Tag("sliced")
  void theVectorApiIsUsedWhereItIsThereAndQuicker() {
    boolean hasVectors =
        ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && Integer.parseInt(
                    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                        .getVMOption("MaxVectorSize")
                        .getValue())
                >= 32;
    assertThat(Slicer.BEST.getClass().getSimpleName())
        .isEqualTo(hasVectors ? "VectorSlicer" : "PlainSlicer");
  }

  /** The last has too many thresholds to be packed. */
  @ParameterizedTest
  @CsvSource({
    "20, 3, 1",
    "9, 40, 2",
    "24, 12, 24",
    "24, 255, 24",
    "24, 400, 24",
    "40, 200, 24",
    "203, 200, 24",
    "70, 1000, 1"
  })
  @Tag("sliced")
  void soDoesItOnTreesOfAnyShape(int count, int branches, int width) {
    Random random = new Random(count);
    List<Tree> trees = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      List<Node> nodes = new ArrayList<>(List.of(Node.leaf(1, 1)));
      while (nodes.size() <= 2 * branches) {
        int at =
            nodes.size()
                - 1
                - random.nextInt(t % 2 == 0 ? nodes.size() : Math.min(3, nodes.size()));
        int feature = random.nextInt(width);
        if (nodes.get(at).isLeaf() && feature / 2 != 2) {
          nodes.set(
              at,
              new Node(
                  Split.below(feature, random.nextGaussian(), random.nextBoolean()),
                  nodes.size(),
                  0,
                  0,
                  1));
          nodes.addAll(
              List.of(Node.leaf(random.nextGaussian(), 1), Node.leaf(random.nextGaussian(), 1)));
        }
      }
      trees.add(new Tree(t, 0, 1, nodes));
    }
    Model model =
        new Model(
            MODEL.schema(), MODEL.objective(), MODEL.link(), List.of(0.5), trees, MODEL.summary());
    assertEqualsThePlainWalk(model, withEdges(model, ROWS.subList(0, 200)));
  }

  /** The second has more distinct sets of colours than get a mask. */
  @ParameterizedTest
  @ValueSource(ints = {5, 600})
  @Tag("sliced")
  void soDoesItOnFullTreesOfCategories(int count) {
    Random random = new Random(count);
    int colours = 40;
    List<Feature> features = new ArrayList<>(MODEL.schema().features());
    List<String> names = IntStream.range(0, colours).mapToObj(colour -> "c" + colour).toList();
    features.set(4, new Feature("colour", FeatureType.TEXT, names));
    Schema schema = MODEL.schema().withFeatures(features);
    List<Tree> trees = new ArrayList<>();
    for (int t = 0; t < count; t++) {
      List<Node> nodes = new ArrayList<>();
      for (int at = 0; at < 63; at++) {
        int[] set = IntStream.range(0, colours).filter(colour -> random.nextBoolean()).toArray();
        Split split =
            random.nextBoolean()
                ? Split.among(4, set, random.nextBoolean())
                : Split.outside(4, set, random.nextBoolean());
        nodes.add(new Node(split, 2 * at + 1, 0, 0, 1));
      }
      random.doubles(64).forEach(value -> nodes.add(Node.leaf(value, 1)));
      trees.add(new Tree(t, 0, 1, nodes));
    }
    Model model =
        new Model(schema, MODEL.objective(), MODEL.link(), List.of(0.5), trees, MODEL.summary());
    double[][] rows = new double[200][features.size()];
    Arrays.stream(rows).forEach(row -> row[4] = random.nextInt(colours + 1) - 1);
    assertEqualsThePlainWalk(model, rows);
  }

  public static void assertEveryFormScoresAlike(Scorer scorer, Sample sample) {
    Model model = scorer.model();
    int outputs = model.outputs();
    double[] row = dense(model, sample);
    int[] present = IntStream.range(0, row.length).filter(f -> row[f] != 0 || f == 4).toArray();
    double[] values = Arrays.stream(present).mapToDouble(f -> row[f]).toArray();
    Map<String, Object> raw = new HashMap<>();
    IntStream.range(0, row.length)
        .forEach(
            f ->
                raw.put(
                    model.schema().featureNames().get(f),
                    f == 4 ? sample.colour() : (Object) row[f]));
    Row typed = new Row(row.length);
    new Sample(row, sample.colour(), 0, 1, -1).write(typed);
    double[] predictions = scorer.predict(row, new double[outputs]);
    assertThat(predictions)
        .isEqualTo(scorer.predict(floats(row), new double[outputs]))
        .isEqualTo(scorer.predict(present, values, new double[outputs]))
        .isEqualTo(scorer.predict(raw))
        .isEqualTo(scorer.predict(typed, new double[outputs]))
        .isEqualTo(scorer.predict(new float[][] {floats(row)}, new double[outputs]));
    if (outputs == 1) {
      assertThat(predictions[0])
          .isEqualTo(scorer.score(row))
          .isEqualTo(scorer.score(floats(row)))
          .isEqualTo(scorer.score(present, values))
          .isEqualTo(scorer.score(raw));
    }
    assertThat(scorer.contributions(raw))
        .isEqualTo(scorer.contributions(present, values, new double[25 * outputs]));
    assertThat(scorer.reasons(raw, 2))
        .isEqualTo(scorer.reasons(row, 2))
        .isEqualTo(scorer.reasons(typed, 2));
    if (model.groups().isEmpty()) {
      assertThat(scorer.leaves(raw))
          .isEqualTo(scorer.leaves(floats(row), new int[model.trees().size()]));
    }
    if (model.link() == Link.LOGISTIC && model.schema().classes().size() == 2) {
      double threshold =
          model.schema().thresholds().isEmpty() ? 0.5 : model.schema().thresholds().get(1);
      assertThat(scorer.classOf(predictions)).isEqualTo(predictions[0] > threshold ? "1" : "0");
    }
    if (model.coverage() != null && model.coverage().hasIntervals()) {
      double[] bounds = scorer.interval(raw);
      assertThat(bounds)
          .isEqualTo(scorer.interval(row, new double[bounds.length]))
          .isEqualTo(scorer.interval(typed, new double[bounds.length]));
      assertThat(bounds[0]).isLessThan(bounds[1]);
    }
  }

  @Test
  void reasonsAreTheLargestContributionsByName() {
    double[] row = dense(MODEL, ROWS.get(0));
    double[] contributions = SCORER.contributions(row, new double[25]);
    assertThat(SCORER.reasons(row, 3))
        .isEqualTo(
            IntStream.range(0, 24)
                .mapToObj(
                    f -> new Reason(MODEL.schema().featureNames().get(f), contributions[f], 0))
                .sorted(Comparator.comparingDouble(own -> -Math.abs(own.contribution())))
                .limit(3)
                .toList());
  }

  @Test
  void aTreeLimitGivesTheShorterFit() {
    Scorer shorter =
        Coppice.scorer(
            Coppice.train(Synthetic.table(ROWS), Synthetic.options("num_round=7 cat_penalty=0.1")));
    double[] row = dense(MODEL, ROWS.get(0));
    assertThat(SCORER.withTreeLimit(7).score(row))
        .isEqualTo(shorter.score(row))
        .isNotEqualTo(SCORER.score(row));
  }

  @Test
  void aBadRowNamesTheFeature() {
    assertThatThrownBy(() -> SCORER.score(new double[23]))
        .hasMessage("the row has 23 values but the model has 24 features; it lacks 'rare17'");
    assertThatThrownBy(() -> SCORER.score(Map.of("x", "high")))
        .hasMessage("the feature 'x' takes numbers but is 'high'");
    assertThatThrownBy(() -> SCORER.score(Map.of("colour", 3)))
        .hasMessageStartingWith("the feature 'colour' takes text but is the number 3");
    assertThatThrownBy(() -> SCORER.score(Map.of("x", List.of())))
        .hasMessageStartingWith("the feature 'x' takes numbers but is a java.util");
    assertThatThrownBy(() -> SCORER.score(Map.of("X", 1)))
        .hasMessageStartingWith("none of the row's keys");
    assertThatThrownBy(() -> SCORER.score(new int[] {24}, new double[1]))
        .hasMessageStartingWith("feature index 24 is outside");
    assertThatThrownBy(
            () -> SCORER.predict(new double[][] {new double[24], new double[2]}, new double[2]))
        .hasMessageStartingWith("row 1 of the batch");
  }

  private static Scorer ofNames(String... names) {
    double[][] rows = new double[64][names.length];
    double[] labels = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int f = 0; f < names.length; f++) {
        rows[r][f] = (r >> f) & 1;
      }
      labels[r] = r % (1 << names.length);
    }
    Model model = Coppice.train(Table.of(rows, labels), Map.of("num_round", 5));
    return Coppice.scorer(model.withSchema(model.schema().withInputNames(List.of(names))));
  }

  @Test
  void aKeyThatIsNearlyAnAbsentFeaturesNameIsRefused() {
    Scorer scorer = ofNames("x", "age", "monthly_charge", "lag_1", "min_price");
    for (String slip : List.of("Age", "aeg", "age ", "monthlyCharge", "montly_chrage", "lag1")) {
      assertThatThrownBy(() -> scorer.score(Map.of("x", 1, slip, 1)))
          .hasMessageStartingWith("the row has the key '" + slip + "' but lacks the feature");
    }
    double alone = scorer.score(Map.of("x", 1));
    for (String other : List.of("id", "y", "lag_7", "max_price", "label")) {
      assertThat(scorer.score(Map.of("x", 1, other, 1))).isEqualTo(alone);
    }
    Map<String, Object> withNull = new HashMap<>(Map.of("x", 1, "wage", 7));
    withNull.put("age", null);
    assertThat(scorer.score(withNull)).isEqualTo(alone);
  }

  @Test
  void aStrictScorerNeedsAKeyForEveryFeature() {
    Scorer scorer = ofNames("x", "age");
    Map<String, Object> row = new HashMap<>(Map.of("x", 1));
    assertThatThrownBy(() -> scorer.strict().withTreeLimit(2).predict(row))
        .hasMessageStartingWith("the row lacks 'age'");
    double lenient = scorer.score(row);
    row.put("age", null);
    assertThat(scorer.strict().score(row)).isEqualTo(lenient);
  }

  @Test
  void manyThreadsScoreAlikeWithNoAllocationAndNoOtherThread() throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[][] rows =
        ROWS.stream().limit(200).map(sample -> dense(MODEL, sample)).toArray(double[][]::new);
    float[] single = floats(rows[0]);
    int[] all = IntStream.range(0, 24).toArray();
    double[] expected = Arrays.stream(rows).mapToDouble(SCORER::score).toArray();
    Callable<Long> task =
        () -> {
          double[] scores = new double[rows.length];
          double[] spare = new double[rows.length];
          int[] leaves = new int[20];
          long least = Long.MAX_VALUE;
          for (int pass = 0; pass < 4; pass++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int r = 0; r < rows.length; r++) {
              scores[r] = SCORER.score(rows[r]);
              SCORER.predict(single, spare);
              SCORER.margins(all, rows[r], spare);
              SCORER.leaves(rows[r], leaves);
            }
            SCORER.contributions(single, spare);
            SCORER.predict(rows, spare);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            assertThat(scores).isEqualTo(expected).isEqualTo(spare);
          }
          return least;
        };
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    ExecutorService pool = Executors.newFixedThreadPool(32);
    try {
      for (Future<Long> allocated : pool.invokeAll(Collections.nCopies(32, task))) {
        assertThat(allocated.get()).isZero();
      }
      assertThat(
              Thread.getAllStackTraces().keySet().stream()
                  .filter(thread -> !before.contains(thread)))
          .hasSize(32);
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aDroppedScorerIsFreedWithoutAClose() throws IOException {
    byte[] file = Synthetic.file(MODEL.firstRounds(1)).getBytes(StandardCharsets.UTF_8);
    List<WeakReference<Object>> dropped = new ArrayList<>();
    for (int cycle = 0; cycle < 10_000; cycle++) {
      Scorer scorer = Coppice.scorer(Coppice.load(new ByteArrayInputStream(file)));
      scorer.contributions(Map.of("x", cycle));
      dropped.add(new WeakReference<>(cycle % 2 == 0 ? scorer : scorer.model()));
    }
    System.gc();
    assertThat(dropped.stream().filter(reference -> reference.get() != null).count())
        .isLessThanOrEqualTo(1);
  }
}
