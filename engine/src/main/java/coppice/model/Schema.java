package coppice.model;

import coppice.base.annotation.Internal;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a model reads and what it predicts.
 *
 * @param features the inputs, in the order in which arrays hold them, and then any that are derived
 *     from those
 * @param named false if the features' names are made up, because an imported model had none
 * @param missing a number that counts as missing, beside NaN
 * @param dialect whose rules numbers are read by
 * @param label the name of the column that the model predicts
 * @param classes a classifier's classes, of two the positive one last; else empty
 * @param groupColumn the column of query ids, if training had one
 * @param baseMarginColumn the column that is added to the margin, if training had one
 * @param thresholds by class, what its probability is divided by when the class is chosen; empty if
 *     all are equal
 * @param notations how the columns were written in training
 * @param upperBoundColumn the column of the latest times of a survival label, if training had one
 * @param exposureColumn the column whose logarithm is added to the margin, if training had one
 * @param labels the columns of a model of several labels, which has an output for each and no
 *     classes; else empty
 */
public record Schema(
    List<Feature> features,
    boolean named,
    double missing,
    Dialect dialect,
    String label,
    List<String> classes,
    @Nullable String groupColumn,
    @Nullable String baseMarginColumn,
    List<Double> thresholds,
    @Internal Notations notations,
    @Nullable String upperBoundColumn,
    @Nullable String exposureColumn,
    List<String> labels)
    implements Serializable {
  /** Copies the lists, and checks that they fit together. */
  @Internal
  public Schema {
    features = List.copyOf(features);
    classes = List.copyOf(classes);
    thresholds = List.copyOf(thresholds);
    labels = List.copyOf(labels);
    checkThresholds(thresholds, labels.isEmpty() ? classes.size() : 2);
    Offset.of(baseMarginColumn, exposureColumn);
    int inputs = inputCount(features);
    int credited = creditedCount(features);
    for (int f = 0; f < features.size(); f++) {
      Feature feature = features.get(f);
      boolean fits =
          feature.isDerived() == f >= inputs
              && feature.isMade() == f >= credited
              && feature.factors().stream().allMatch(factor -> factor >= 0 && factor < inputs)
              && (feature.derivation().kind() == Derivation.Kind.LOOKUP
                  || feature.factors().stream().map(features::get).noneMatch(Feature::isHashed))
              && feature
                  .derivation()
                  .fits(
                      feature.type(),
                      feature.factors().stream().map(features::get).map(Feature::type).toList());
      if (!fits) {
        throw new BadInputException(
            "the feature "
                + Names.quote(feature.name())
                + " is derived from others that do not fit it, or stands before an input");
      }
    }
  }

  /** A schema that does not know how its columns were written. */
  @Internal
  public Schema(
      List<Feature> features,
      boolean named,
      double missing,
      Dialect dialect,
      String label,
      List<String> classes,
      @Nullable String groupColumn,
      @Nullable String baseMarginColumn,
      List<Double> thresholds) {
    this(
        features,
        named,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        thresholds,
        Notations.UNKNOWN,
        null,
        null,
        List.of());
  }

  /**
   * Refuses thresholds that a classifier with this many classes cannot use. None are always right.
   */
  @Internal
  public static void checkThresholds(List<Double> thresholds, int classes) {
    if (!thresholds.isEmpty() && thresholds.size() != classes) {
      throw new BadInputException(
          "thresholds is for " + thresholds.size() + " classes, but the model has " + classes);
    } else if (!thresholds.stream().allMatch(t -> t >= 0 && Double.isFinite(t))
        || thresholds.stream().filter(t -> t == 0).count() > 1) {
      throw new BadInputException(
          "thresholds must be numbers above 0, of which one may be 0; a single one is from 0 to 1");
    }
  }

  private static int inputCount(List<Feature> features) {
    int count = features.size();
    while (count > 0 && features.get(count - 1).isDerived()) {
      count--;
    }
    return count;
  }

  /** The column that every row needs beside its inputs, if training had one. */
  public Optional<Offset> offset() {
    return Offset.of(baseMarginColumn, exposureColumn);
  }

  /** This schema with no such column. */
  @Internal
  public Schema withoutOffset() {
    return new Schema(
        features,
        named,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        null,
        thresholds,
        notations,
        upperBoundColumn,
        null,
        labels);
  }

  /** The columns that it predicts: {@link #labels}, or else the one label. */
  public List<String> labelColumns() {
    return labels.isEmpty() ? List.of(label) : labels;
  }

  /** The features that a row gives: all but the derived ones. */
  public List<Feature> inputs() {
    return features.subList(0, inputCount(features));
  }

  private static int creditedCount(List<Feature> features) {
    int count = features.size();
    while (count > 0 && features.get(count - 1).isMade()) {
      count--;
    }
    return count;
  }

  /**
   * The features that have importances and contributions: the inputs, and a formula's interactions.
   * What the parameter derive made counts for the inputs that it was made of.
   */
  public List<Feature> credited() {
    return features.subList(0, creditedCount(features));
  }

  /** The positions among {@link #credited} that share the credit for a feature. */
  @Internal
  public List<Integer> creditFor(int feature) {
    return features.get(feature).isMade() ? features.get(feature).factors() : List.of(feature);
  }

  /** This schema with other features. */
  @Internal
  public Schema withFeatures(List<Feature> others) {
    return new Schema(
        others,
        named,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        thresholds,
        notations,
        upperBoundColumn,
        exposureColumn,
        labels);
  }

  /** The inputs' names, in order. */
  public List<String> inputNames() {
    return inputs().stream().map(Feature::name).toList();
  }

  /** The features' names, in order. */
  public List<String> featureNames() {
    return features.stream().map(Feature::name).toList();
  }

  /** This schema with other names for its inputs, in their order. */
  public Schema withInputNames(List<String> names) {
    if (names.size() != inputs().size()) {
      throw new BadInputException(
          "the model has " + Numbers.count(inputs().size(), "feature") + ", not " + names.size());
    }
    List<Feature> renamed = new ArrayList<>();
    for (Feature feature : features) {
      renamed.add(
          new Feature(
              feature.isDerived() ? feature.name() : names.get(renamed.size()),
              feature.type(),
              feature.categories(),
              feature.other(),
              feature.factors(),
              feature.derivation(),
              feature.coding()));
    }
    return new Schema(
        renamed,
        true,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        thresholds,
        notations.renamed(inputNames(), names),
        upperBoundColumn,
        exposureColumn,
        labels);
  }

  /** This schema with other names for its classes. */
  @Internal
  public Schema withClasses(List<String> names) {
    return new Schema(
        features,
        named,
        missing,
        dialect,
        label,
        names,
        groupColumn,
        baseMarginColumn,
        thresholds,
        notations,
        upperBoundColumn,
        exposureColumn,
        labels);
  }

  /** This schema with other thresholds. */
  public Schema withThresholds(List<Double> others) {
    return new Schema(
        features,
        named,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        others,
        notations,
        upperBoundColumn,
        exposureColumn,
        labels);
  }

  /** This schema with other notations. */
  @Internal
  public Schema withNotations(Notations others) {
    return new Schema(
        features,
        named,
        missing,
        dialect,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        thresholds,
        others,
        upperBoundColumn,
        exposureColumn,
        labels);
  }

  /** This schema with other rules for numbers. */
  @Internal
  public Schema withMissing(double marker, Dialect rules) {
    return new Schema(
        features,
        named,
        marker,
        rules,
        label,
        classes,
        groupColumn,
        baseMarginColumn,
        thresholds,
        notations,
        upperBoundColumn,
        exposureColumn,
        labels);
  }
}
