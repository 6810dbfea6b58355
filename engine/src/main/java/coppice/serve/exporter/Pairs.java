package coppice.serve.exporter;

import coppice.model.Feature;
import coppice.read.decode.CategoryIndex;
import coppice.read.decode.Interactions;
import java.util.ArrayList;
import java.util.List;

/** Finds the two categories that each category of a pair feature joins. */
final class Pairs {
  private Pairs() {}

  /** Positions among the categories of the two factors, and of the pair. */
  record Joined(int first, int second, int pair) {}

  /** A category may itself have a colon, so one name can have several readings. */
  static List<Joined> of(Feature pair, List<Feature> features) {
    CategoryIndex firsts = new CategoryIndex(features.get(pair.factors().get(0)).categories());
    CategoryIndex seconds = new CategoryIndex(features.get(pair.factors().get(1)).categories());
    List<Joined> all = new ArrayList<>();
    for (int c = 0; c < pair.categories().size(); c++) {
      String name = pair.categories().get(c);
      for (int at = name.indexOf(Interactions.JOINT);
          at >= 0;
          at = name.indexOf(Interactions.JOINT, at + 1)) {
        Joined joined =
            new Joined(
                firsts.exact(name.substring(0, at)), seconds.exact(name.substring(at + 1)), c);
        if (joined.first >= 0 && joined.second >= 0) {
          all.add(joined);
        }
      }
    }
    return all;
  }
}
