package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.dataset.Fitted;
import coppice.fit.formula.Design;
import coppice.fit.formula.Formula;
import coppice.fit.linear.LogitLearner;
import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.fit.problem.NewtonBoosting;
import coppice.local.TableRoles;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.column.TimeTexts;
import coppice.read.value.Numbers;
import coppice.spark.frame.ColumnNames;
import coppice.spark.frame.FrameFit;
import coppice.spark.frame.FrameRoles;
import coppice.spark.frame.FrameTable;
import coppice.spark.rdd.CancelWatch;
import coppice.training.CustomMetric;
import coppice.training.CustomObjective;
import coppice.training.TrainingOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * What every estimator does: checks its Params against a schema, fits, and hands its Params to the
 * model.
 */
public final class Fitting {
  /** StringIndexer's name for the level of all that it does not know. */
  private static final String UNKNOWN = "__unknown";

  private final Estimator<?> stage;
  private final StageKind kind;
  private final Settings settings;

  public Fitting(Estimator<?> stage, StageKind kind) {
    this.stage = stage;
    this.kind = kind;
    this.settings = new Settings(stage);
  }

  /** Checks all that needs no rows, and adds the output columns. */
  public StructType transformSchema(StructType schema) {
    return StageLog.translating(
        () -> {
          TableRoles roles = roles(schema);
          StructType respelt = ColumnNames.respelt(schema, roles.named());
          boolean textLabel = new FrameRoles(respelt, roles).hasTextLabel();
          if (textLabel && (kind.isMllib() || !kind.classifies())) {
            throw new BadInputException(
                "the label "
                    + Names.quote(roles.label())
                    + " is text, but a "
                    + kind.estimator
                    + " needs numbers; CoppiceClassifier takes text");
          }
          Schema.checkThresholds(settings.thresholds(), settings.thresholds().size());
          int outputs = 1;
          Optional<Loss> loss = Optional.empty();
          if (kind == StageKind.LOGIT) {
            LogitLearner.check(
                logitParameters(),
                roles
                    .terms(List.of(respelt.fieldNames()))
                    .map(Formula.Terms::intercept)
                    .orElse(true));
          } else if (!kind.isMllib()) {
            Parameters parameters = Parameters.of(learnerParameters());
            loss = checkObjective(parameters);
            outputs =
                loss.filter(own -> !own.hasClasses() && own.link() != Link.NORMAL)
                    .map(own -> own.outputNames(List.of(), parameters).size())
                    .orElse(1);
          }
          return new OutputColumns(
                  settings,
                  new OutputColumns.Shape(
                      Math.max(outputs, roles.labels().size()),
                      roles.labels().size(),
                      textLabel,
                      loss.filter(own -> own.link() == Link.NORMAL).isPresent(),
                      settings.isSet("coverage")))
              .appendTo(schema, roles.label(), Map.of());
        });
  }

  private TableRoles roles(StructType schema) {
    Parameters folds =
        Parameters.of(
            settings.given(
                List.of(
                    ParameterTable.TIME_COLUMN,
                    ParameterTable.FOLD_COLUMN,
                    ParameterTable.MODEL_PER)));
    TableRoles roles = settings.roles();
    if (settings.texts("featuresCols").contains(folds.get(ParameterTable.FOLD_COLUMN))) {
      throw new BadInputException("foldCol is among featuresCols too; a column has one role");
    }
    return roles.forFit(
        folds, null, List.of(ColumnNames.respelt(schema, roles.named()).fieldNames()), "the frame");
  }

  /** Returns the loss, if it is given. */
  private Optional<Loss> checkObjective(Parameters parameters) {
    Optional<Loss> loss = parameters.find(ParameterTable.OBJECTIVE).map(Losses::named);
    if (loss.isPresent() && StageKind.of(loss.get()) != kind) {
      throw new BadInputException(
          "objective is "
              + loss.get().name()
              + ", which a "
              + StageKind.of(loss.get()).estimator
              + " trains, not a "
              + kind.estimator);
    }
    Optional<String> type = settings.text(StageTable.OBJECTIVE_TYPE);
    if (type.isPresent() && type.get().equals("classification") != kind.classifies()) {
      throw new BadInputException(
          "objectiveType is " + type.get() + ", which a " + kind.estimator + " does not do");
    }
    return loss;
  }

  /** Fits, and makes a model stage with this stage's Params. */
  public <M extends org.apache.spark.ml.Model<M>> M fit(
      Dataset<?> frame, Estimator<M> parent, BiFunction<String, StageData, M> make) {
    Optional<Model> sent = StageRequests.initialModel(frame);
    if (sent.isPresent()) {
      Estimator<?> continuing = stage.copy(ParamMap.empty());
      continuing.set("initialModel", sent.get());
      return new Fitting(continuing, kind).fit(frame.drop(StageRequests.INITIAL), parent, make);
    }
    StructType unused = transformSchema(frame.schema());
    return CancelWatch.during(frame.sparkSession(), () -> fitModel(frame, parent, make));
  }

  private <M extends org.apache.spark.ml.Model<M>> M fitModel(
      Dataset<?> frame, Estimator<M> parent, BiFunction<String, StageData, M> make) {
    TableRoles roles = StageLog.translating(() -> roles(frame.schema()));
    StageLog log = new StageLog(settings);
    FrameTable table = StageLog.translating(() -> table(frame, roles, log));
    Optional<NominalAttribute> label =
        table
            .nominalLabel()
            .filter(found -> kind == StageKind.CLASSIFIER || kind == StageKind.LOGIT);
    List<String> names =
        label
            .filter(found -> found.values().isDefined())
            .map(
                found ->
                    Stream.of(found.values().get()).filter(name -> !name.equals(UNKNOWN)).toList())
            .orElse(List.of());
    Fitted fitted = StageLog.translating(() -> fit(frame, table, names.size(), log));
    warnIfEvaluatorsMisread(table, fitted.model().schema().classes(), log);
    M model =
        stage
            .copyValues(
                make.apply(
                    stage.uid(),
                    new StageData(
                        new Fitted(fitted.model(), fitted.pooled(), fitted.converged()),
                        table.widths(),
                        names,
                        log.warnings())),
                ParamMap.empty())
            .setParent(parent);
    if (kind != StageKind.LOGIT && !kind.isMllib()) {
      showChoices(model, fitted.model());
    }
    if (settings.text(StageTable.FORMULA).isPresent()) {
      model.set("featuresCols", table.featureColumns().toArray(String[]::new));
      model.set("labelCol", roles.label());
    } else if (roles.addsModelColumn()) {
      model.set("featuresCols", table.featureColumns().toArray(String[]::new));
      model.clear(model.getParam("featuresCol"));
    }
    if (table.hasTextLabel()) {
      model.set("predictedLabelCol", settings.get(StageTable.PREDICTED_LABEL_COL));
    }

    return model;
  }

  /** In a logistic regression every string is a category, as in spark.logit. */
  private FrameTable table(Dataset<?> frame, TableRoles roles, StageLog log) {
    FrameTable table =
        FrameTable.of(frame, roles, settings.texts("featureNames"), settings.texts("featureTypes"));
    return kind == StageKind.LOGIT
        ? table
        : table.forFit(
            settings.find("initialModel", Model.class), TimeTexts.Hints.NONE, log::note, log::warn);
  }

  /** What the fit chose becomes the fitted stage's defaults, so its getters give what was used. */
  private void showChoices(Params fittedStage, Model model) {
    Map<String, String> used = new HashMap<>(model.summary().parameters());
    int earlierRounds = settings.find("initialModel", Model.class).map(Model::rounds).orElse(0);
    used.computeIfPresent(
        ParameterTable.NUM_ROUND.name(),
        (name, rounds) -> Integer.toString(Integer.parseInt(rounds) - earlierRounds));
    for (Parameter<?> row : ParameterTable.all()) {
      String value = used.get(row.name());
      if (value != null
          && fittedStage.hasParam(row.camelName())
          && !settings.isSet(row.camelName())) {
        fittedStage.setDefault(
            fittedStage.getParam(row.camelName()), TableParams.valueOf(row, value));
      }
    }
  }

  /** Spark's binary evaluator takes every label above 0.5 for the positive class. */
  private static void warnIfEvaluatorsMisread(
      FrameTable table, List<String> classes, StageLog log) {
    if (classes.size() == 2
        && !table.hasTextLabel()
        && Numbers.parse(classes.get(0)) > 0.5 == Numbers.parse(classes.get(1)) > 0.5) {
      log.warn(
          "Spark's BinaryClassificationEvaluator takes the classes "
              + Names.list(classes)
              + " for one; to use it, give the label as 0 and 1, or as text with labelIndexCol");
    }
  }

  private Fitted fit(Dataset<?> frame, FrameTable table, int declaredClasses, StageLog log) {
    if (kind == StageKind.LOGIT) {
      return FrameFit.logit(table, logitParameters(), log);
    } else if (kind.isMllib()) {
      GbtSettings gbt = new GbtSettings(settings);
      return FrameFit.trees(
          table,
          Optional.empty(),
          gbt.options(table.header().features().size()).withListener(log),
          new FrontEnd(Design.PLAIN, false, gbt.method(), settings.thresholds()),
          FrameFit.ALONE);
    }
    Map<String, Object> parameters = learnerParameters();
    if (declaredClasses > 2) {
      parameters.putIfAbsent(ParameterTable.NUM_CLASS.name(), declaredClasses);
    }
    TrainingOptions plain = TrainingOptions.of(parameters).withListener(log);
    TrainingOptions options =
        settings.find("initialModel", Model.class).map(plain::withInitialModel).orElse(plain);
    options =
        settings
            .find("customObj", CustomObjective.class)
            .map(options::withObjective)
            .orElse(options);
    options =
        settings.find("customEval", CustomMetric.class).map(options::withMetric).orElse(options);
    Optional<Dataset<?>> validation =
        settings.find("evalDataset", Dataset.class).map(found -> (Dataset<?>) found);
    return FrameFit.trees(
        table,
        validation,
        options,
        new FrontEnd(
            table.design(), kind.classifies(), NewtonBoosting.INSTANCE, settings.thresholds()),
        ManyFits.keeper(
            stage,
            frame.sparkSession().sparkContext(),
            List.of(table.header(), table.notations(), ownParams())));
  }

  /** The values of all the Params but those that only the engine reads. */
  private Map<String, Object> ownParams() {
    Map<String, Object> values = new HashMap<>();
    for (Param<?> param : stage.params()) {
      if (stage.isDefined(param)) {
        Object value = stage.getOrDefault(param);
        values.put(param.name(), value instanceof Object[] array ? List.of(array) : value);
      }
    }
    ParameterTable.all().stream()
        .filter(
            own ->
                !List.of(
                        ParameterTable.TIME_COLUMN,
                        ParameterTable.FOLD_COLUMN,
                        ParameterTable.MODEL_PER)
                    .contains(own))
        .forEach(own -> values.remove(own.camelName()));
    return values;
  }

  private Map<String, Object> learnerParameters() {
    Map<String, Object> parameters = settings.given(ParameterTable.all());
    Optional<Model> initial = settings.find("initialModel", Model.class);
    initial.ifPresent(kind::check);
    if (kind != StageKind.CLASSIFIER && initial.isEmpty()) {
      parameters.putIfAbsent(
          ParameterTable.OBJECTIVE.name(),
          (kind == StageKind.RANKER ? Losses.RANKING : Losses.ofRegressor(settings.offset()))
              .name());
    }
    return parameters;
  }

  private Parameters logitParameters() {
    Map<String, Object> parameters = settings.given(LogitTable.all());
    parameters.put(LogitTable.THRESHOLDS.name(), settings.thresholds());
    parameters.replaceAll(
        (name, value) ->
            value instanceof Matrix matrix
                ? IntStream.range(0, matrix.numRows())
                    .mapToObj(
                        k ->
                            IntStream.range(0, matrix.numCols())
                                .mapToObj(t -> matrix.apply(k, t))
                                .toList())
                    .toList()
                : value instanceof Vector vector ? vector.toArray() : value);
    return Parameters.of(parameters, LogitTable.all());
  }
}
