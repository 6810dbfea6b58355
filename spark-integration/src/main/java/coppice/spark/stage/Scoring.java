package coppice.spark.stage;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import coppice.Coppice;
import coppice.ModelFormat;
import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Dialect;
import coppice.model.Importance;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.read.value.Numbers;
import coppice.spark.frame.ColumnNames;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.Slots;
import coppice.spark.rdd.Broadcasts;
import coppice.table.Row;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What every model stage does: scores vectors and frames as its Params say. */
public final class Scoring implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String SCORES = "__coppice_scores";

  /** The outputs that one call of the scorer gives. */
  private static final List<OutputColumns.Output> TOGETHER =
      List.of(
          OutputColumns.Output.RAW,
          OutputColumns.Output.PROBABILITY,
          OutputColumns.Output.PREDICTION,
          OutputColumns.Output.DEVIATION,
          OutputColumns.Output.LOWER,
          OutputColumns.Output.UPPER,
          OutputColumns.Output.CLASSES,
          OutputColumns.Output.PREDICTED_LABEL);

  private static final Object UNSET = new Object();

  private final Params stage;
  private final StageKind kind;
  private final StageData data;

  /** The Params that change the model's scores. */
  private final List<Param<Object>> shaping;

  private transient volatile Compilations.@Nullable Compilation current;

  public Scoring(Params stage, StageKind kind, StageData data) {
    kind.check(data.model());
    this.stage = stage;
    this.kind = kind;
    this.data = data;
    shaping =
        Stream.of(
                "treeLimit",
                "threshold",
                "thresholds",
                "missing",
                "numReasons",
                "baseMarginCol",
                "exposureCol")
            .filter(stage::hasParam)
            .map(stage::getParam)
            .toList();
  }

  public StageData data() {
    return data;
  }

  /** The model with the stage's tree limit, thresholds, missing marker and offset. */
  public Model model() {
    return compiled().model;
  }

  CompiledModel compiled() {
    return compilation().compiled;
  }

  private Compilations.Compilation compilation() {
    Object[] values = new Object[shaping.size()];
    Arrays.setAll(
        values, i -> stage.isSet(shaping.get(i)) ? stage.getOrDefault(shaping.get(i)) : UNSET);
    Compilations.Compilation known = current;
    if (known == null || !known.isFor(values)) {
      known =
          data.compilations()
              .of(
                  values,
                  () ->
                      new CompiledModel(
                          shaped(new Settings(stage)),
                          kind,
                          data,
                          new Settings(stage).find("numReasons", Integer.class).orElse(1)));
      current = known;
    }
    return known;
  }

  /**
   * An absent entry of Spark's vectors is 0, whatever an imported model's library would make of it.
   */
  private Model shaped(Settings settings) {
    Schema own =
        settings.dropsOffset() ? data.model().schema().withoutOffset() : data.model().schema();
    Schema schema =
        own.withMissing(
            settings.isSet("missing") ? settings.get(ParameterTable.MISSING) : own.missing(),
            own.dialect() == Dialect.XGBOOST ? Dialect.XGBOOST_SPARK : own.dialect());
    Model model =
        data.model()
            .withSchema(
                settings.thresholds().isEmpty() && data.widths().length == 0
                    ? schema
                    : schema.withThresholds(settings.thresholds()));
    int limit = settings.find("treeLimit", Integer.class).orElse(0);
    if (limit > 0 && model.isLinear()) {
      StageLog.warnOnce("treeLimit has no effect on a linear model");
    }
    return limit == 0 ? model : model.firstRounds(limit);
  }

  public int numFeatures() {
    return data.model().schema().inputs().size();
  }

  public int numClasses() {
    return data.model().isMultiLabel() ? 2 : data.model().schema().classes().size();
  }

  private int predictionCount() {
    Model model = data.model();
    return model.schema().classes().isEmpty() && model.link() != Link.NORMAL ? model.outputs() : 1;
  }

  private Row row(CompiledModel model, Vector features) {
    Row row = new Row(model.inputs().size());
    InputColumns.ofVector(model.inputs())
        .fill(RowFactory.create(features), model.inputs(), Notations.PLAIN, row);
    return row;
  }

  private double[] margins(CompiledModel model, Vector features) {
    return model.scorer().margins(row(model, features), new double[model.model.outputs()]);
  }

  public double predict(Vector features) {
    CompiledModel model = compiled();
    double[] predictions = model.predictions(margins(model, features));
    if (predictionCount() > 1) {
      throw new BadInputException(
          "the model has " + predictions.length + " outputs; call transform, not predict");
    }
    return kind.classifies()
        ? model.classValues[model.scorer().classIndex(predictions)]
        : predictions[0];
  }

  public Vector predictRaw(Vector features) {
    return compiled().raw(margins(compiled(), features));
  }

  public Vector toProbability(Vector raw) {
    CompiledModel model = compiled();
    return model.probability(
        model.predictions(
            model.model.outputs() > 1
                ? raw.toArray()
                : new double[] {raw.apply(1) / kind.rawScale()}));
  }

  public Vector predictLeaf(Vector features) {
    return compiled().leaves(row(compiled(), features));
  }

  /** Each feature's share of the total gain. */
  public Vector importances() {
    double[] gains =
        model().importances(Importance.TOTAL_GAIN).values().stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double total = Arrays.stream(gains).sum();
    return Vectors.dense(Arrays.stream(gains).map(gain -> total > 0 ? gain / total : 0).toArray())
        .toSparse();
  }

  /** Writes a file on any Hadoop file system, and logs and returns the caveats. */
  public List<String> export(String path, ModelFormat format) {
    List<String> caveats = new ArrayList<>();
    try {
      Persistence.storage()
          .replace(path, out -> caveats.addAll(Coppice.export(model(), format, out)));
    } catch (IOException e) {
      throw Storage.failure("write", path, e);
    }
    caveats.forEach(StageLog::warning);
    return caveats;
  }

  public StructType transformSchema(StructType schema) {
    Settings settings = new Settings(stage);
    InputColumns unused = inputs(schema, line -> {});
    return outputs(settings).appendTo(schema, label(settings), metadata());
  }

  String label(Settings settings) {
    return settings.isSet("labelCol")
        ? settings.text("labelCol").orElse("")
        : data.model().schema().label();
  }

  List<String> labels(Settings settings) {
    List<String> given = settings.texts("labelCols");
    return !given.isEmpty()
        ? given
        : data.model().schema().labels().isEmpty()
            ? List.of(label(settings))
            : data.model().schema().labels();
  }

  private OutputColumns outputs(Settings settings) {
    boolean textClasses =
        model().schema().classes().stream().anyMatch(name -> Double.isNaN(Numbers.parse(name)));
    return new OutputColumns(
        settings,
        new OutputColumns.Shape(
            predictionCount(),
            model().schema().labelColumns().size(),
            textClasses,
            model().link() == Link.NORMAL,
            model().coverage() != null));
  }

  private Map<OutputColumns.Output, Metadata> metadata() {
    CompiledModel model = compiled();
    Map<OutputColumns.Output, Metadata> metadata = new EnumMap<>(OutputColumns.Output.class);
    BiConsumer<OutputColumns.Output, Integer> sized =
        (output, size) ->
            metadata.put(
                output,
                size == 0
                    ? Metadata.empty()
                    : new AttributeGroup(output.name(), size).toMetadata());
    sized.accept(OutputColumns.Output.RAW, model.classNames().size());
    sized.accept(OutputColumns.Output.PROBABILITY, model.classNames().size());
    sized.accept(OutputColumns.Output.LEAVES, model.model.trees().size());
    sized.accept(OutputColumns.Output.LEAF_RANKS, model.model.trees().size());
    if (new Settings(stage).text(StageTable.CONTRIB_PREDICTION_COL).isPresent()) {
      metadata.put(
          OutputColumns.Output.CONTRIBUTIONS,
          Contributions.metadata(model.model, model.classNames()));
    }
    if (kind.classifies()
        && !model.model.isMultiLabel()
        && IntStream.range(0, numClasses()).allMatch(c -> model.classValues[c] == c)) {
      Metadata nominal =
          NominalAttribute.defaultAttr()
              .withValues(model.classNames().toArray(String[]::new))
              .toMetadata();
      metadata.put(OutputColumns.Output.PREDICTION, nominal);
      metadata.put(OutputColumns.Output.LABEL_INDEX, nominal);
    }
    return metadata;
  }

  Broadcasts.Handle<CompiledModel> broadcast(SparkContext spark) {
    return compilation().broadcast(spark);
  }

  InputColumns inputs(StructType schema) {
    return inputs(schema, StageLog::warning);
  }

  private InputColumns inputs(StructType schema, Consumer<String> warnings) {
    return InputColumns.Choice.of(new Settings(stage), data).in(schema, data.model(), warnings);
  }

  /** Makes a {@link SqlFunction} of the stage as it is now. */
  public void register(SparkSession spark, String name) {
    Settings settings = new Settings(stage);
    Map<OutputColumns.Output, StructField> fields =
        outputs(settings).fields(new StructType(), label(settings), Map.of());
    StructType result = new StructType();
    for (StructField field : fields.values()) {
      result = result.add(field.name(), SqlFunction.inSql(field.dataType()));
    }
    SqlFunction function =
        new SqlFunction(
            broadcast(spark.sparkContext()),
            InputColumns.Choice.of(settings, data),
            List.copyOf(fields.keySet()),
            settings.text("handleInvalid").orElse("keep"));
    spark.udf().register(name, udf(function, result));
  }

  public Dataset<org.apache.spark.sql.Row> transform(Dataset<?> frame) {
    return StageRequests.answer(stage, this, frame).orElseGet(() -> score(frame));
  }

  private Dataset<org.apache.spark.sql.Row> score(Dataset<?> frame) {
    Settings settings = new Settings(stage);
    StructType schema = frame.schema();
    InputColumns inputs = inputs(schema);
    warnIfLabelIsReindexed(schema, label(settings));
    OutputColumns outputs = outputs(settings);
    Map<OutputColumns.Output, StructField> fields =
        outputs.fields(schema, label(settings), metadata());
    Broadcasts.Handle<CompiledModel> handle = broadcast(frame.sparkSession().sparkContext());
    BiFunction<RowFunction.Work<?>, DataType, Column> call =
        (work, type) ->
            udf(new RowFunction<>(handle, inputs, work), type).apply(inputs.struct(schema));
    String invalid = settings.text("handleInvalid").orElse("keep");
    Dataset<?> valid =
        invalid.equals("skip")
            ? frame.where(
                call.apply((model, row) -> model.fault(row).isEmpty(), DataTypes.BooleanType))
            : frame;
    List<OutputColumns.Output> together = TOGETHER.stream().filter(fields::containsKey).toList();
    StructType scores =
        new StructType(
            together.stream()
                .map(
                    output ->
                        DataTypes.createStructField(output.name(), outputs.type(output), true))
                .toArray(StructField[]::new));
    List<Column> selected = new ArrayList<>(List.of(col("*")));
    fields.forEach(
        (output, field) -> {
          Column value =
              switch (output) {
                case LABEL_INDEX ->
                    udf((String label) -> handle.get().classValue(label), field.dataType())
                        .apply(FrameColumn.named(label(settings)).cast("string"));
                case LEAVES, LEAF_RANKS -> call.apply(CompiledModel::leaves, field.dataType());
                case CONTRIBUTIONS ->
                    call.apply((model, row) -> model.contributions().of(row), field.dataType());
                case REASONS -> call.apply(CompiledModel::reasons, field.dataType());
                case INTERACTIONS -> call.apply(CompiledModel::interactions, field.dataType());
                default -> col(SCORES).getField(output.name());
              };
          selected.add(value.as(field.name(), field.metadata()));
        });
    return valid
        .withColumn(SCORES, call.apply(new Scores(together, invalid), scores))
        .select(selected.toArray(Column[]::new))
        .drop(SCORES);
  }

  /** A row's outputs as a struct. Each task has a copy of this. */
  private static final class Scores implements RowFunction.Work<org.apache.spark.sql.Row> {
    private static final long serialVersionUID = 1L;

    private final List<OutputColumns.Output> outputs;
    private final boolean strict;

    /** The rows that are still to be looked at for unseen categories. */
    private int looks;

    Scores(List<OutputColumns.Output> outputs, String onInvalid) {
      this.outputs = outputs;
      strict = onInvalid.equals("error");
      looks = onInvalid.equals("keep") ? CompiledModel.LOOKS : 0;
    }

    @Override
    public org.apache.spark.sql.Row on(CompiledModel model, Row row) {
      if (looks > 0) {
        looks--;
        model.warnOfUnseen(row);
      }
      return RowFactory.create(model.outputs(row, outputs, strict));
    }
  }

  /** An evaluator would compare the model's indices of the classes with the frame's. */
  private void warnIfLabelIsReindexed(StructType schema, String label) {
    List<String> levels = ColumnNames.find(schema, label).map(Slots::levels).orElse(List.of());
    List<String> trained = data.classNames();
    int common = Math.min(levels.size(), trained.size());
    if (!levels.subList(0, common).equals(trained.subList(0, common))) {
      StageLog.warning(
          "the label's levels are "
              + Names.list(levels)
              + ", but predictions are indices into "
              + Names.list(trained)
              + "; index the label with the stage that was fitted for training");
    }
  }
}
