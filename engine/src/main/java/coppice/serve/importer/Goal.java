package coppice.serve.importer;

import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.model.Term;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What an imported model predicts, in Coppice's terms.
 *
 * @param objective Coppice's name for it where Coppice can train it, else the library's
 * @param parameters those of the loss, by Coppice's names
 */
record Goal(String objective, Link link, boolean hasClasses, Map<String, String> parameters) {
  /** This goal, with the settings of the trees beside those of the loss. */
  Goal with(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(parameters);
    return new Goal(objective, link, hasClasses, all);
  }

  /** Neither library stores the names of the classes or of the label. */
  Model model(
      List<Feature> features,
      boolean named,
      double missing,
      Dialect dialect,
      List<Double> baseMargins,
      List<Tree> trees,
      List<Term> terms) {
    int classes = hasClasses ? Math.max(2, baseMargins.size()) : 0;
    Schema schema =
        new Schema(
            features,
            named,
            missing,
            dialect,
            "label",
            IntStream.range(0, classes).mapToObj(Integer::toString).toList(),
            null,
            null,
            List.of());
    Map<String, String> recorded = new HashMap<>(parameters);
    recorded.put("objective", objective);
    return new Model(
        schema,
        objective,
        link,
        baseMargins,
        trees,
        terms,
        new TrainingSummary(recorded, 0, 0, List.of()));
  }
}
