package coppice.read.column;

import coppice.model.Coding;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.read.decode.UsedFeatures;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The features that a table is to fill: those of a model, or of the table that one is trained on.
 *
 * @param named false if an imported model had no names
 * @param optional the names of those that the table need not have
 */
public record Inputs(
    List<Feature> features,
    Notations notations,
    boolean named,
    Dialect dialect,
    Set<String> optional)
    implements Serializable {
  public Inputs {
    features = List.copyOf(features);
    optional = Set.copyOf(optional);
  }

  /** Those of a training table. */
  public static Inputs of(List<Feature> features, Notations notations) {
    return new Inputs(features, notations, true, Dialect.COPPICE, Set.of());
  }

  /** A file of boosted_trees does not name the features that it never tests. */
  public static Inputs of(Model model) {
    Schema schema = model.schema();
    List<Feature> features = schema.inputs();
    Set<String> optional = Set.of();
    if (schema.dialect() == Dialect.BOOSTED_TREES) {
      UsedFeatures used = new UsedFeatures(model);
      optional =
          IntStream.range(0, features.size())
              .filter(f -> used.slot(f) < 0)
              .mapToObj(f -> features.get(f).name())
              .collect(Collectors.toSet());
    }
    return new Inputs(features, schema.notations(), schema.named(), schema.dialect(), optional);
  }

  public Inputs part(int first, int count) {
    return new Inputs(features.subList(first, first + count), notations, named, dialect, optional);
  }

  public Inputs withNotations(Notations others) {
    return new Inputs(features, others, named, dialect, optional);
  }

  public List<String> names() {
    return features.stream().map(Feature::name).toList();
  }

  public Notation notation(int feature) {
    return notations.get(features.get(feature).name());
  }

  /**
   * Whether each file must show its notation by itself. A model without notations was trained on
   * text that it kept no record of, while an imported one has only ever seen numbers.
   */
  public boolean lackNotations() {
    return !notations.known() && dialect == Dialect.COPPICE;
  }

  /** Whether the names tell only a place, as f0, f1, ... of an array do. */
  public boolean areNumbered() {
    return !named
        || IntStream.range(0, features.size())
            .allMatch(f -> features.get(f).name().equals("f" + f));
  }

  /**
   * Whether a category that the feature lacks is worth a word. Some files list only those in
   * splits.
   */
  public static boolean listsCategories(Feature feature, Dialect dialect) {
    return dialect == Dialect.COPPICE || feature.coding() == Coding.STORED;
  }

  /** A column's name as the model's library would have stored it, but for the mark $. */
  String stored(String column) {
    return dialect == Dialect.LIGHTGBM ? column.replace(' ', '_') : column;
  }

  /** A feature's name without the $ by which boosted_trees marks a categorical one. */
  String bare(String name) {
    return dialect == Dialect.BOOSTED_TREES && name.endsWith("$")
        ? name.substring(0, name.length() - 1)
        : name;
  }
}
