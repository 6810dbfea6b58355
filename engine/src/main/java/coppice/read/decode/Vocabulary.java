package coppice.read.decode;

import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.read.value.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The features that are made of the words of one text input, each known by a place of the caller's.
 */
public final class Vocabulary {
  private final int input;
  private final Map<String, Integer> places = new HashMap<>();

  /** The place of the number of words, or -1. */
  private int countPlace = -1;

  private Vocabulary(int input) {
    this.input = input;
  }

  /**
   * One for each input that has such features; {@code placeOf} is -1 for one that is not wanted.
   */
  public static List<Vocabulary> of(List<Feature> features, IntUnaryOperator placeOf) {
    Map<Integer, Vocabulary> byInput = new TreeMap<>();
    for (int f = 0; f < features.size(); f++) {
      Derivation derivation = features.get(f).derivation();
      if (derivation.readsText() && placeOf.applyAsInt(f) >= 0) {
        Vocabulary own = byInput.computeIfAbsent(features.get(f).factors().get(0), Vocabulary::new);
        if (derivation.kind() == Derivation.Kind.WORD) {
          own.places.put(derivation.part(), placeOf.applyAsInt(f));
        } else {
          own.countPlace = placeOf.applyAsInt(f);
        }
      }
    }
    return List.copyOf(byInput.values());
  }

  /** Receives a feature that is not 0, perhaps more than once. */
  public interface Sink {
    void set(int place, double value);
  }

  public int input() {
    return input;
  }

  /** A missing text has no words. */
  public void read(@Nullable String text, Sink sink) {
    int[] count = new int[1];
    Words.split(
        text == null ? "" : text,
        word -> {
          count[0]++;
          Integer place = places.get(word);
          if (place != null) {
            sink.set(place, 1);
          }
        });
    if (countPlace >= 0 && count[0] > 0) {
      sink.set(countPlace, count[0]);
    }
  }
}
