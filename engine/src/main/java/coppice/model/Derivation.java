package coppice.model;

import coppice.base.annotation.Internal;
import coppice.read.value.CalendarPart;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the parameter {@code derive} made a feature of its factors.
 *
 * @param kind the sort of feature
 * @param part the name of a calendar part, or the word; else empty
 * @param scale what a sum multiplies its second factor by; else 0
 * @param addends those of a linear score, one for each factor; else empty
 * @param lookup null unless that is its kind
 */
@Internal
public record Derivation(
    Kind kind, String part, double scale, List<Addend> addends, @Nullable Lookup lookup)
    implements Serializable {
  /** That of an input, and of a formula's interaction. */
  public static final Derivation NONE = new Derivation(Kind.NONE, "");

  /** The names stand in model files. */
  @Internal
  public enum Kind {
    NONE,
    /** A part of a time. */
    CALENDAR,
    /** 1 if a text has the word, else 0. */
    WORD,
    /** The number of words in a text. */
    WORD_COUNT,
    /** Two categories, joined by a colon. */
    PAIR,
    /** One number plus a multiple of another. */
    SUM,
    PRODUCT,
    /** Missing where the divisor is 0. */
    RATIO,
    /** The sum of the addends, in their order. */
    LINEAR,
    /** A counter of CatBoost, or its test for one category. */
    LOOKUP
  }

  /** Copies the addends. */
  public Derivation {
    addends = List.copyOf(addends);
  }

  /** One that is no lookup. */
  public Derivation(Kind kind, String part, double scale, List<Addend> addends) {
    this(kind, part, scale, addends, null);
  }

  /** One with no numbers of its own. */
  public Derivation(Kind kind, String part) {
    this(kind, part, 0, List.of());
  }

  /** Whether it needs the text itself, and not just its category. */
  public boolean readsText() {
    return kind == Kind.WORD || kind == Kind.WORD_COUNT;
  }

  /** Whether it is a sum, a product or a ratio, which {@link #of} computes. */
  public boolean isArithmetic() {
    return kind == Kind.SUM || kind == Kind.PRODUCT || kind == Kind.RATIO;
  }

  /** The sum, product or ratio of two numbers; NaN if it is missing. */
  public double of(double a, double b) {
    return kind == Kind.SUM
        ? a + scale * b
        : kind == Kind.PRODUCT ? a * b : b == 0 ? Double.NaN : a / b;
  }

  /** The part of the feature's importance that goes to one of its {@code count} factors. */
  double share(int factor, int count) {
    return kind == Kind.LINEAR ? addends.get(factor).share() : 1.0 / count;
  }

  /** Whether it can make a feature of one type from factors of these. */
  boolean fits(FeatureType type, List<FeatureType> factors) {
    return switch (kind) {
      case NONE -> factors.stream().allMatch(own -> own.isCategorical() == type.isCategorical());
      case CALENDAR ->
          type == FeatureType.NUMBER
              && factors.equals(List.of(FeatureType.TIME))
              && CalendarPart.find(part).isPresent();
      case WORD, WORD_COUNT ->
          type == FeatureType.NUMBER && factors.equals(List.of(FeatureType.TEXT));
      case PAIR ->
          type == FeatureType.TEXT
              && factors.size() == 2
              && factors.stream().allMatch(FeatureType::isCategorical);
      case SUM, PRODUCT, RATIO ->
          type == FeatureType.NUMBER
              && factors.size() == 2
              && factors.stream().noneMatch(FeatureType::isCategorical);
      case LOOKUP -> type == FeatureType.NUMBER && lookup != null && lookup.fits(factors);
      case LINEAR -> type == FeatureType.NUMBER && factors.size() == addends.size();
    };
  }
}
