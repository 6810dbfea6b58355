package coppice.spark.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.read.column.Inputs;
import coppice.read.column.TableColumns;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Brings a column into the terms of some features, by the names in its metadata: each slot of a
 * vector goes to the feature of its name, and each index becomes that of its level in training.
 * Where either side has no names, places and indices stay as they are.
 */
public final class Alignment implements Serializable {
  private static final long serialVersionUID = 1L;

  /** No level has this index, so it is an unknown category. */
  private static final double UNKNOWN = -1;

  private final boolean isVector;

  /** By slot, the place of its feature; empty if that is its own. */
  private final int[] places;

  /** By the place of a feature whose indices change, what each becomes. */
  private final TreeMap<Integer, double[]> codes = new TreeMap<>();

  /** By feature, its levels with those that this column adds, where a fit may learn new ones. */
  private final transient Map<String, List<String>> grownLevels = new HashMap<>();

  /** Whether the slots had names in training that tell more than their places. */
  public static boolean hasSlotNames(Inputs wanted) {
    return wanted.named() && !areMadeUp(slotNames(wanted));
  }

  /** What the slots were called in training. */
  private static List<String> slotNames(Inputs wanted) {
    return IntStream.range(0, wanted.features().size())
        .mapToObj(
            f -> {
              String slot = wanted.notation(f).slot();
              return slot.isEmpty() ? wanted.features().get(f).name() : slot;
            })
        .toList();
  }

  private Alignment(StructField field, Inputs wanted, boolean learns) {
    isVector = FrameColumn.isList(field);
    List<Attribute> attributes = Slots.attributes(field);
    boolean fits = attributes.size() == wanted.features().size();
    places = isVector && fits ? places(field, Slots.names(attributes), wanted) : new int[0];
    for (int slot = 0; fits && slot < attributes.size(); slot++) {
      int place = places.length == 0 ? slot : places[slot];
      if (!Slots.levels(attributes.get(slot)).isEmpty()) {
        Feature feature = wanted.features().get(place);
        matchLevels(
            place,
            feature,
            wanted.notation(place),
            (NominalAttribute) attributes.get(slot),
            learns);
      }
    }
  }

  /** For scoring or validating, to which a new level is an unknown category. */
  public static Alignment of(StructField field, Inputs wanted) {
    return new Alignment(field, wanted, false);
  }

  /** For a continued fit, in which new levels get the next indices. */
  static Alignment learning(StructField field, Inputs wanted) {
    return new Alignment(field, wanted, true);
  }

  /** Whether a vector's metadata names other features than these. */
  public static boolean isForeign(StructField field, Inputs wanted) {
    List<String> slots = Slots.names(Slots.attributes(field));
    return FrameColumn.isList(field)
        && areComparable(slots, wanted)
        && (slots.size() != wanted.features().size() || find(slots, wanted).length == 0);
  }

  private static int[] places(StructField field, List<String> slots, Inputs wanted) {
    List<String> trained = slotNames(wanted);
    if (slots.equals(trained)) {
      return new int[0];
    }
    int[] places = find(slots, wanted);
    if (places.length == 0 && areComparable(slots, wanted)) {
      ToIntFunction<String> inSlots = Names.finder(slots);
      ToIntFunction<String> inTrained = Names.finder(trained);
      throw new BadInputException(
          "the vector "
              + Names.quote(field.name())
              + " does not have the model's features: it lacks "
              + Names.list(trained.stream().filter(name -> inSlots.applyAsInt(name) < 0).toList())
              + ", and has "
              + Names.list(slots.stream().filter(name -> inTrained.applyAsInt(name) < 0).toList())
              + "; assemble it from columns of the same names, or make it an array with vector_to_array to go by position");
    }
    return IntStream.range(0, places.length).allMatch(slot -> places[slot] == slot)
        ? new int[0]
        : places;
  }

  /** By slot, its feature; empty unless they pair off. A slot with no name keeps its place. */
  private static int[] find(List<String> slots, Inputs wanted) {
    ToIntFunction<String> finder = Names.finder(slotNames(wanted));
    int[] places =
        IntStream.range(0, slots.size())
            .map(slot -> slots.get(slot).isEmpty() ? slot : finder.applyAsInt(slots.get(slot)))
            .toArray();
    boolean pairOff =
        wanted.named()
            && Arrays.stream(places).filter(place -> place >= 0).distinct().count()
                == wanted.features().size();
    return pairOff ? places : new int[0];
  }

  private static boolean areComparable(List<String> slots, Inputs wanted) {
    if (!wanted.named() || areMadeUp(slots)) {
      return false;
    }
    List<Feature> trained = slotNames(wanted).stream().map(Feature::number).toList();
    Inputs numbered = Inputs.of(trained, Notations.PLAIN);
    // Slots such as id, f0, f1 share names with f0, f1, f2, and are not those.
    return hasSlotNames(wanted)
        || (numbered.areNumbered()
            && Arrays.stream(new TableColumns("the vector", slots, false).find(numbered.names()))
                .anyMatch(place -> place != TableColumns.ABSENT));
  }

  /** Such as f0, f1 or v_0, v_1, or c1, c2 from a file with no header: they tell only a place. */
  private static boolean areMadeUp(List<String> names) {
    if (names.stream().allMatch(name -> name.isEmpty() || name.matches("c\\d+"))) {
      return true;
    }
    String stem = names.get(0).replaceFirst("\\d+$", "");
    return IntStream.range(0, names.size()).allMatch(slot -> names.get(slot).equals(stem + slot))
        && (stem.equals("f") || stem.endsWith("_"));
  }

  private void matchLevels(
      int place, Feature feature, Notation notation, NominalAttribute attribute, boolean learns) {
    List<String> given = Slots.levels(attribute);
    List<String> trained =
        feature.type() == FeatureType.TEXT ? feature.categories() : notation.levels();
    if (trained.isEmpty() || trained.equals(given)) {
      return;
    }
    Map<String, Integer> indices = new HashMap<>();
    trained.forEach(level -> indices.putIfAbsent(level, indices.size()));
    boolean isOrdinal = attribute.isOrdinal().isDefined() && (Boolean) attribute.isOrdinal().get();
    boolean shares =
        given.stream().anyMatch(level -> !level.equals("__unknown") && indices.containsKey(level));
    if (isOrdinal || !shares) {
      throw new BadInputException(
          "the levels of "
              + Names.quote(feature.name())
              + " are "
              + Names.list(given)
              + ", but were "
              + Names.list(trained)
              + " in training; prepare the column with the stage that was fitted then");
    }
    List<String> all = new ArrayList<>(trained);
    double[] mapped = new double[given.size()];
    for (int index = 0; index < mapped.length; index++) {
      if (learns && indices.putIfAbsent(given.get(index), all.size()) == null) {
        all.add(given.get(index));
      }
      Integer own = indices.get(given.get(index));
      mapped[index] = own != null ? own : feature.isCategorical() ? UNKNOWN : Double.NaN;
    }
    codes.put(place, mapped);
    grownLevels.put(feature.name(), all);
  }

  /** Whether the column is in the features' terms already. */
  public boolean isIdentity() {
    return places.length == 0 && codes.isEmpty();
  }

  Map<String, List<String>> grownLevels() {
    return grownLevels;
  }

  /** The column in the features' terms: a vector again, or doubles. */
  public Column apply(Column column) {
    if (isIdentity()) {
      return column;
    } else if (isVector) {
      UDF1<Vector, Vector> align = this::align;
      return functions.udf(align, SQLDataTypes.VectorType()).apply(column);
    }
    double[] mapped = codes.firstEntry().getValue();
    UDF1<Double, Double> recode = index -> index == null ? null : (Double) recode(mapped, index);
    return functions.udf(recode, DataTypes.DoubleType).apply(column.cast("double"));
  }

  private static double recode(double[] mapped, double index) {
    return Double.isNaN(index)
        ? index
        : index >= 0 && index < mapped.length && index == (int) index
            ? mapped[(int) index]
            : UNKNOWN;
  }

  /** One of another size is left for the reader to refuse. */
  private @Nullable Vector align(@Nullable Vector vector) {
    int least = Math.max(places.length, codes.isEmpty() ? 0 : codes.lastKey() + 1);
    if (vector == null || vector.size() < least || (places.length > 0 && vector.size() > least)) {
      return vector;
    } else if (vector instanceof SparseVector sparse) {
      return alignSparse(sparse);
    }
    double[] given = vector.toArray();
    double[] values = given.clone();
    for (int slot = 0; slot < places.length; slot++) {
      values[places[slot]] = given[slot];
    }
    codes.forEach((place, mapped) -> values[place] = recode(mapped, values[place]));
    return new DenseVector(values);
  }

  /** An absent entry is the index 0, which may become another. */
  private Vector alignSparse(SparseVector vector) {
    TreeMap<Integer, Double> entries = new TreeMap<>();
    for (int entry = 0; entry < vector.indices().length; entry++) {
      int slot = vector.indices()[entry];
      entries.put(places.length == 0 ? slot : places[slot], vector.values()[entry]);
    }
    codes.forEach(
        (place, mapped) -> entries.put(place, recode(mapped, entries.getOrDefault(place, 0.0))));
    return new SparseVector(
        vector.size(),
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
