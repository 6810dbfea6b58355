package coppice.boost;

import coppice.binning.DerivePlanner;
import coppice.error.BadInputException;
import coppice.execution.Partitions;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import coppice.value.Numbers;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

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
