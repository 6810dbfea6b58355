package coppice.boost;

import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.objective.Loss;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.Header;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What a fit takes over from the model that it continues. */
final class Continuation {
  /** These give the model's margins their meaning, so they cannot change. */
  private static final List<Parameter<?>> FIXED =
      List.of(ParameterTable.QUANTILE_ALPHA, ParameterTable.MISSING);

  /** These belong to the loss, and carry over unless they are given. */
  private static final List<Parameter<?>> INHERITED =
      List.of(
          ParameterTable.HUBER_SLOPE,
          ParameterTable.TWEEDIE_VARIANCE_POWER,
          ParameterTable.NDCG_EXP_GAIN);

  private Continuation() {}

  /** The parameters that say what a model predicts and how it is measured. */
  static Parameters meaningOf(Model model) {
    Map<String, String> recorded = new TreeMap<>(model.summary().parameters());
    recorded
        .keySet()
        .retainAll(Stream.concat(FIXED.stream(), INHERITED.stream()).map(Parameter::name).toList());
    return Parameters.of(recorded)
        .with(ParameterTable.OBJECTIVE, Loss.named(model.objective()).objective())
        .with(ParameterTable.MISSING, model.schema().missing());
  }

  /** The given parameters on top of the model's. */
  static Parameters parameters(Model model, Parameters given, Consumer<String> notes) {
    Parameters old = meaningOf(model);
    Optional<Loss> loss = given.find(ParameterTable.OBJECTIVE).map(Loss::named);
    if (loss.isPresent()
        && (loss.get().link() != model.link()
            || loss.get().kind() != Loss.named(model.objective()).kind())) {
      throw new BadInputException(
          "the initial model's objective is "
              + model.objective()
              + ", whose margins "
              + loss.get().objective()
              + " cannot continue");
    }
    for (Parameter<?> parameter : FIXED) {
      if (given.isGiven(parameter) && !given.get(parameter).equals(old.get(parameter))) {
        throw new BadInputException(
            parameter.name()
                + " is "
                + given.get(parameter)
                + ", but the initial model's is "
                + old.get(parameter));
      }
    }
    Map<String, String> merged = new TreeMap<>(old.asMap());
    merged.putAll(given.asMap());
    if (!given.isGiven(ParameterTable.ETA) && !given.isGiven(ParameterTable.NUM_ROUND)) {
      merged.put(
          ParameterTable.ETA.name(),
          model.summary().parameters().getOrDefault(ParameterTable.ETA.name(), "0.3"));
      notes.accept(
          "adding 100 rounds at the initial model's eta, " + merged.get(ParameterTable.ETA.name()));
    }
    return Parameters.of(merged);
  }

  static void checkFeatures(Model model, Header header) {
    List<Feature> old = model.schema().features();
    for (int f = 0; f < Math.max(old.size(), header.features().size()); f++) {
      String had = f < old.size() ? describe(old.get(f).name(), old.get(f).type()) : "absent";
      String has =
          f < header.features().size()
              ? describe(header.features().get(f).name(), header.features().get(f).type())
              : "absent";
      if (!had.equals(has)) {
        throw new BadInputException(
            "the initial model has other features: feature "
                + f
                + " is "
                + had
                + " there, but "
                + has
                + " in the table");
      }
    }
  }

  private static String describe(String name, FeatureType type) {
    return "'" + name + "' (" + type.name().toLowerCase(Locale.ROOT) + ")";
  }
}
