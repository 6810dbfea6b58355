package coppice.fit.formula;

import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Schema;
import coppice.table.Column;
import coppice.table.Header;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a formula makes of a table's features, which are its inputs. The numbers of an interaction
 * become one derived feature, their product, and so do its categories, by crossing.
 *
 * @param factors by feature that the formula derives, the inputs that it is made of; those features
 *     follow the inputs
 * @param effects the terms; empty if each input is one
 * @param made what the parameter derive adds after those
 */
public record Design(
    List<List<Integer>> factors, List<Effect> effects, boolean intercept, List<Feature> made)
    implements Serializable {
  /** The design without a formula. */
  public static final Design PLAIN = new Design(List.of(), List.of(), true, List.of());

  /**
   * A term by its features, of which one may be -1. It is {@code main} unless it is an interaction.
   */
  public record Effect(int number, int categorical, boolean main) implements Serializable {}

  /**
   * {@code inputsOf} gives the positions among the inputs that a column has: several for a vector.
   */
  public static Design of(
      Formula.Terms terms, List<Column> inputs, Function<String, List<Integer>> inputsOf) {
    Map<Set<Integer>, Integer> derived = new LinkedHashMap<>();
    ToIntFunction<Stream<Integer>> feature =
        members -> {
          Set<Integer> set = members.collect(Collectors.toCollection(LinkedHashSet::new));
          return set.size() <= 1
              ? set.stream().findFirst().orElse(-1)
              : derived.computeIfAbsent(set, key -> inputs.size() + derived.size());
        };
    Predicate<Integer> isNumber = f -> !inputs.get(f).type().isCategorical();
    List<Effect> effects = new ArrayList<>();
    for (List<String> term : terms.list()) {
      for (List<Integer> members : combinations(term.stream().map(inputsOf).toList())) {
        effects.add(
            new Effect(
                feature.applyAsInt(members.stream().filter(isNumber)),
                feature.applyAsInt(members.stream().filter(isNumber.negate())),
                term.size() == 1));
      }
    }
    boolean plain = effects.stream().allMatch(Effect::main);
    return new Design(
        derived.keySet().stream().map(List::copyOf).toList(),
        plain ? List.of() : List.copyOf(effects),
        terms.intercept(),
        List.of());
  }

  /**
   * One that makes the features which a formula gave a model. It does not know the formula's terms.
   */
  public static Design of(Schema schema) {
    return new Design(
        schema.credited().stream().filter(Feature::isDerived).map(Feature::factors).toList(),
        List.of(),
        true,
        List.of());
  }

  private static List<List<Integer>> combinations(List<List<Integer>> choices) {
    List<List<Integer>> all = choices.get(0).stream().map(List::of).toList();
    for (List<Integer> next : choices.subList(1, choices.size())) {
      Formula.checkCount((long) all.size() * next.size());
      all =
          all.stream()
              .flatMap(
                  start ->
                      next.stream().map(f -> Stream.concat(start.stream(), Stream.of(f)).toList()))
              .toList();
    }
    return all;
  }

  /** The header with the derived features. */
  public Header extend(Header header) {
    List<Column> inputs = header.features();
    Stream<Column> derived =
        factors.stream()
            .map(
                members ->
                    new Column(
                        members.stream()
                            .map(f -> inputs.get(f).name())
                            .collect(Collectors.joining(":")),
                        !inputs.get(members.get(0)).type().isCategorical()
                            ? FeatureType.NUMBER
                            : FeatureType.TEXT));
    return added() == 0
        ? header
        : header.withFeatures(
            Stream.of(
                    inputs.stream(),
                    derived,
                    made.stream().map(own -> new Column(own.name(), own.type())))
                .flatMap(columns -> columns)
                .toList());
  }

  /** This design for a table that lacks one input, which no interaction may use. */
  public Design without(int input) {
    IntUnaryOperator moved = f -> f > input ? f - 1 : f;
    return new Design(
        factors.stream().map(members -> members.stream().map(moved::applyAsInt).toList()).toList(),
        effects.stream()
            .filter(effect -> effect.number() != input && effect.categorical() != input)
            .map(
                effect ->
                    new Effect(
                        moved.applyAsInt(effect.number()),
                        moved.applyAsInt(effect.categorical()),
                        effect.main()))
            .toList(),
        intercept,
        made);
  }

  public Design withMade(List<Feature> features) {
    return new Design(factors, effects, intercept, List.copyOf(features));
  }

  /** The number of features that follow the inputs. */
  public int added() {
    return factors.size() + made.size();
  }

  /** The features of a header that {@link #extend} has made, with no categories yet. */
  public List<Feature> featuresOf(Header extended) {
    List<Column> columns = extended.features();
    int inputs = columns.size() - added();
    Stream<Feature> first =
        IntStream.range(0, inputs + factors.size())
            .mapToObj(
                f ->
                    new Feature(
                        columns.get(f).name(),
                        columns.get(f).type(),
                        List.of(),
                        -1,
                        f < inputs ? List.of() : factors.get(f - inputs),
                        Derivation.NONE));
    return Stream.concat(first, made.stream()).toList();
  }

  /** The terms of a table that has these features, derived ones included. */
  public List<Effect> effectsOf(List<Feature> features) {
    return !effects.isEmpty()
        ? effects
        : IntStream.range(0, features.size())
            .mapToObj(
                f ->
                    features.get(f).isCategorical()
                        ? new Effect(-1, f, true)
                        : new Effect(f, -1, true))
            .toList();
  }

  /** The inputs that are only there as factors. */
  public BitSet hidden() {
    BitSet hidden = new BitSet();
    factors.forEach(members -> members.forEach(hidden::set));
    effects.forEach(effect -> hidden.clear(Math.max(0, effect.number()), effect.number() + 1));
    effects.forEach(
        effect -> hidden.clear(Math.max(0, effect.categorical()), effect.categorical() + 1));
    return hidden;
  }
}
