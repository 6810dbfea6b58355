package coppice.model;

import coppice.annotation.Internal;
import coppice.value.CalendarPart;
import java.io.Serializable;
import java.util.List;

/**
 * How the parameter {@code derive} made a feature of its factors.
 *
 * @param kind the sort of feature
 * @param part the name of a calendar part, or the word; else empty
 */
@Internal
public record Derivation(Kind kind, String part) implements Serializable {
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
    PAIR
  }

  /** Whether it needs the text itself, and not just its category. */
  public boolean readsText() {
    return kind == Kind.WORD || kind == Kind.WORD_COUNT;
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
    };
  }
}
