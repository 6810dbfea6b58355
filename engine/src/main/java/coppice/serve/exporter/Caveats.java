package coppice.serve.exporter;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Derivation;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Notation.Trait;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Tree;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ways in which an exported model may score differently from Coppice's, a line for each. */
final class Caveats {
  private final Model model;
  private final List<String> lines = new ArrayList<>();

  /** Refuses what no format can hold. */
  Caveats(Model model, String format) {
    this.model = model;
    if (model.hasLinearLeaves()) {
      throw new BadInputException(
          "the model has linear trees, which Coppice cannot export to " + format);
    }
    UsedFeatures used = new UsedFeatures(model);
    List<Feature> features = model.schema().features();

    for (int f = 0; f < features.size(); f++) {
      Derivation derivation = features.get(f).derivation();
      String name = Names.quote(features.get(f).name());
      if (used.slot(f) >= 0 && derivation.readsText()) {
        throw new BadInputException(
            format
                + " cannot split text into words as the model does for "
                + name
                + "; score with Coppice, or train with derive=none");
      }
    }
  }

  /** What every format lacks, or with {@code derives} false also cannot compute. */
  void addSchema(boolean derives) {
    addIfFeature(
        f ->
            !derives
                && model.schema().features().get(f).isDerived()
                && !model.schema().features().get(f).isMade(),
        "these are inputs there, to be computed as the product of their numbers or their categories joined by colons");
    addIfFeature(
        f -> model.schema().features().get(f).type() == FeatureType.TIME,
        "give these times as seconds since 1970");
    addIfNotation(Trait.PERCENT, "give these percentages as fractions, 15% as 0.15");
    addIfNotation(Trait.DURATION, "give these durations in seconds");
    addIfNotation(Trait.DASH_IS_ZERO, "give a dash in these as 0");
    addIfNotation(
        Trait.PADDED,
        "these had spaces around them in training; only one in front is passed over there, so take any others off");
    if (model.coverage() != null) {
      add("the intervals and sets of coverage are left out; only Coppice's own scorers give them");
    }
  }

  /**
   * For a model with thresholds. {@code remark} is null if the format cannot apply them to its
   * classes, and may be empty.
   */
  void addThresholds(@Nullable String remark) {
    if (model.schema().thresholds().isEmpty()) {
      return;
    } else if (remark == null || model.schema().classes().isEmpty()) {
      add(
          "the format gives no class by the thresholds, so divide the probabilities by "
              + model.schema().thresholds().stream()
                  .map(Numbers::text)
                  .collect(Collectors.joining(", "))
              + " and take the largest");
    } else if (!remark.isEmpty()) {
      add(remark);
    }
  }

  private void addIfNotation(Trait trait, String line) {
    Schema schema = model.schema();
    addIfFeature(f -> schema.notations().get(schema.features().get(f).name()).has(trait), line);
  }

  void add(String line) {
    lines.add(line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " "));
  }

  /** Adds the line, with the features, if any split has the trouble. */
  void addIfSplit(Predicate<Split> trouble, String line) {
    BitSet concerned = new BitSet();
    for (Tree tree : model.trees()) {
      for (Node node : tree.nodes()) {
        if (node.split() != null && trouble.test(node.split())) {
          concerned.set(node.split().feature());
        }
      }
    }
    addIfFeature(concerned::get, line);
  }

  /** Adds the line, with the features, if any has the trouble. */
  void addIfFeature(IntPredicate trouble, String line) {
    List<Feature> features = model.schema().features();
    List<String> names =
        IntStream.range(0, features.size())
            .filter(trouble)
            .mapToObj(f -> features.get(f).name())
            .toList();
    if (!names.isEmpty()) {
      add(line + ": " + Names.list(names));
    }
  }

  /** What an imported model reads otherwise than a runtime that takes numbers as they are. */
  void addDialect() {
    Schema schema = model.schema();
    if (!schema.dialect().isPlain()) {
      addIfSplit(
          split -> schema.features().get(split.feature()).type() == FeatureType.CODE,
          "a code with a fraction will be an unknown category, where the model cuts the fraction off");
    }
    if (!schema.dialect().isPlain() && !Double.isNaN(schema.missing())) {
      add(
          "only "
              + Numbers.text(schema.missing())
              + " itself will be missing, where the model also takes numbers within rounding of it");
    }
  }

  List<String> lines() {
    return List.copyOf(lines);
  }

  /** The numbers beside NaN that are missing values of a feature. */
  static double[] markers(Schema schema, Feature feature) {
    boolean spared =
        feature.type() == FeatureType.TEXT
            || (feature.isCategorical() && schema.dialect() == Dialect.LIGHTGBM);
    return spared ? new double[0] : new MissingMarker(schema.missing()).values();
  }
}
