package coppice.fit.derive;

import coppice.base.message.Names;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowSample;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Derivation;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.read.notation.WrittenTime;
import coppice.read.value.CalendarPart;
import coppice.read.value.Words;
import coppice.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the features that owe nothing to the labels: calendar parts, pairs and words. */
public final class PlainFeatures {
  /** The words of all texts together. Each costs the search of a feature in every node. */
  private static final int MOST_WORDS = 2000;

  private static final int LEAST_WORD_ROWS = 3;

  /** With fewer values, a text is served well enough as a category. */
  private static final int LEAST_TEXTS = 50;

  /**
   * The inputs of each kind that are looked at: the first times, and those with the most levels.
   */
  private static final int MOST_INPUTS = 16;

  /** The inputs that are paired with each other. */
  private static final int MOST_PAIRED = 10;

  /**
   * Trees combine a feature of fewer levels with others by themselves, and its pairs only overfit.
   */
  private static final int LEAST_PAIRED_LEVELS = 12;

  /** The rows of the sample that are looked at. */
  private static final int MOST_ROWS = 20_000;

  private final List<Column> inputs;
  private final int[] levels;
  private final Predicate<List<Integer>> allowed;

  /** The arguments are as in {@link Deriver.Material}. */
  public PlainFeatures(List<Column> inputs, int[] levels, Predicate<List<Integer>> allowed) {
    this.inputs = inputs;
    this.levels = levels;
    this.allowed = allowed;
  }

  /** Copies of a row count once. */
  List<Feature> of(Kind kind, Sample sample) {
    int[] rows =
        IntStream.range(0, sample.size())
            .filter(row -> !sample.isCopy(row))
            .limit(MOST_ROWS)
            .toArray();
    Map<Integer, List<String>> read = new HashMap<>();
    IntFunction<List<String>> cells =
        input ->
            read.computeIfAbsent(
                input,
                f ->
                    Arrays.stream(rows)
                        .mapToObj(row -> Objects.requireNonNullElse(sample.category(f, row), ""))
                        .toList());
    return switch (kind) {
      case WORDS ->
          words(texts().stream().filter(f -> meanWords(cells.apply(f)) >= 1.5).toList(), cells);
      case PAIRS -> pairs(cells);
      default ->
          times().stream()
              .flatMap(
                  f ->
                      partsOf(sample.numbers(f, rows)).stream()
                          .filter(kind.parts::contains)
                          .map(
                              part ->
                                  made(
                                      part.word(),
                                      List.of(f),
                                      Derivation.Kind.CALENDAR,
                                      part.word())))
              .toList();
    };
  }

  private List<Feature> pairs(IntFunction<List<String>> cells) {
    List<Feature> made = new ArrayList<>();
    for (int a : paired()) {
      for (int b : paired()) {
        if (a < b
            && allowed.test(List.of(a, b))
            && isWorthPairing(cells.apply(a), cells.apply(b))) {
          made.add(made("pair", List.of(a, b), Derivation.Kind.PAIR, ""));
        }
      }
    }
    return made;
  }

  /** For a fit that derives nothing, warns of the inputs that it cannot see into. */
  public void advise(Profile profile, Consumer<String> warn) {
    List<RowSample.Sampled> sample = profile.sample().rows();
    advise(
        "calendar",
        "the hour, weekday and date of",
        times().stream()
            .filter(
                f ->
                    !partsOf(sample.stream().mapToDouble(row -> row.values()[f]).toArray())
                        .isEmpty()),
        warn);
    advise("words", "the words of", texts().stream().filter(f -> isProse(f, profile)), warn);
  }

  private void advise(String kind, String what, Stream<Integer> concerned, Consumer<String> warn) {
    List<String> names = concerned.map(f -> inputs.get(f).name()).toList();
    if (!names.isEmpty()) {
      warn.accept(
          "the model cannot see "
              + what
              + " "
              + Names.list(names)
              + "; derive="
              + kind
              + " adds them, and derive=none ends this warning");
    }
  }

  /** Whether many rows have a text of their own, of several words. */
  private boolean isProse(int f, Profile profile) {
    List<String> some = profile.someLevels(f, 200);
    return levels[f] > profile.entries(f) / 5
        && areSentences(some)
        && some.stream().filter(text -> WrittenTime.ofCommon(text) != null).count()
            < some.size() / 2;
  }

  private Stream<Integer> inputs(Predicate<FeatureType> wanted) {
    return IntStream.range(0, inputs.size())
        .filter(f -> wanted.test(inputs.get(f).type()))
        .boxed()
        .sorted(Comparator.comparingInt(f -> -levels[f]))
        .filter(f -> allowed.test(List.of(f)));
  }

  private List<Integer> times() {
    return inputs(type -> type == FeatureType.TIME).limit(MOST_INPUTS).toList();
  }

  private List<Integer> texts() {
    return inputs(type -> type == FeatureType.TEXT)
        .takeWhile(f -> levels[f] >= LEAST_TEXTS)
        .limit(MOST_INPUTS)
        .sorted()
        .toList();
  }

  /**
   * Scoring finds a pair through its factors' categories, so the model must have room for those.
   */
  private List<Integer> paired() {
    return inputs(FeatureType::isCategorical)
        .filter(f -> levels[f] >= LEAST_PAIRED_LEVELS && levels[f] < ParameterTable.MOST_BINS - 2)
        .limit(MOST_PAIRED)
        .sorted()
        .toList();
  }

  /** The parts that vary among some times, and come round more than once. */
  private static List<CalendarPart> partsOf(double[] given) {
    double[] times = Arrays.stream(given).filter(Double::isFinite).sorted().distinct().toArray();
    ToDoubleFunction<CalendarPart> values =
        part -> (double) Arrays.stream(times).map(part::of).distinct().count();
    return Stream.of(CalendarPart.values())
        .filter(
            part ->
                values.applyAsDouble(part) > 1
                    && times[times.length - 1] - times[0] > 1.1 * part.period())
        .filter(
            part ->
                part != CalendarPart.MINUTE_OF_DAY
                    || values.applyAsDouble(part) > values.applyAsDouble(CalendarPart.HOUR))
        .filter(
            part ->
                part != CalendarPart.MONTH_AND_DAY
                    || values.applyAsDouble(part) > values.applyAsDouble(CalendarPart.MONTH))
        .toList();
  }

  /** Whether the pairs say more than either factor, and enough rows have one that is not rare. */
  private static boolean isWorthPairing(List<String> first, List<String> second) {
    Map<List<String>, Long> counts =
        IntStream.range(0, first.size())
            .mapToObj(row -> List.of(first.get(row), second.get(row)))
            .filter(pair -> !pair.contains(""))
            .collect(Collectors.groupingBy(pair -> pair, Collectors.counting()));
    long finer = Math.max(first.stream().distinct().count(), second.stream().distinct().count());
    long repeated =
        counts.values().stream().filter(count -> count >= 3).mapToLong(count -> count).sum();
    return counts.size() > 1.1 * (double) finer && 4 * repeated > first.size();
  }

  static boolean areSentences(List<String> texts) {
    return meanWords(texts) >= 2.5;
  }

  private static double meanWords(List<String> texts) {
    long[] words = new long[1];
    texts.forEach(text -> Words.split(text, word -> words[0] += Words.isMark(word) ? 0 : 1));
    return (double) words[0]
        / (double) Math.max(1, texts.stream().filter(text -> !text.isEmpty()).count());
  }

  /** The words that most rows have, among all the texts. */
  private List<Feature> words(List<Integer> texts, IntFunction<List<String>> cells) {
    record Counted(int input, String word, int rows) {}
    List<Counted> all = new ArrayList<>();
    for (int f : texts) {
      Map<String, Integer> rows = new TreeMap<>();
      for (String text : cells.apply(f)) {
        Set<String> own = new HashSet<>();
        Words.split(text, own::add);
        own.forEach(word -> rows.merge(word, 1, Integer::sum));
      }
      rows.forEach((word, count) -> all.add(new Counted(f, word, count)));
    }
    return Stream.concat(
            texts.stream().map(f -> made("words", List.of(f), Derivation.Kind.WORD_COUNT, "")),
            all.stream()
                .filter(own -> own.rows >= LEAST_WORD_ROWS)
                .sorted(Comparator.comparingInt(own -> -own.rows))
                .limit(MOST_WORDS)
                .map(own -> made("has", List.of(own.input), Derivation.Kind.WORD, own.word)))
        .toList();
  }

  /** Named as hour(date), pair(city, plan) or has(review, broken). */
  private Feature made(String function, List<Integer> factors, Derivation.Kind kind, String part) {
    String name =
        Stream.concat(
                factors.stream().map(f -> inputs.get(f).name()),
                Stream.of(part).filter(word -> kind == Derivation.Kind.WORD))
            .collect(Collectors.joining(", ", function + "(", ")"));
    return Feature.made(name, factors, new Derivation(kind, part));
  }
}
