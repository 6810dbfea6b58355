package coppice.serve.exporter;

import coppice.model.Addend;
import coppice.model.Derivation;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Notation;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Term;
import coppice.model.Tree;
import coppice.read.decode.CategoryIndex;
import coppice.read.decode.Interactions;
import coppice.read.value.Booleans;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Other runtimes know a category only as it is listed. So before an export, each other spelling
 * that the training rows may have had becomes a category of its own, which every split sends the
 * same way: True beside true, an accent in two characters, a space in front. The listed categories
 * keep their positions.
 */
final class Spellings {
  /** In place of a position, for a value that is missing to the model. */
  private static final int MISSING = -1;

  private final Schema schema;

  /** By feature, for each added category the position that it stands for. */
  private final Map<Integer, int[]> added = new HashMap<>();

  private final List<Feature> features = new ArrayList<>();

  private Spellings(Schema schema, boolean listsPooled) {
    this.schema = schema;
    for (Feature feature : schema.features()) {
      Map<String, Integer> others =
          feature.derivation().kind() == Derivation.Kind.PAIR
              ? othersOfPair(feature)
              : others(feature, listsPooled);
      if (!others.isEmpty()) {
        added.put(features.size(), others.values().stream().mapToInt(Integer::intValue).toArray());
      }
      features.add(
          feature.derivation().kind() == Derivation.Kind.LINEAR
              ? widen(feature)
              : feature.withCategories(
                  Stream.concat(feature.categories().stream(), others.keySet().stream()).toList()));
    }
  }

  /** A linear score in which each spelling adds what its category does. */
  private Feature widen(Feature score) {
    List<Addend> addends = new ArrayList<>();
    for (int input : score.factors()) {
      Addend old = score.derivation().addends().get(addends.size());
      List<String> own = schema.features().get(input).categories();
      Map<String, Double> levels = new HashMap<>();
      byPosition(input)
          .forEach(
              (position, texts) ->
                  texts.forEach(
                      text ->
                          levels.put(
                              text,
                              position == MISSING ? old.missing() : old.of(own.get(position)))));
      addends.add(
          new Addend(
              old.share(),
              old.missing(),
              old.slope(),
              old.center(),
              old.least(),
              old.most(),
              levels));
    }
    return Feature.made(
        score.name(), score.factors(), new Derivation(Derivation.Kind.LINEAR, "", 0, addends));
  }

  /**
   * The model with those categories.
   *
   * @param listsPooled whether to add the values that training took for missing too, for a runtime
   *     that refuses what is not listed
   */
  static Model addTo(Model model, boolean listsPooled) {
    Spellings spellings = new Spellings(model.schema(), listsPooled);
    if (spellings.added.isEmpty()) {
      return model;
    }
    return new Model(
        model.schema().withFeatures(spellings.features),
        model.objective(),
        model.link(),
        model.baseMargins(),
        model.trees().stream().map(spellings::widen).toList(),
        model.terms().stream().flatMap(spellings::widen).toList(),
        model.summary(),
        model.baseScores(),
        null,
        null);
  }

  private Map<String, Integer> others(Feature feature, boolean listsPooled) {
    Map<String, Integer> others = new LinkedHashMap<>();
    if (!feature.isCategorical() || schema.dialect() != Dialect.COPPICE || feature.other() >= 0) {
      return others;
    }
    Notation notation = schema.notations().get(feature.name());
    if (feature.type() == FeatureType.TEXT) {
      CategoryIndex index = new CategoryIndex(feature.categories());
      Stream.concat(
              feature.categories().size() > 2
                  ? Stream.of()
                  : Booleans.spellings(feature.categories()),
              feature.categories().stream()
                  .map(own -> Normalizer.normalize(own, Normalizer.Form.NFD)))
          .filter(text -> index.find(text) >= 0)
          .forEach(text -> others.put(text, index.find(text)));
    }
    if (listsPooled) {
      Stream.concat(
              notation.pooled().stream(),
              notation.missing().stream().filter(word -> feature.type() == FeatureType.TEXT))
          .forEach(text -> others.putIfAbsent(text, MISSING));
    }
    IntStream.range(0, feature.categories().size())
        .forEach(c -> others.put(feature.categories().get(c), c));
    if (notation.has(Notation.Trait.PADDED)) {
      new LinkedHashMap<>(others)
          .forEach((text, position) -> others.putIfAbsent(" " + text, position));
    }
    feature.categories().forEach(others::remove);
    return others;
  }

  private Map<String, Integer> othersOfPair(Feature pair) {
    Map<Integer, List<String>> firsts = byPosition(pair.factors().get(0));
    Map<Integer, List<String>> seconds = byPosition(pair.factors().get(1));
    Map<String, Integer> others = new LinkedHashMap<>();
    for (Pairs.Joined joined : Pairs.of(pair, schema.features())) {
      for (String first : firsts.getOrDefault(joined.first(), List.of())) {
        for (String second : seconds.getOrDefault(joined.second(), List.of())) {
          others.put(first + Interactions.JOINT + second, joined.pair());
        }
      }
    }
    pair.categories().forEach(others::remove);
    return others;
  }

  /** Every spelling of each category of an input that has been widened. */
  private Map<Integer, List<String>> byPosition(int input) {
    List<String> all = features.get(input).categories();
    int own = schema.features().get(input).categories().size();
    int[] positions = added.getOrDefault(input, new int[0]);
    return IntStream.range(0, all.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                c -> c < own ? c : positions[c - own],
                Collectors.mapping(all::get, Collectors.toList())));
  }

  private Tree widen(Tree tree) {
    List<Node> nodes = new ArrayList<>();
    for (Node node : tree.nodes()) {
      Split split = node.split();
      nodes.add(
          split == null || !added.containsKey(split.feature())
              ? node
              : new Node(
                  widen(split),
                  node.left(),
                  node.value(),
                  node.gain(),
                  node.cover(),
                  null,
                  node.statistics()));
    }
    return new Tree(tree.round(), tree.output(), tree.weight(), nodes);
  }

  private Split widen(Split split) {
    int[] positions = added.getOrDefault(split.feature(), new int[0]);
    int first = schema.features().get(split.feature()).categories().size();
    int[] listed =
        IntStream.concat(
                Arrays.stream(split.categories()),
                IntStream.range(0, positions.length)
                    .filter(
                        a ->
                            split.goesLeft(positions[a] == MISSING ? Double.NaN : positions[a])
                                == split.listedLeft())
                    .map(a -> first + a))
            .toArray();
    return split.listedLeft()
        ? Split.among(split.feature(), listed, split.defaultLeft())
        : Split.outside(split.feature(), listed, split.defaultLeft());
  }

  private Stream<Term> widen(Term term) {
    int[] positions = added.getOrDefault(term.categorical(), new int[0]);
    return Stream.concat(
        Stream.of(term),
        IntStream.range(0, positions.length)
            .filter(a -> positions[a] == term.category())
            .mapToObj(
                a ->
                    new Term(
                        term.number(),
                        term.categorical(),
                        schema.features().get(term.categorical()).categories().size() + a,
                        term.coefficients())));
  }
}
