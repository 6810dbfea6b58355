package coppice.fit.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.fit.binning.BinScheme;
import coppice.model.Node;
import coppice.model.Split;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaneRouterTest {
  private static Binned mixed(int rows, String settings) {
    return Binned.of(Synthetic.table(Synthetic.rows(rows, "reg:squarederror", 1)), settings);
  }

  @ParameterizedTest
  @CsvSource({"mixed, 1", "mixed, 63", "mixed, 4321", "wide, 3001", "bundled, 2050"})
  void eachRowGetsTheLeafThatAPlainWalkFinds(String shape, int rows) {
    Random random = new Random(rows);
    Binned binned =
        shape.equals("bundled")
            ? Binned.of(Table.of(Binned.fewValues(rows, random), new double[rows]), "")
            : mixed(rows, shape.equals("wide") ? "max_bin=1500" : "");
    BinScheme scheme = binned.scheme();
    int[] features =
        IntStream.range(0, scheme.width())
            .filter(f -> scheme.storage(f) != BinScheme.Storage.SPARSE)
            .toArray();
    PlaneRouter.Registers registers = new PlaneRouter.Registers();
    int routed = 0;
    for (int tree = 0; tree < 45; tree++) {
      List<Node> nodes = tree(scheme, features, tree % 9, random);
      double[] addends = random.doubles(nodes.size()).toArray();
      Optional<PlaneRouter> router = PlaneRouter.of(nodes, addends, scheme);
      routed += router.isPresent() ? 1 : 0;
      for (Block block : router.isPresent() ? binned.blocks() : List.<Block>of()) {
        double[] margins = new double[block.rows()];
        long[][][] slots = new long[scheme.narrowWidth() + scheme.wideWidth()][][];
        router.get().add(new BitPlanes(block, slots), margins, registers);
        assertThat(margins)
            .isEqualTo(
                IntStream.range(0, block.rows())
                    .mapToDouble(row -> addends[leaf(nodes, binned, block, row)])
                    .toArray());
      }
    }
    assertThat(routed).isGreaterThan(30);
  }

  @Test
  void deepTreesAndSparseFeaturesAreLeftToTheWalk() {
    BinScheme scheme = mixed(5000, "").scheme();
    int[] sparse =
        IntStream.range(0, scheme.width())
            .filter(f -> scheme.storage(f) == BinScheme.Storage.SPARSE)
            .toArray();
    Random random = new Random(1);
    for (List<Node> nodes :
        List.of(tree(scheme, sparse, 1, random), tree(scheme, new int[] {0}, 9, random))) {
      assertThat(PlaneRouter.of(nodes, new double[nodes.size()], scheme)).isEmpty();
    }
  }

  /** The first path is full, and the others end at random. */
  private static List<Node> tree(BinScheme scheme, int[] features, int depth, Random random) {
    List<Integer> depths = new ArrayList<>(List.of(0));
    List<Node> nodes = new ArrayList<>();
    for (int n = 0; n < depths.size(); n++) {
      int own = depths.get(n);
      if (own == depth || (depths.indexOf(own) < n && random.nextInt(4) == 0)) {
        nodes.add(Node.leaf(0, 1));
      } else {
        Split split = split(scheme, features[random.nextInt(features.length)], random);
        nodes.add(new Node(split, depths.size(), 0, 1, 1));
        depths.addAll(List.of(own + 1, own + 1));
      }
    }
    return nodes;
  }

  private static Split split(BinScheme scheme, int feature, Random random) {
    int values = scheme.bins(feature) - 1;
    if (!scheme.isCategorical(feature)) {
      double threshold = scheme.threshold(feature, random.nextInt(values));
      return Split.below(feature, threshold, random.nextBoolean());
    }
    int[] listed = random.ints(4, 0, values).distinct().sorted().toArray();
    return random.nextBoolean()
        ? Split.among(feature, listed, random.nextBoolean())
        : Split.outside(feature, listed, random.nextBoolean());
  }

  private static int leaf(List<Node> nodes, Binned binned, Block block, int row) {
    int n = 0;
    while (!nodes.get(n).isLeaf()) {
      Split split = nodes.get(n).split();
      int bin = binned.bin(block, row, split.feature());
      boolean left =
          bin == 0
              ? split.defaultLeft()
              : split.isCategorical()
                  ? IntStream.of(split.categories()).anyMatch(c -> c == bin - 1)
                      == split.listedLeft()
                  : bin <= binned.scheme().lastLeftBin(split.feature(), split.threshold());
      n = nodes.get(n).left() + (left ? 0 : 1);
    }
    return n;
  }
}
