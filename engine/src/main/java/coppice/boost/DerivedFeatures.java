package coppice.boost;

import coppice.binning.DerivePlanner;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import coppice.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the parameter derive asks for, and what the other parameters let it make. */
final class DerivedFeatures {
  private DerivedFeatures() {}

  /** Also checks the parameter. */
  static Set<DerivePlanner.Kind> kinds(Parameters parameters) {
    List<String> words = parameters.get(ParameterTable.DERIVE).words();
    Set<DerivePlanner.Kind> kinds = EnumSet.allOf(DerivePlanner.Kind.class);
    boolean best = Tuner.isNeeded(parameters) && Effort.of(parameters) == Effort.BEST;
    if (words.equals(List.of("all")) || (best && !parameters.isGiven(ParameterTable.DERIVE))) {
      return kinds;
    }
    kinds.removeIf(kind -> !words.contains(kind.word()));
    if (kinds.size() != Set.copyOf(words).size() && !words.equals(List.of("none"))) {
      throw new BadInputException(
          "derive is "
              + Names.quote(parameters.get(ParameterTable.DERIVE).toString())
              + " but must be "
              + ParameterTable.DERIVE.domain().description());
    }
    return kinds;
  }

  /** The same parameters, with derive set to these kinds. */
  static Parameters with(Parameters parameters, Set<DerivePlanner.Kind> kinds) {
    String words =
        kinds.stream().sorted().map(DerivePlanner.Kind::word).collect(Collectors.joining(","));
    return Parameters.of(Map.of(ParameterTable.DERIVE.name(), kinds.isEmpty() ? "none" : words))
        .over(parameters);
  }

  /** Whether a fit with these parameters may split on a feature. */
  static Predicate<Feature> keptBy(Parameters parameters) {
    Set<DerivePlanner.Kind> kinds = kinds(parameters);
    return feature -> !feature.isMade() || kinds.contains(DerivePlanner.Kind.of(feature));
  }

  /** A new fit's model without the features that the automatic mode made, but then dropped. */
  static Model withoutDropped(Model model) {
    List<Feature> all = model.schema().features();
    Predicate<Feature> isKept = keptBy(Parameters.of(model.summary().parameters()));
    int[] kept = IntStream.range(0, all.size()).filter(f -> isKept.test(all.get(f))).toArray();
    if (kept.length == all.size()) {
      return model;
    }
    return new Model(
        model.schema().withFeatures(all.stream().filter(isKept).toList()),
        model.objective(),
        model.link(),
        model.baseMargins(),
        model.trees().stream().map(tree -> renumbered(tree, kept)).toList(),
        model.terms(),
        model.summary());
  }

  /** {@code kept} has the old positions of the features that stay, ascending. */
  private static Tree renumbered(Tree tree, int[] kept) {
    List<Node> nodes = new ArrayList<>();
    for (Node node : tree.nodes()) {
      Split old = node.split();
      Split split = old == null ? null : old.withFeature(Arrays.binarySearch(kept, old.feature()));
      nodes.add(new Node(split, node.left(), node.value(), node.gain(), node.cover()));
    }
    return new Tree(tree.round(), tree.output(), tree.weight(), nodes);
  }

  /** The features to make of a profiled table. A continued fit makes its initial model's. */
  static List<Feature> plan(
      Partitions<RowSource> sources,
      DerivePlanner planner,
      Parameters parameters,
      Optional<Model> initial,
      RoundListener listener) {
    Set<DerivePlanner.Kind> kinds = kinds(parameters);
    if (initial.isPresent()) {
      List<Feature> made =
          initial.get().schema().features().stream()
              .filter(Feature::isMade)
              .map(own -> own.withCategories(List.of()))
              .toList();
      if (kinds.isEmpty() != made.isEmpty() && parameters.isGiven(ParameterTable.DERIVE)) {
        listener.warn(
            "derive has no effect beside an initial model, whose features stay as they are");
      }
      return made;
    } else if (!parameters.isGiven(ParameterTable.DERIVE)) {
      planner.advise(kinds, listener::warn);
    }
    List<Feature> made = planner.plan(sources, kinds);
    if (!made.isEmpty()) {
      listener.note(
          "derived "
              + Numbers.count(made.size(), "feature")
              + ": "
              + Names.list(made.stream().map(Feature::name).toList()));
    } else if (!kinds.isEmpty() && parameters.isGiven(ParameterTable.DERIVE)) {
      listener.warn("derive has no effect, since no column suits it");
    }
    return made;
  }
}
