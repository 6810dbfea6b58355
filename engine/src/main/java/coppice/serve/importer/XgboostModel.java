package coppice.serve.importer;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.model.Term;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Turns the document that XGBoost's save_model writes into a model. */
final class XgboostModel {
  private static final int NEWEST_MAJOR = 3;

  /**
   * What XGBoost's own file leaves to its caller. {@code names} may be empty, and {@code
   * parameters} has the documents in which a Spark stage keeps its own.
   */
  record Setting(double missing, Dialect dialect, List<String> names, List<Document> parameters) {
    static final Setting NATIVE = new Setting(Double.NaN, Dialect.XGBOOST, List.of(), List.of());
  }

  private XgboostModel() {}

  static Model of(Document file, Setting setting, Consumer<String> notes) {
    Document root = file.find("Model").orElse(file);
    int[] version = root.get("version").integers(3);
    checkVersion(version);
    Document learner = root.get("learner");
    Document sizes = learner.get("learner_model_param");
    int width = sizes.get("num_feature").count();
    int outputs =
        Math.max(
            1,
            Math.max(
                sizes.get("num_class").count(),
                sizes.find("num_target").map(Document::count).orElse(1)));
    Limits.checkFeatures(width);
    Limits.checkOutputs(outputs);

    Document outer = learner.get("gradient_booster");
    String kind = outer.get("name").text();
    if (!List.of("gbtree", "dart", "gblinear").contains(kind)) {
      throw new Refusal(
          "has the booster "
              + Names.quote(kind)
              + ", and Coppice reads only gbtree, dart and gblinear");
    }
    Document booster = outer.find("gbtree").orElse(outer).get("model");
    List<XgboostTree> trees =
        kind.equals("gblinear")
            ? List.of()
            : booster.get("trees").items().stream().map(XgboostTree::new).toList();
    List<String> names =
        learner
            .find("feature_names")
            .map(Document::texts)
            .filter(given -> !given.isEmpty())
            .orElse(setting.names());
    XgboostFeatures features = new XgboostFeatures(width, names, learner, booster, trees);
    XgboostObjective objective = new XgboostObjective(learner.get("objective"), outputs, version);

    if (kind.equals("gblinear")) {
      // By feature and then output, with the biases last. XGBoost adds the first base score to
      // every output.
      double[] weights =
          booster
              .get("weights")
              .numbers(Math.toIntExact(Math.min(Integer.MAX_VALUE, (width + 1L) * outputs)));
      double base = objective.baseMargins(sizes.get("base_score")).get(0);
      return objective
          .goal()
          .model(
              features.list(),
              !names.isEmpty(),
              setting.missing(),
              setting.dialect(),
              Arrays.stream(weights, width * outputs, weights.length)
                  .mapToObj(bias -> base + bias)
                  .toList(),
              List.of(),
              terms(weights, width, outputs))
          .withBaseScores(Collections.nCopies(outputs, base));
    }
    Map<String, String> settings = settings(file, learner, booster, setting, width);
    if (trees.stream().anyMatch(XgboostTree::isVector)) {
      settings.put("multi_strategy", "multi_output_tree");
    }
    Model model =
        objective
            .goal()
            .with(settings)
            .model(
                features.list(),
                !names.isEmpty(),
                setting.missing(),
                setting.dialect(),
                objective.baseMargins(sizes.get("base_score")),
                converted(outer, booster, trees, features, outputs),
                List.of());
    return upToBest(
        model.withBaseScores(model.baseMargins()),
        learner,
        booster.get("gbtree_model_param").find("num_parallel_tree").isPresent(),
        notes);
  }

  /**
   * A plain file has few of them. A snapshot has all in its Config, and a folder in its metadata.
   */
  private static Map<String, String> settings(
      Document file, Document learner, Document booster, Setting setting, int width) {
    List<Document> places = new ArrayList<>();
    Optional<Document> outer =
        file.find("Config")
            .flatMap(config -> config.find("learner"))
            .flatMap(own -> own.find("gradient_booster"));
    outer
        .map(own -> own.find("gbtree").orElse(own))
        .flatMap(own -> own.find("tree_train_param"))
        .ifPresent(places::add);
    outer.flatMap(own -> own.find("dart_train_param")).ifPresent(places::add);
    places.addAll(setting.parameters());
    learner.get("objective").find("reg_loss_param").ifPresent(places::add);
    places.add(booster.get("gbtree_model_param"));
    Map<String, String> settings =
        PeerSettings.ofXgboost(
            name ->
                places.stream()
                    .flatMap(
                        place ->
                            place
                                .find(name)
                                .or(() -> place.find(PeerSettings.camelCase(name)))
                                .stream())
                    .findFirst()
                    .flatMap(Document::words),
            width);
    if (dartWeights(learner.get("gradient_booster"), booster).isPresent()) {
      settings.put("booster", "dart");
    }
    return settings;
  }

  /** Dart's weights have moved twice. */
  private static Optional<Document> dartWeights(Document outer, Document booster) {
    return outer
        .find("weight_drop")
        .or(() -> booster.find("weight_drop"))
        .filter(found -> found.numbers().length > 0);
  }

  private static void checkVersion(int[] version) {
    if (version[0] > NEWEST_MAJOR) {
      throw new Refusal(
          "is from XGBoost "
              + version[0]
              + "."
              + version[1]
              + ", and this Coppice reads up to "
              + NEWEST_MAJOR
              + ".x; use a newer release");
    }
  }

  private static List<Term> terms(double[] weights, int width, int outputs) {
    return IntStream.range(0, width)
        .mapToObj(
            f ->
                new Term(
                    f,
                    -1,
                    -1,
                    Arrays.stream(weights, f * outputs, (f + 1) * outputs).boxed().toList()))
        .toList();
  }

  /** {@code outer} is the booster, and {@code booster} the model inside it. */
  private static List<Tree> converted(
      Document outer,
      Document booster,
      List<XgboostTree> trees,
      XgboostFeatures features,
      int outputs) {
    Optional<double[]> weights =
        dartWeights(outer, booster).map(found -> found.numbers(trees.size()));
    int[] treeOutputs = booster.get("tree_info").integers(trees.size());
    int[] rounds = rounds(booster, treeOutputs, outputs);
    List<Tree> converted = new ArrayList<>();
    for (int t = 0; t < trees.size(); t++) {
      try {
        converted.add(
            new Tree(
                rounds[t],
                trees.get(t).isVector() ? Tree.ALL_OUTPUTS : treeOutputs[t],
                weights.isPresent() ? weights.get()[t] : 1,
                trees.get(t).nodes(features)));
      } catch (BadInputException e) {
        throw new BadInputException("tree " + t + ": " + e.getMessage(), e);
      }
    }
    return converted;
  }

  private static int[] rounds(Document booster, int[] treeOutputs, int outputs) {
    int[] rounds = new int[treeOutputs.length];
    Optional<Document> pointers = booster.find("iteration_indptr");
    if (pointers.isPresent() && rounds.length > 0) {
      int[] ends = pointers.get().integers();
      for (int t = 0, round = 0; t < rounds.length; t++) {
        while (round + 1 < ends.length && t >= ends[round + 1]) {
          round++;
        }
        rounds[t] = round;
      }
      return rounds;
    }
    // Before 1.6 the size of a forest is not stored, and shows only as the run of the first class.
    int run = (int) Arrays.stream(treeOutputs).takeWhile(output -> output == 0).count();
    long parallel =
        booster
            .get("gbtree_model_param")
            .find("num_parallel_tree")
            .map(Document::count)
            .orElse(outputs > 1 ? run : 1);
    Arrays.setAll(rounds, t -> (int) (t / (Math.max(1, parallel) * outputs)));
    return rounds;
  }

  private static Model upToBest(
      Model model, Document learner, boolean storesForestSize, Consumer<String> notes) {
    Optional<Document> attributes = learner.find("attributes");
    // Where the size of a forest is not stored, the best number of trees for an output is.
    long best =
        attributes
            .flatMap(all -> all.find("best_iteration"))
            .map(found -> found.count() + 1L)
            .orElse(Long.MAX_VALUE);
    if (best >= model.rounds()) {
      return model;
    }
    if (model.summary().parameters().containsKey("booster")) {
      notes.accept(
          "the model stopped early, but keeps all its rounds, since dart has shrunk those up to its best_iteration");
      return model;
    }
    boolean roundsAreTrees = model.outputs() == 1 && model.rounds() == model.trees().size();
    Optional<Document> limit = attributes.flatMap(all -> all.find("best_ntree_limit"));
    int rounds = limit.filter(found -> roundsAreTrees).map(Document::count).orElse((int) best);
    boolean sizeKnown = !roundsAreTrees || limit.isPresent() || storesForestSize;
    if (rounds < model.rounds()) {
      notes.accept(
          "the model stopped early: its best_iteration keeps "
              + rounds
              + " of its "
              + Numbers.count(model.rounds(), "round")
              + (sizeKnown
                  ? ""
                  : "; a file this old does not store num_parallel_tree, so if that was over 1, delete best_iteration from it"));
    }
    return model.firstRounds(rounds);
  }
}
