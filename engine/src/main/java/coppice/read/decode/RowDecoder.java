package coppice.read.decode;

import static java.util.Objects.requireNonNull;

import coppice.base.math.CityHash;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Coding;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.Schema;
import coppice.read.value.MissingMarker;
import coppice.read.value.Numbers;
import coppice.read.value.Times;
import coppice.table.Row;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a raw value to a decoded one, which is NaN if missing, else the number itself or
 * the position of the category.
 */
public final class RowDecoder implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String[] names;
  private final FeatureType[] types;
  private final double marker;
  private final MissingMarker missing;
  private final Dialect dialect;
  private final Notations notations;

  /** For a group's model, the inputs whose categories an array numbers; else empty. */
  private final List<Feature> shared;

  /** The inputs whose words or hashes the model reads, in which a new text is nothing unusual. */
  private final BitSet freeTexts = new BitSet();

  /** Null for a number feature. */
  private final @Nullable Dictionary[] dictionaries;

  private static final class Dictionary implements Serializable {
    private static final long serialVersionUID = 1L;
    final int size;

    /** What an unknown category decodes to. */
    final double unknown;

    final Coding coding;
    final CategoryIndex byText;
    final Long2IntOpenHashMap byCode = new Long2IntOpenHashMap();

    Dictionary(Feature feature) {
      size = feature.categories().size();
      unknown = feature.other() < 0 ? Double.NaN : feature.other();
      coding = feature.coding();
      boolean isText = feature.type() == FeatureType.TEXT;
      byText = new CategoryIndex(isText ? feature.categories() : List.of());
      for (int c = 0; c < size && !isText; c++) {
        if (c != feature.other()) {
          byCode.put(Numbers.key(Numbers.parse(feature.categories().get(c))), c);
        }
      }
    }

    int find(double code) {
      return byCode.getOrDefault(Numbers.key(code), -1);
    }
  }

  /** {@code marker} is a number that counts as missing, beside NaN. */
  public RowDecoder(List<Feature> features, double marker, Dialect dialect) {
    this(features, marker, dialect, Notations.UNKNOWN, List.of());
  }

  /** A decoder for all of a model's features. */
  public RowDecoder(Schema schema) {
    this(schema, List.of());
  }

  /** The same for a group's model, whose rows are written for the inputs of the whole. */
  public RowDecoder(Schema schema, List<Feature> shared) {
    this(
        schema.features(),
        schema.missing(),
        schema.dialect(),
        schema.notations(),
        List.copyOf(shared));
  }

  private RowDecoder(
      List<Feature> features,
      double marker,
      Dialect dialect,
      Notations notations,
      List<Feature> shared) {
    this.notations = notations;
    this.shared = shared;
    this.names = features.stream().map(Feature::name).toArray(String[]::new);
    this.types = features.stream().map(Feature::type).toArray(FeatureType[]::new);
    this.marker = marker;
    this.missing = new MissingMarker(marker);
    this.dialect = dialect;
    this.dictionaries = new Dictionary[names.length];
    for (int f = 0; f < names.length; f++) {
      dictionaries[f] = types[f].isCategorical() ? new Dictionary(features.get(f)) : null;
      if (features.get(f).isHashed()) {
        freeTexts.set(f);
      } else if (features.get(f).derivation().readsText()) {
        freeTexts.set(features.get(f).factors().get(0));
      }
    }
  }

  /** Whether every number of this feature decodes to itself. */
  public boolean isVerbatim(int feature) {
    return dictionaries[feature] == null && Double.isNaN(marker) && dialect != Dialect.LIGHTGBM;
  }

  /**
   * Decodes an element of an array, where a TEXT feature is the position of its category; a hashed
   * one is the number that it spells.
   */
  public double number(int feature, double value) {
    Dictionary dictionary = dictionaries[feature];
    if (isHashed(feature)) {
      return text(feature, Double.isNaN(value) ? null : Numbers.text(value + 0.0));
    } else if (types[feature] == FeatureType.TEXT && feature < shared.size()) {
      List<String> names = shared.get(feature).categories();
      return text(
          feature,
          value >= 0 && value < names.size() && value == (int) value
              ? names.get((int) value)
              : null);
    } else if (dictionary != null) {
      return category(dictionary, types[feature] == FeatureType.TEXT, value);
    }
    if (dialect == Dialect.LIGHTGBM) {
      // Infinity is cut down so that "at most infinity" can be "less than infinity".
      double read =
          Math.abs(value) <= Dialect.LIGHTGBM_ZERO ? 0 : Math.min(value, Double.MAX_VALUE);
      return read == marker ? Double.NaN : read;
    }
    return isMarked(value) ? Double.NaN : value;
  }

  private boolean isHashed(int feature) {
    Dictionary dictionary = dictionaries[feature];
    return dictionary != null && dictionary.coding == Coding.HASHED;
  }

  private boolean isMarked(double value) {
    return dialect.isPlain()
        ? missing.matches(value)
        : dialect != Dialect.LIGHTGBM && (float) value == (float) marker;
  }

  private double category(Dictionary dictionary, boolean isPosition, double value) {
    if (Double.isNaN(value) || (!isPosition && isMarked(value))) {
      return Double.NaN;
    }
    double code = dialect.isPlain() ? value : whole(value);
    if (isPosition) {
      return code >= 0 && code < dictionary.size && code == (int) code ? code : dictionary.unknown;
    }
    int found = dictionary.find(value);
    // A library rounds a code, but not a value that it looks up.
    if (found < 0 && code != value && dictionary.coding != Coding.STORED) {
      found = dictionary.find(code);
    }
    return found < 0 ? dictionary.unknown : found;
  }

  /** The code that the other libraries make of any number. */
  private double whole(double value) {
    if (dialect == Dialect.LIGHTGBM) {
      return (double) (long) value;
    }
    float rounded = (float) value;
    return rounded >= 0 && rounded < 0x1p24f ? (int) rounded : value;
  }

  /** Decodes an entry of a row. */
  public double entry(Row row, int entry) {
    int feature = row.feature(entry);
    if (types[feature] == FeatureType.TEXT && (row.text(entry) != null || !isHashed(feature))) {
      return text(feature, RawValues.text(row, entry, names[feature]));
    }
    String text = row.text(entry);
    return number(feature, text == null ? row.number(entry) : written(feature, text));
  }

  public boolean isCategorical(int feature) {
    return dictionaries[feature] != null;
  }

  /** Whether some feature is made of the words or the hash of this one. */
  public boolean isFreeText(int feature) {
    return freeTexts.get(feature);
  }

  /**
   * The first entry of a row that is a category which the model does not list, or -1. Bare codes do
   * not count, since only those in splits are listed.
   */
  public int firstUnknown(Row row) {
    for (int entry = 0; entry < row.size(); entry++) {
      Dictionary dictionary = dictionaries[row.feature(entry)];
      double number = row.number(entry);
      if (dictionary != null
          && dictionary.coding != Coding.BARE
          && !isFreeText(row.feature(entry))
          && (row.text(entry) != null || !(Double.isNaN(number) || isMarked(number)))
          && Double.compare(entry(row, entry), dictionary.unknown) == 0) {
        return entry;
      }
    }
    return -1;
  }

  /** The number that text means for a feature of numbers, times or codes. */
  private double written(int feature, String text) {
    Notation notation = notations.get(names[feature]);
    // In a row, a time may also be the text of its seconds.
    boolean isSeconds =
        types[feature] == FeatureType.TIME && !Double.isNaN(Numbers.parse(text.strip()));
    return TextValues.read(
        text, names[feature], isSeconds ? FeatureType.NUMBER : types[feature], notation);
  }

  /** Decodes a feature that a sparse row leaves out. */
  public double absent(int feature) {
    return types[feature] == FeatureType.TEXT
        ? text(feature, null)
        : dialect == Dialect.XGBOOST ? Double.NaN : number(feature, 0);
  }

  /** Decodes null, a number, a boolean, an enum constant, text, or a date or time. */
  public double object(int feature, @Nullable Object value) {
    boolean isText = types[feature] == FeatureType.TEXT;
    if (value == null) {
      return isText ? text(feature, null) : Double.NaN;
    } else if (value instanceof Number boxed) {
      double number = boxed.doubleValue();
      if (isHashed(feature) && value instanceof Long) {
        return text(feature, value.toString());
      } else if (!isText || isHashed(feature) || Double.isNaN(number)) {
        return number(feature, number);
      }
      CategoryIndex index = requireNonNull(dictionaries[feature]).byText;
      int position =
          Math.max(index.exact(Numbers.text(number)), index.padded(Numbers.text(number)));
      if (position < 0 && (number == 0 || number == 1)) {
        position = index.exact(Boolean.toString(number == 1));
      }
      if (position < 0 && shared.isEmpty()) {
        throw RawValues.notText(names[feature], number);
      }
      return position < 0 ? Double.NaN : position;
    } else if (types[feature] == FeatureType.TIME) {
      return number(feature, time(feature, value));
    } else if (value instanceof Duration length
        && notations.get(names[feature]).has(Notation.Trait.DURATION)) {
      return number(feature, Times.seconds(length.getSeconds(), length.getNano()));
    } else if (value instanceof Boolean flag && (!isText || isHashed(feature))) {
      return number(feature, flag ? 1 : 0);
    } else if (value instanceof CharSequence
        || value instanceof Boolean
        || value instanceof Character
        || value instanceof Enum) {
      String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
      return isText ? text(feature, text) : number(feature, written(feature, text));
    }
    throw new BadInputException(
        "the feature "
            + Names.quote(names[feature])
            + " takes "
            + (isText ? "text" : "numbers")
            + " but is a "
            + value.getClass().getName());
  }

  private double time(int feature, Object value) {
    if (value instanceof CharSequence text) {
      return TextValues.read(
          text.toString(), names[feature], FeatureType.TIME, notations.get(names[feature]));
    }
    double seconds = Times.of(value);
    if (Double.isNaN(seconds)) {
      throw RawValues.notTime(names[feature], value);
    }
    return seconds;
  }

  /** CatBoost has no missing category, and "nan" is what Python's str makes of one. */
  private static String spelling(Dictionary hashed, @Nullable String text) {
    if (text == null) {
      return "nan";
    }
    boolean isFlag = hashed.size > 0;
    return isFlag && text.equalsIgnoreCase("true")
        ? "1"
        : isFlag && text.equalsIgnoreCase("false") ? "0" : text;
  }

  /** An imported model knows its categories only as its library spells them. */
  private double text(int feature, @Nullable String text) {
    if (isHashed(feature)) {
      return CityHash.of(spelling(requireNonNull(dictionaries[feature]), text));
    } else if (text == null) {
      return Double.NaN;
    }
    Dictionary dictionary = requireNonNull(dictionaries[feature]);
    int position =
        dialect == Dialect.COPPICE ? dictionary.byText.find(text) : dictionary.byText.exact(text);
    if (position < 0 && notations.known() && dialect == Dialect.COPPICE) {
      boolean trims = notations.get(names[feature]).has(Notation.Trait.PADDED);
      position =
          Math.max(
              trims ? dictionary.byText.find(text.strip()) : -1, dictionary.byText.padded(text));
    }
    if (position < 0 && notations.areComplete() && dialect == Dialect.COPPICE) {
      position = dictionary.byText.trimmed(text);
    }
    return position < 0 ? dictionary.unknown : position;
  }
}
