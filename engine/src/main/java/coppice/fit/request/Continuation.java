package coppice.fit.request;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.boost.Refit;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.AveragedFits;
import coppice.fit.problem.Dart;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.Header;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What a fit takes over from the model that it continues. */
public final class Continuation {
  /** These give the model's margins their meaning, so they cannot change. */
  private static final List<Parameter<?>> FIXED =
      List.of(ParameterTable.QUANTILE_ALPHA, ParameterTable.MISSING);

  /** These say how one fit starts, searches or reads its rows. All other settings carry over. */
  private static final List<Parameter<?>> OF_ONE_FIT =
      List.of(
          ParameterTable.NUM_ROUND,
          ParameterTable.BASE_SCORE,
          ParameterTable.NUM_CLASS,
          ParameterTable.EFFORT,
          ParameterTable.DERIVE,
          ParameterTable.MAX_MODEL_MB,
          ParameterTable.REFIT_DECAY,
          ParameterTable.MODEL_PER,
          ParameterTable.MIN_ROWS_PER_MODEL,
          ParameterTable.SKIP_INVALID_LABELS);

  private Continuation() {}

  /** The loss that measures and continues a model. */
  public static Loss lossOf(Model model) {
    Parameters recorded = settingsOf(model);
    return Losses.of(model)
        .filter(
            loss -> loss.outputNames(model.schema().classes(), recorded).size() == model.outputs())
        .orElseThrow(
            () ->
                new BadInputException(
                    "Coppice scores and explains a "
                        + model.objective()
                        + " model with "
                        + Numbers.count(model.outputs(), "output")
                        + ", but has no loss to measure or continue it with"));
  }

  /** The settings that a model records and that carry over. */
  public static Parameters settingsOf(Model model) {
    Map<String, String> settings = new TreeMap<>();
    for (Parameter<?> own : ParameterTable.all()) {
      String text = model.summary().parameters().get(own.name());
      if (text != null && own.topic() != Parameter.Topic.VALIDATION && !OF_ONE_FIT.contains(own)) {
        try {
          settings.put(own.name(), own.spell(text));
        } catch (BadInputException expected) {
          // Another library allows values that Coppice does not, such as an eta over 1.
        }
      }
    }
    return Parameters.of(settings);
  }

  /** The parameters that a model was made with. A slope that it does not record was 1. */
  public static Parameters meaningOf(Model model) {
    Loss loss = lossOf(model);
    Parameters settings = settingsOf(model);
    return withOwnSlope(settings, settings, loss)
        .with(ParameterTable.OBJECTIVE, loss.name())
        .with(ParameterTable.MISSING, model.schema().missing());
  }

  private static Parameters withOwnSlope(Parameters parameters, Parameters recorded, Loss loss) {
    return loss.parameters().contains(ParameterTable.HUBER_SLOPE)
        ? parameters.with(ParameterTable.HUBER_SLOPE, recorded.get(ParameterTable.HUBER_SLOPE))
        : parameters;
  }

  /** A resumed fit keeps what its checkpoint took from the rows, and all that a search chose. */
  static Parameters resuming(Model checkpoint, Parameters asked, boolean automatic) {
    Parameters recorded = Parameters.of(checkpoint.summary().parameters());
    Parameters sloped = withOwnSlope(asked, recorded, lossOf(checkpoint));
    Parameters kept =
        recorded
            .find(ParameterTable.WITHHELD_FEATURES)
            .map(names -> sloped.with(ParameterTable.WITHHELD_FEATURES, names))
            .orElse(sloped);
    return automatic ? kept.without(ParameterTable.NUM_ROUND).over(recorded) : kept;
  }

  /** The given parameters on top of the model's. */
  static Parameters parameters(Model model, Parameters given, Consumer<String> notes) {
    model.checkSingle("be continued or refitted");
    model.checkUnhashed("be continued or refitted");
    // An imported model has not recorded its marker, so it takes the given one.
    boolean takesMarker = model.summary().rows() == 0 && Double.isNaN(model.schema().missing());
    Parameters old =
        meaningOf(takesMarker ? model.withMissing(given.get(ParameterTable.MISSING)) : model);
    Optional<Loss> loss =
        given.find(ParameterTable.OBJECTIVE).map(name -> Losses.named(name).through(model.link()));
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
    } else if (loss.isEmpty() && Losses.find(model.objective()).isEmpty()) {
      throw new BadInputException(
          "the initial model's objective is "
              + model.objective()
              + ", which Coppice cannot train; to continue with another, give an objective such as "
              + lossOf(model).name());
    } else if (loss.isPresent()
        && (loss.get().link() != lossOf(model).link()
            || loss.get().kind() != lossOf(model).kind())) {
      throw new BadInputException(
          "the initial model's objective is "
              + model.objective()
              + ", whose margins "
              + loss.get().name()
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
    Parameters carried = AveragedFits.yielding(old, given);
    if (given.isGiven(ParameterTable.OBJECTIVE)) {
      carried = carried.without(ParameterTable.LOSS);
    }
    if (!model.summary().changes().isEmpty()) {
      // A calibration has taken out what class weights did, and they would bring it back.
      carried =
          carried.without(ParameterTable.CLASS_WEIGHT).without(ParameterTable.SCALE_POS_WEIGHT);
      notes.accept(
          "the initial model was "
              + String.join(", and ", model.summary().changes())
              + ", so no class weights carry over; the new model may gain by a calibration of its own");
    }
    Parameters merged = given.over(carried);
    if (given.isGiven(ParameterTable.REFIT_DECAY)) {
      Parameters refit =
          Refit.parameters(model, given, merged)
              .with(ParameterTable.ETA, merged.get(ParameterTable.ETA));
      notes.accept(
          "renewing the leaves of "
              + Numbers.count(model.trees().size(), "tree")
              + ", with eta "
              + Numbers.text(refit.get(ParameterTable.ETA))
              + (merged.isGiven(ParameterTable.ETA)
                  ? ""
                  : "; the model's file does not say what it was, so give eta if that is wrong"));
      return refit;
    } else if (model.isLinear()) {
      return merged.with(ParameterTable.BOOSTER, "gblinear");
    }
    Map<String, String> kept = new TreeMap<>(merged.changed(ParameterTable.all()));
    kept.keySet().removeAll(given.asMap().keySet());
    kept.remove(ParameterTable.OBJECTIVE.name());
    if (!given.isGiven(ParameterTable.ETA)) {
      kept.put(ParameterTable.ETA.name(), Numbers.text(merged.get(ParameterTable.ETA)));
    }
    notes.accept(
        "adding "
            + Numbers.count(merged.get(ParameterTable.NUM_ROUND), "round")
            + " to the initial model"
            + kept.entrySet().stream()
                .map(own -> ", " + own.getKey() + " " + own.getValue())
                .collect(Collectors.joining())
            + (old.isGiven(ParameterTable.ETA)
                ? ""
                : "; its file does not say how its trees were grown, so give any constraints again"));
    // A model must go on saying that its early rounds were changed by later ones.
    boolean leavesDart =
        Dart.of(old).isPresent()
            && Dart.of(merged).isEmpty()
            && !merged.isChanged(ParameterTable.AVERAGE_WITH);
    return (leavesDart
            ? merged.with(ParameterTable.BOOSTER, "dart").with(ParameterTable.SKIP_DROP, 1.0)
            : merged)
        .with(ParameterTable.ETA, merged.get(ParameterTable.ETA));
  }

  /** The notations of a continued model, from those of the initial model and of the new rows. */
  public static Notations notations(Notations old, Notations table) {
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
    return old.withColumns(merged);
  }

  public static void checkLabels(Model model, Header header) {
    List<String> known = model.schema().labels();
    if (known.size() != header.labels().size()
        || (!known.equals(header.labels()) && known.containsAll(header.labels()))) {
      throw new BadInputException(
          "the model predicts "
              + Names.list(model.schema().labelColumns())
              + ", in that order, but the table's label is "
              + Names.quote(header.label()));
    }
  }

  static void checkFeatures(Model model, Header header) {
    checkLabels(model, header);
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
  public static Optional<String> difference(List<Feature> old, boolean named, Header header) {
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
