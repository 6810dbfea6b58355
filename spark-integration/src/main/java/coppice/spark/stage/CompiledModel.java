package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.PooledLevels;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Schema;
import coppice.read.column.Inputs;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** A model with all that scoring derives from it, made once in each JVM that it is sent to. */
final class CompiledModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A task looks for unseen categories in so many rows, which shows a column that is all wrong. */
  static final int LOOKS = 1000;

  final Model model;
  final StageKind kind;
  private final PooledLevels pooled;
  private final List<String> classNames;
  private final int reasons;

  /**
   * By class, what predictionCol holds: its number if all classes are numbers, else its position.
   */
  final double[] classValues;

  private transient volatile @Nullable Parts parts;

  private record Parts(
      Scorer scorer,
      Contributions contributions,
      RowDecoder decoder,
      List<Feature> inputs,
      MissingMarker missing,
      int[][] leafRanks,
      UsedFeatures used,
      Set<String> warned) {}

  CompiledModel(Model model, StageKind kind, StageData data, int reasons) {
    this.reasons = reasons;
    this.model = model;
    this.kind = kind;
    pooled = data.fitted().pooled();
    List<String> classes = model.schema().classes();
    double[] numbers = classes.stream().mapToDouble(Numbers::parse).toArray();
    boolean numeric =
        Arrays.stream(numbers).filter(Double::isFinite).distinct().count() == numbers.length;
    classValues = numeric ? numbers : IntStream.range(0, numbers.length).asDoubleStream().toArray();
    classNames =
        IntStream.range(0, numbers.length)
            .mapToObj(
                c ->
                    classValues[c] >= 0 && classValues[c] < data.classNames().size()
                        ? data.classNames().get((int) classValues[c])
                        : classes.get(c))
            .toList();
  }

  private Parts parts() {
    Parts made = parts;
    if (made == null) {
      Schema schema = model.schema();
      List<Feature> inputs = List.copyOf(schema.inputs());
      Scorer scorer = new Scorer(model);
      made =
          new Parts(
              scorer,
              new Contributions(scorer),
              new RowDecoder(schema),
              inputs,
              new MissingMarker(schema.missing()),
              kind.isMllib()
                  ? model.trees().stream().map(GbtTrees::leafRanks).toArray(int[][]::new)
                  : new int[0][],
              new UsedFeatures(model),
              ConcurrentHashMap.newKeySet());
      parts = made;
    }
    return made;
  }

  Scorer scorer() {
    return parts().scorer;
  }

  Contributions contributions() {
    return parts().contributions;
  }

  List<Feature> inputs() {
    return parts().inputs;
  }

  List<String> classNames() {
    return classNames;
  }

  /**
   * Why a row is invalid: a category that training never saw or, in a logistic regression, any
   * missing value.
   */
  Optional<String> fault(Row row) {
    Parts own = parts();
    for (int entry = 0; entry < row.size(); entry++) {
      Feature feature = own.inputs.get(row.feature(entry));
      if (kind == StageKind.LOGIT && isMissing(own, row, entry)) {
        return Optional.of("the feature " + Names.quote(feature.name()) + " is missing");
      }
      Optional<String> unseen = unseen(own, row, entry);
      if (unseen.isPresent()) {
        return unseen;
      }
    }
    return Optional.empty();
  }

  private static boolean isMissing(Parts own, Row row, int entry) {
    return row.text(entry) == null && own.missing.matches(row.number(entry));
  }

  private Optional<String> unseen(Parts own, Row row, int entry) {
    Feature feature = own.inputs.get(row.feature(entry));
    if (!feature.isCategorical()
        || isMissing(own, row, entry)
        || own.decoder.isFreeText(row.feature(entry))) {
      return Optional.empty();
    }
    double decoded = own.decoder.entry(row, entry);
    if (!Double.isNaN(decoded) && decoded != feature.other()) {
      return Optional.empty();
    }
    String category = Objects.requireNonNullElse(row.text(entry), Numbers.text(row.number(entry)));
    return pooled.mayHold(row.feature(entry), category)
        ? Optional.empty()
        : Optional.of(
            "the feature "
                + Names.quote(feature.name())
                + " has the unseen category "
                + Names.quote(category));
  }

  /** Logs the first unseen category of each feature, since a misspelt one is scored as missing. */
  void warnOfUnseen(Row row) {
    Parts own = parts();
    for (int entry = 0; entry < row.size(); entry++) {
      Feature feature = own.inputs.get(row.feature(entry));
      if (own.used.slot(row.feature(entry)) >= 0
          && Inputs.listsCategories(feature, model.schema().dialect())) {
        unseen(own, row, entry)
            .filter(line -> own.warned.add(feature.name()))
            .ifPresent(
                line ->
                    StageLog.warning(
                        line + "; with handleInvalid set to error, such a row is refused"));
      }
    }
  }

  /** Warns the first time that this model meets a line in this JVM. */
  void warnOnce(String line) {
    if (parts().warned.add(line)) {
      StageLog.warning(line);
    }
  }

  /**
   * A row's values for some output columns, other than the label's index.
   *
   * @param strict whether a {@link #fault} is an error
   */
  Object[] outputs(Row row, List<OutputColumns.Output> wanted, boolean strict) {
    Optional<String> fault = strict ? fault(row) : Optional.empty();
    if (fault.isPresent()) {
      throw new BadInputException(fault.get() + "; set handleInvalid to skip or keep");
    }
    double[] margins = scorer().margins(row, new double[model.outputs()]);
    double[] predictions = predictions(margins);
    int predicted = classNames.isEmpty() ? -1 : scorer().classIndex(predictions);
    double[] bounds =
        wanted.contains(OutputColumns.Output.LOWER) || wanted.contains(OutputColumns.Output.UPPER)
            ? scorer().interval(row, new double[2 * model.schema().labelColumns().size()])
            : new double[0];
    Object[] values = new Object[wanted.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (wanted.get(i)) {
            case RAW -> raw(margins);
            case PROBABILITY -> probability(predictions);
            case PREDICTED_LABEL -> classNames.get(predicted);
            case LEAVES, LEAF_RANKS -> leaves(row);
            case CONTRIBUTIONS -> contributions().of(row);
            case REASONS -> reasons(row);
            case INTERACTIONS -> interactions(row);
            case DEVIATION -> predictions[1];
            case LOWER ->
                oneOrVector(
                    IntStream.range(0, bounds.length / 2)
                        .mapToDouble(k -> bounds[2 * k])
                        .toArray());
            case UPPER ->
                oneOrVector(
                    IntStream.range(0, bounds.length / 2)
                        .mapToDouble(k -> bounds[2 * k + 1])
                        .toArray());
            case CLASSES ->
                Arrays.stream(scorer().classSetIndices(predictions))
                    .mapToObj(classNames::get)
                    .toArray(String[]::new);
            default ->
                predicted >= 0
                    ? (Object) classValues[predicted]
                    : model.isMultiLabel()
                        ? new DenseVector(
                            Arrays.stream(predictions)
                                .map(own -> scorer().isPositive(own) ? 1 : 0)
                                .toArray())
                        : model.link() == Link.NORMAL
                            ? (Object) predictions[0]
                            : oneOrVector(predictions);
          };
    }
    return values;
  }

  private static Object oneOrVector(double[] values) {
    return values.length > 1 ? new DenseVector(values) : (Object) values[0];
  }

  org.apache.spark.sql.Row[] reasons(Row row) {
    return scorer().reasons(row, reasons).stream()
        .map(own -> RowFactory.create(own.feature(), own.contribution(), own.output()))
        .toArray(org.apache.spark.sql.Row[]::new);
  }

  Vector interactions(Row row) {
    return new DenseVector(scorer().interactions(row, new double[scorer().interactionCount()]));
  }

  /** The predictions that the embedded scorer makes of these margins. */
  double[] predictions(double[] margins) {
    double[] predictions = margins.clone();
    model.link().apply(predictions, 0, predictions.length);
    return predictions;
  }

  Vector raw(double[] margins) {
    return new DenseVector(
        margins.length > 1
            ? margins
            : new double[] {-kind.rawScale() * margins[0], kind.rawScale() * margins[0]});
  }

  Vector probability(double[] predictions) {
    return new DenseVector(scorer().probabilities(predictions));
  }

  Vector leaves(Row row) {
    int[] leaves = scorer().leaves(row, new int[model.trees().size()]);
    return new DenseVector(
        IntStream.range(0, leaves.length)
            .mapToDouble(t -> kind.isMllib() ? parts().leafRanks[t][leaves[t]] : leaves[t])
            .toArray());
  }

  /** The number that predictionCol has for a label, or null if that is no class. */
  @Nullable Double classValue(@Nullable String label) {
    List<String> classes = model.schema().classes();
    int position =
        label == null
            ? -1
            : classes.contains(label)
                ? classes.indexOf(label)
                : classes.indexOf(Numbers.text(Numbers.parse(label)));
    return position < 0 ? null : classValues[position];
  }
}
