package coppice.serve.exporter;

import coppice.model.Feature;
import coppice.model.Split;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The two sets of categories that a split makes. */
final class Sides {
  private Sides() {}

  /** The positions that go to one side, ascending. */
  static int[] of(Split split, Feature feature, boolean left) {
    return left == split.listedLeft()
        ? split.categories()
        : IntStream.range(0, feature.categories().size())
            .filter(c -> split.goesLeft(c) == left)
            .toArray();
  }

  /**
   * Whether the left side is the one to list: the smaller, but never that of the unknown
   * categories.
   */
  static boolean listLeft(Split split, Feature feature) {
    return feature.other() < 0
        ? (2 * split.categories().length <= feature.categories().size()) == split.listedLeft()
        : !split.goesLeft(feature.other());
  }

  static List<String> names(Split split, Feature feature, boolean left) {
    return Arrays.stream(of(split, feature, left)).mapToObj(feature.categories()::get).toList();
  }
}
