package coppice.fit.learner;

import coppice.base.math.PortableMath;
import coppice.error.BadInputException;
import coppice.fit.dataset.Fold;
import coppice.fit.objective.Normal;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.request.SizeCap;
import coppice.fit.request.Survey;
import coppice.fit.run.Preparation;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The two steps of {@link Normal reg:normal}. The fit proper is one of the squared error. Then the
 * trees of a {@link SpreadFit} join the model's last round, as its second output. They have no
 * gain, so that importances speak of the mean.
 */
final class Deviation {
  private static final String OF_MEAN = "reg:squarederror";

  /** The fits that give the residuals then have nearly all the rows. */
  private static final int PARTS = 5;

  private Deviation() {}

  static boolean isAsked(TrainingOptions options) {
    String objective = options.parameters().get(ParameterTable.OBJECTIVE.name());
    return objective != null
        ? objective.equals(Normal.NAME)
        : options.initialModel().filter(model -> model.link() == Link.NORMAL).isPresent();
  }

  /** The options of the first step; others stay as they are. */
  static TrainingOptions ofMean(TrainingOptions options) {
    if (!isAsked(options)) {
      return options;
    }
    Parameters given = Parameters.of(options.parameters()).with(ParameterTable.OBJECTIVE, OF_MEAN);
    TrainingOptions own =
        options.withParameters(
            given
                .find(ParameterTable.MAX_MODEL_MB)
                .map(
                    cap -> given.with(ParameterTable.MAX_MODEL_MB, cap * (1 - SizeCap.OF_COVERAGE)))
                .orElse(given)
                .asMap());
    return options
        .initialModel()
        .filter(model -> model.link() == Link.NORMAL)
        .map(model -> own.withInitialModel(mean(model)))
        .orElse(own);
  }

  private static Model mean(Model model) {
    return new Model(
            model.schema(),
            OF_MEAN,
            Link.IDENTITY,
            model.baseMargins().subList(0, 1),
            model.trees().stream().filter(tree -> tree.output() == 0).toList(),
            model.summary().withParameters(Map.of(ParameterTable.OBJECTIVE.name(), OF_MEAN)))
        .withCoverage(model.coverage());
  }

  static void check(Survey survey) {
    if (survey.request().isLinear()
        || survey.request().ownLoss().isPresent()
        || !survey.target().labels().isEmpty()) {
      throw new BadInputException(
          "reg:normal fits trees to one label, and takes no objective of one's own");
    } else if (survey.profile().hasBaseMargins()) {
      throw new BadInputException(
          "reg:normal takes no offset, which would move its deviation too; subtract that from the label");
    }
  }

  /** {@code mean} was fitted to the training rows of {@code fit}, with these parameters. */
  static Model addTo(
      Model mean, TrainingOptions asked, Preparation table, Parameters parameters, Fold fit) {
    SpreadFit fitter = new SpreadFit(table, mean, 0);
    Model spread = fitter.run(parameters, fit, PARTS);
    List<Tree> trees = new ArrayList<>();
    for (Tree tree : spread.trees()) {
      trees.add(
          new Tree(
              0,
              1,
              tree.weight(),
              tree.nodes().stream()
                  .map(
                      node ->
                          new Node(
                              node.split() == null
                                  ? null
                                  : inModel(node.split(), spread, mean, fitter.features()),
                              node.left(),
                              node.value(),
                              0,
                              node.cover()))
                  .toList()));
    }
    Model fitted =
        join(
            mean,
            spread.baseMargins().get(0) + PortableMath.log(fitter.rootMeanSquare(spread)),
            trees,
            asked);
    Model old = asked.initialModel().orElse(null);
    if (old == null) {
      return fitted;
    } else if (old.link() != Link.NORMAL) {
      table
          .survey()
          .request()
          .listener()
          .warn("the deviation holds only if these rows are new to the initial model too");
      return fitted;
    }
    return SeenRows.choose(
        fitted,
        join(
            mean,
            old.baseMargins().get(1),
            old.trees().stream().filter(tree -> tree.output() == 1).toList(),
            asked),
        table,
        "deviations",
        (scorer, row) -> scorer.predict(row, new double[2])[1]);
  }

  private static Model join(
      Model mean, double base, List<Tree> ofDeviation, TrainingOptions asked) {
    List<Tree> trees = new ArrayList<>(mean.trees());
    ofDeviation.forEach(
        tree ->
            trees.add(new Tree(Math.max(0, mean.rounds() - 1), 1, tree.weight(), tree.nodes())));
    Map<String, String> recorded = new TreeMap<>(asked.parameters());
    recorded.keySet().retainAll(Set.of(ParameterTable.MAX_MODEL_MB.name()));
    recorded.put(ParameterTable.OBJECTIVE.name(), Normal.NAME);
    return new Model(
            mean.schema(),
            Normal.NAME,
            Link.NORMAL,
            List.of(mean.baseMargins().get(0), base),
            trees,
            mean.summary().withParameters(recorded))
        .withCoverage(mean.coverage());
  }

  /** The spread's codes are the positions of the model's categories. */
  private static Split inModel(Split split, Model spread, Model model, List<Integer> features) {
    int feature = features.get(split.feature());
    if (!split.isCategorical()) {
      return split.withFeature(feature);
    }
    Feature codes = spread.schema().features().get(split.feature());
    boolean[] left = new boolean[model.schema().features().get(feature).categories().size()];
    Arrays.fill(left, split.goesLeft(codes.other() < 0 ? Double.NaN : codes.other()));
    for (int c = 0; c < codes.categories().size(); c++) {
      if (c != codes.other()) {
        left[Integer.parseInt(codes.categories().get(c))] = split.goesLeft(c);
      }
    }
    return Split.among(
        feature,
        IntStream.range(0, left.length).filter(c -> left[c]).toArray(),
        split.defaultLeft());
  }
}
