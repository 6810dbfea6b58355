package coppice.boost;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.objective.Loss;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
import coppice.parameter.Parameters;
import coppice.table.Column;
import coppice.table.Header;
import coppice.value.Numbers;
import java.util.Arrays;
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
          ParameterTable.AFT_LOSS_DISTRIBUTION,
          ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE,
          ParameterTable.NDCG_EXP_GAIN);

  private Continuation() {}

  /**
   * The model's own loss or, for an objective of another library, one with its link and classes.
   */
  static Loss lossOf(Model model) {
    boolean hasClasses = !model.schema().classes().isEmpty();
    Optional<Loss> loss =
        Loss.find(model.objective())
            .or(
                () ->
                    Arrays.stream(Loss.values())
                        .filter(
                            like -> like.link() == model.link() && like.hasClasses() == hasClasses)
                        .findFirst())
            .filter(found -> found.hasClasses() == hasClasses)
            .filter(
                found ->
                    model.outputs() == 1
                        || found.kind() == Loss.Kind.MULTICLASS
                        || found == Loss.QUANTILE);
    return loss.orElseThrow(
        () ->
            new BadInputException(
                "Coppice scores and explains a "
                    + model.objective()
                    + " model with "
                    + Numbers.count(model.outputs(), "output")
                    + ", but has no loss to measure or continue it with"));
  }

  /** The parameters that say what a model predicts and how it is measured. */
  static Parameters meaningOf(Model model) {
    Map<String, String> recorded = new TreeMap<>(model.summary().parameters());
    recorded
        .keySet()
        .retainAll(Stream.concat(FIXED.stream(), INHERITED.stream()).map(Parameter::name).toList());
    return Parameters.of(recorded)
        .with(ParameterTable.OBJECTIVE, lossOf(model).objective())
        .with(ParameterTable.MISSING, model.schema().missing());
  }

  /** The given parameters on top of the model's. */
  static Parameters parameters(Model model, Parameters given, Consumer<String> notes) {
    // An imported model has not recorded its marker, so it takes the given one.
    boolean takesMarker = model.summary().rows() == 0 && Double.isNaN(model.schema().missing());
    Parameters old =
        meaningOf(takesMarker ? model.withMissing(given.get(ParameterTable.MISSING)) : model);
    Optional<Loss> loss = given.find(ParameterTable.OBJECTIVE).map(Loss::named);
    if (given.isGiven(ParameterTable.BOOSTER)
        && given.get(ParameterTable.BOOSTER).equals("gblinear") != model.isLinear()) {
      throw new BadInputException(
          "the initial model "
              + (model.isLinear() ? "is linear" : "has trees")
              + ", which the booster "
              + given.get(ParameterTable.BOOSTER)
              + " cannot continue");
    } else if (model.hasLinearLeaves()) {
      throw new BadInputException(
          "the initial model has linear trees, which Coppice cannot continue");
    } else if (loss.isEmpty() && Loss.find(model.objective()).isEmpty()) {
      throw new BadInputException(
          "the initial model's objective is "
              + model.objective()
              + ", which Coppice cannot train; to continue with another, give an objective such as "
              + lossOf(model).objective());
    } else if (loss.isPresent()
        && (loss.get().link() != lossOf(model).link()
            || loss.get().kind() != lossOf(model).kind())) {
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
    if (model.isLinear()) {
      merged.put(ParameterTable.BOOSTER.name(), "gblinear");
    } else if (!given.isGiven(ParameterTable.ETA) && !given.isGiven(ParameterTable.NUM_ROUND)) {
      String eta = model.summary().parameters().get(ParameterTable.ETA.name());
      merged.put(ParameterTable.ETA.name(), eta == null ? "0.3" : eta);
      notes.accept(
          eta == null
              ? "adding 100 rounds at eta 0.3, since the initial model does not record its own"
              : "adding 100 rounds at the initial model's eta, " + eta);
    }
    return Parameters.of(merged);
  }

  /**
   * Constraints do not carry over, and new trees without them would undo what the model keeps to.
   */
  static void warnOfConstraints(Model model, Parameters given, Consumer<String> warn) {
    for (Parameter<?> constraint :
        List.of(ParameterTable.MONOTONE_CONSTRAINTS, ParameterTable.INTERACTION_CONSTRAINTS)) {
      String old = model.summary().parameters().get(constraint.name());
      boolean free =
          constraint.equals(ParameterTable.MONOTONE_CONSTRAINTS)
              && old != null
              && old.matches("[\\s()\\[\\],0]*");
      if (old != null && !free && !given.isGiven(constraint)) {
        warn.accept(
            "the initial model has "
                + constraint.name()
                + " "
                + Names.quote(old)
                + ", which the new trees keep to only if it is given again");
      }
    }
  }

  /** The notations of a continued model, from those of the initial model and of the new rows. */
  static Notations notations(Notations old, Notations table) {
    if (!old.known()) {
      // Typed rows say nothing of how the initial model's text was written.
      return table.byColumn().isEmpty() ? old : table;
    }
    Map<String, Notation> merged = new TreeMap<>(old.byColumn());
    table.byColumn().entrySet().stream()
        .filter(own -> !own.getValue().levels().isEmpty())
        .forEach(
            own ->
                merged.put(
                    own.getKey(), old.get(own.getKey()).withLevels(own.getValue().levels())));
    return Notations.of(merged);
  }

  static void checkFeatures(Model model, Header header) {
    difference(model.schema().credited(), model.schema().named(), header)
        .ifPresent(
            found -> {
              throw new BadInputException("the initial model has other features: " + found);
            });
  }

  /**
   * The first feature that a table has otherwise than a model. Names that were made up do not
   * count.
   */
  static Optional<String> difference(List<Feature> old, boolean named, Header header) {
    List<Column> columns = header.features();
    for (int f = 0; f < Math.max(old.size(), columns.size()); f++) {
      boolean inBoth = f < old.size() && f < columns.size();
      if (!inBoth
          || old.get(f).type() != columns.get(f).type()
          || (named && !old.get(f).name().equals(columns.get(f).name()))) {
        return Optional.of(
            "feature "
                + f
                + " is "
                + (f < old.size() ? describe(old.get(f).name(), old.get(f).type()) : "absent")
                + " there, but "
                + (f < columns.size()
                    ? describe(columns.get(f).name(), columns.get(f).type())
                    : "absent")
                + " in the table");
      }
    }
    return Optional.empty();
  }

  private static String describe(String name, FeatureType type) {
    return "'" + name + "' (" + type.name().toLowerCase(Locale.ROOT) + ")";
  }
}
