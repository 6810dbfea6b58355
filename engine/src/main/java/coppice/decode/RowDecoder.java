package coppice.decode;

import static java.util.Objects.requireNonNull;

import coppice.base.MissingMarker;
import coppice.base.Names;
import coppice.base.Numbers;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.table.Row;
import it.unimi.dsi.fastutil.doubles.Double2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a raw value to a decoded one, which is NaN if missing, else the number itself or
 * the position of the category. A category that the schema lacks is missing.
 */
public final class RowDecoder implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String[] names;
  private final FeatureType[] types;
  private final MissingMarker missing;

  /** Null for a number feature. */
  private final @Nullable Dictionary[] dictionaries;

  private static final class Dictionary implements Serializable {
    private static final long serialVersionUID = 1L;

    final int size;
    final Object2IntOpenHashMap<String> byText = new Object2IntOpenHashMap<>();
    final Double2IntOpenHashMap byCode = new Double2IntOpenHashMap();

    Dictionary(Feature feature) {
      size = feature.categories().size();
      for (int c = 0; c < size; c++) {
        if (feature.type() == FeatureType.TEXT) {
          byText.put(feature.categories().get(c), c);
        } else {
          byCode.put(Numbers.parse(feature.categories().get(c)), c);
        }
      }
    }
  }

  public RowDecoder(List<Feature> features, MissingMarker missing) {
    this.names = features.stream().map(Feature::name).toArray(String[]::new);
    this.types = features.stream().map(Feature::type).toArray(FeatureType[]::new);
    this.missing = missing;
    this.dictionaries = new Dictionary[names.length];
    for (int f = 0; f < names.length; f++) {
      dictionaries[f] = types[f] == FeatureType.NUMBER ? null : new Dictionary(features.get(f));
    }
  }

  /** Decodes an element of an array, where a TEXT feature is the position of its category. */
  public double number(int feature, double value) {
    Dictionary dictionary = dictionaries[feature];
    if (dictionary == null) {
      return missing.matches(value) ? Double.NaN : value;
    }
    if (types[feature] == FeatureType.TEXT) {
      return value >= 0 && value < dictionary.size && value == (int) value ? value : Double.NaN;
    }
    return missing.matches(value)
        ? Double.NaN
        : position(dictionary.byCode.getOrDefault(value + 0.0, -1));
  }

  /** Decodes an entry of a row. */
  public double entry(Row row, int entry) {
    int feature = row.feature(entry);
    return types[feature] == FeatureType.TEXT
        ? text(feature, RawValues.text(row, entry, names[feature]))
        : number(feature, RawValues.number(row, entry, names[feature]));
  }

  /** Decodes a feature that a sparse row leaves out. */
  public double absent(int feature) {
    return types[feature] == FeatureType.TEXT ? Double.NaN : number(feature, 0);
  }

  /** Decodes null, a number, a boolean, an enum constant or text. */
  public double object(int feature, @Nullable Object value) {
    boolean isText = types[feature] == FeatureType.TEXT;
    if (value == null) {
      return Double.NaN;
    } else if (value instanceof Number boxed) {
      double number = boxed.doubleValue();
      if (!isText || Double.isNaN(number)) {
        return number(feature, number);
      }
      double position = text(feature, Numbers.text(number));
      if (Double.isNaN(position)) {
        throw RawValues.notText(names[feature], number);
      }
      return position;
    } else if (value instanceof Boolean flag && !isText) {
      return number(feature, flag ? 1 : 0);
    } else if (value instanceof CharSequence
        || value instanceof Boolean
        || value instanceof Character
        || value instanceof Enum) {
      String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
      return isText ? text(feature, text) : number(feature, RawValues.parse(text, names[feature]));
    }
    throw new BadInputException(
        "the feature "
            + Names.quote(names[feature])
            + " takes "
            + (isText ? "text" : "numbers")
            + " but is a "
            + value.getClass().getName());
  }

  private double text(int feature, @Nullable String text) {
    return text == null
        ? Double.NaN
        : position(requireNonNull(dictionaries[feature]).byText.getOrDefault(text, -1));
  }

  private static double position(int found) {
    return found < 0 ? Double.NaN : found;
  }
}
