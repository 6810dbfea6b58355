package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Notation;
import coppice.model.Notation.Trait;
import coppice.read.column.Inputs;
import coppice.read.column.Reading;
import coppice.read.notation.Centuries;
import coppice.read.notation.MissingWords;
import coppice.read.notation.WrittenValues;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the reader of each column, from all of a table's cells and from what a model expects. Where
 * those leave a question open it names the flag that settles it.
 */
public final class ColumnTypes {
  private static final String NA = "NA";

  private final TableScan tableScan;
  private final CellHints hints;
  private final Consumer<String> notes;
  private final AmbiguityResolver marks;
  private final AmbiguityResolver orders;

  /** Null for a table that is read by itself. */
  private final @Nullable Inputs model;

  /** Whether some column of numbers or times has NA, and whether any column has an empty cell. */
  private final boolean hasMissingNa;

  private final boolean hasEmpty;

  public ColumnTypes(
      TableScan tableScan, CellHints hints, @Nullable Inputs model, Consumer<String> notes) {
    this.tableScan = tableScan;
    this.hints = hints;
    this.model = model;
    this.notes = notes;
    marks =
        new AmbiguityResolver(FeatureType.NUMBER, hints.decimalComma(), tableScan, model, notes);
    orders = new AmbiguityResolver(FeatureType.TIME, hints.dayFirst(), tableScan, model, notes);
    hasMissingNa =
        tableScan.allFacts().stream()
            .anyMatch(facts -> hasNa(facts) && LikelyType.of(facts) != FeatureType.TEXT);
    hasEmpty =
        tableScan.allFacts().stream().anyMatch(facts -> facts.hasEmpty && facts.values() > 0);
  }

  private static boolean hasNa(ColumnFacts facts) {
    return facts.missingWords != 0 && facts.usualMissingWords().contains(NA);
  }

  /** The reader of a column whose type nothing else decides. */
  public CellReader detect(String name) {
    if (tableScan.declaresCategorical(name)) {
      return categorical(name);
    }
    ColumnFacts facts = tableScan.facts(name);
    FeatureType likely = LikelyType.of(facts);
    FeatureType type =
        likely == FeatureType.NUMBER && LikelyType.hasCodes(facts) ? FeatureType.TEXT : likely;
    CellReader reader =
        type == FeatureType.TEXT
            ? text(name, false)
            : values(
                name,
                type,
                Names.quote(name),
                "; correct it, give --stray-words missing, or name the column in --categorical or --ignore");
    LikelyType.remark(name, facts, type).ifPresent(notes);
    if (!reader.notation().unit().isEmpty()) {
      notes.accept(
          Names.quote(name)
              + " is read as numbers of "
              + Names.quote(reader.notation().unit())
              + "; --categorical takes it as text");
    }
    return reader;
  }

  /** Whether a label is the names of classes. A few months or amounts are, as a few words are. */
  public boolean hasClasses(String label) {
    ColumnFacts facts = tableScan.facts(label);
    FeatureType likely = LikelyType.of(facts);
    return tableScan.declaresCategorical(label)
        || likely == FeatureType.TEXT
        || (likely == FeatureType.NUMBER && LikelyType.hasCodes(facts))
        || (!facts.strays.any()
            && LikelyType.hasLevels(facts, DistinctValues.FEW)
            && facts.words.count == facts.values());
  }

  /**
   * The reader of a label that names classes.
   *
   * @param classes a model's, if there is one
   * @param mayLack whether rows without a label are expected
   */
  public CellReader classes(String label, List<String> classes, boolean mayLack) {
    if (model == null) {
      return text(label, !mayLack);
    }
    Notation known = known(label);
    List<String> literal =
        Stream.concat(
                known.literal().stream(), classes.stream().filter(MissingWords.USUAL::contains))
            .filter(word -> !hints.givenMissingWords().contains(word))
            .toList();
    return CellReader.ofText(
        known.withWords(known.missing(), literal), areTruths(tableScan.facts(label)));
  }

  /** The reader of a column that is to be categorical: of codes if it is plain whole numbers. */
  public CellReader categorical(String name) {
    ColumnFacts facts = tableScan.facts(name);
    boolean codes =
        facts.commonNumbers() == facts.values()
            && !facts.noNumbers.any()
            && !facts.fractions
            && !facts.formatted
            && !facts.leadingZeros.any()
            && Math.max(facts.greatest, -facts.least) < 0x1p53;
    return codes
        ? CellReader.ofValues(FeatureType.CODE, known(name), false, false)
        : text(name, false);
  }

  /** The reader of a column that must have this type. {@code what} names it in a message. */
  public CellReader as(String name, FeatureType type, String what) {
    return type == FeatureType.TEXT
        ? text(name, false)
        : values(name, type, what, "; correct it, or give --stray-words missing");
  }

  /** The reader of one of the model's features. */
  public CellReader of(Feature feature) {
    if (feature.type() != FeatureType.TEXT || model == null) {
      return as(feature.name(), feature.type(), Binding.subject(feature.name()));
    }
    Notation known = known(feature.name());
    List<String> given = hints.missingWords();
    return CellReader.ofText(
        given == null
            ? known
            : known.withWords(given, literalBut(given, tableScan.facts(feature.name()))),
        new KnownCategories(feature, model.dialect() != Dialect.COPPICE));
  }

  /** What training recorded of a column, and the words that the user now calls missing. */
  private Notation known(String name) {
    Notation known = model == null ? Notation.PLAIN : model.notations().get(name);
    Stream<String> given =
        hints.givenMissingWords().stream().filter(word -> !MissingWords.USUAL.contains(word));
    return withMissing(known, given);
  }

  private static Notation withMissing(Notation notation, Stream<String> words) {
    return notation.withWords(
        Stream.concat(notation.missing().stream(), words).distinct().sorted().toList(),
        notation.literal());
  }

  private static List<String> literalBut(List<String> missing, ColumnFacts facts) {
    return facts.usualMissingWords().stream().filter(word -> !missing.contains(word)).toList();
  }

  /**
   * NA is North America or Namibia where it stands among such codes, and the table has another way
   * to write a missing value. Beside empty cells it is a category in any case, since that loses
   * nothing.
   *
   * @param isComplete whether the column cannot have missing values
   */
  private CellReader text(String name, boolean isComplete) {
    ColumnFacts facts = tableScan.facts(name);
    List<String> given =
        tableScan.declaresCategorical(name) && hints.missingWords() == null
            ? List.of()
            : hints.missingWords();
    List<String> literal = given == null ? List.of() : literalBut(given, facts);
    if (given == null && hasNa(facts) && facts.words.any() && !facts.hasOnlyTruths()) {
      boolean amongCodes = facts.codeLike && facts.words.count == facts.values();
      if (!hasMissingNa && (facts.hasEmpty || (amongCodes && (isComplete || hasEmpty)))) {
        literal = List.of(NA);
        notes.accept(
            Names.quote(name)
                + ": 'NA' is read as a category; --missing-words NA makes it missing");
      } else if (amongCodes || facts.hasEmpty) {
        notes.accept(
            Names.quote(name)
                + ": 'NA' is read as missing; --missing-words '' keeps it as a category");
      }
    }
    Notation known = known(name);
    return CellReader.ofText(
        known.withWords(known.missing(), literal).with(Trait.PADDED, facts.padded),
        areTruths(facts));
  }

  /**
   * One spelling of yes and one of no stay as they are, since they are what a service will be
   * given.
   */
  private static boolean areTruths(ColumnFacts facts) {
    List<String> words =
        facts.distinctWords.texts().stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
    boolean yesAndNo =
        Set.of("yes", "no").containsAll(words) && Set.copyOf(words).size() == words.size();
    return facts.hasOnlyTruths()
        && facts.words.count == facts.values()
        && !facts.noNumbers.any()
        && !yesAndNo;
  }

  private CellReader values(String name, FeatureType type, String what, String wayOut) {
    ColumnFacts facts = tableScan.facts(name);
    boolean isTime = type == FeatureType.TIME;
    Notation notation =
        isTime
            ? withCentury(name, orders.settle(name, known(name)))
            : withAccounts(name, marks.settle(name, known(name)));
    boolean points = !isTime && countsPercentPoints(name, notation);
    CellReader reader = CellReader.ofValues(type, notation, hints.lenient(), points);
    for (CellOccurrences stray : strays(facts, type, notation)) {
      boolean known =
          stray == facts.strays
              && facts.distinctStrays.count() <= DistinctValues.FEW
              && notation.missing().containsAll(facts.distinctStrays.texts());
      if (stray.any() && !hints.lenient() && !known) {
        throw new BadInputException(
            stray.place()
                + ": "
                + reader.refusal(what, stray.text)
                + (stray.count > 1 ? " (" + Numbers.count(stray.count, "such cell") + ")" : "")
                + wayOut);
      }
      reportMissing(name, stray, "");
    }
    if (!notation.has(Trait.DASH_IS_ZERO) || facts.noNumbers.count > facts.dashes) {
      reportMissing(
          name,
          facts.noNumbers,
          facts.dashes > 0 && !isTime ? "; --dash zero reads a dash as 0" : "");
    }
    checkUnits(name, notation);
    boolean keepsStrays =
        facts.distinctStrays.count() <= DistinctValues.FEW && !facts.hasOnlyTruths();
    return hints.lenient() && keepsStrays
        ? CellReader.ofValues(
            type, withMissing(notation, facts.distinctStrays.texts().stream()), true, points)
        : reader;
  }

  private void checkUnits(String name, Notation notation) {
    ColumnFacts facts = tableScan.facts(name);
    if (!facts.currencies.stream().allMatch(notation::takesCurrency) && model != null) {
      throw new BadInputException(
          Names.quote(name)
              + " had amounts in "
              + notation.currency()
              + " in training, but has "
              + facts.currencies
              + " here; convert them");
    } else if (facts.currencies.size() > 1) {
      throw new BadInputException(
          Names.quote(name)
              + " has amounts in several currencies, "
              + facts.currencies
              + "; convert them, or name the column in --categorical or --ignore");
    } else if (notation.has(Trait.DURATION) && facts.bareNumbers > 0) {
      notes.accept(Reading.onBareDurations(name));
    }
  }

  /** The kinds of cells that a notation cannot read. */
  private static List<CellOccurrences> strays(
      ColumnFacts facts, FeatureType type, Notation notation) {
    boolean isTime = type == FeatureType.TIME;
    if (!notation.levels().isEmpty()) {
      return List.of();
    }
    AmbiguousCells readings = isTime ? facts.times : facts.numbers;
    boolean swapped = notation.has(isTime ? Trait.DAY_FIRST : Trait.DECIMAL_COMMA);
    boolean durations = notation.has(Trait.DURATION);
    CellOccurrences none = new CellOccurrences();
    return List.of(
        !isTime && facts.hasOnlyTruths() ? none : facts.strays,
        durations ? none : facts.durations,
        isTime ? facts.numbers.all : durations && facts.mayBeDurations() ? none : facts.times.all,
        swapped ? readings.onlyUsual : readings.onlySwapped);
  }

  private Notation withCentury(String name, Notation notation) {
    ColumnFacts facts = tableScan.facts(name);
    Integer given = hints.centuryStart();
    if (facts.shortYears.isEmpty() || (given == null && notation.centuryStart() > 0)) {
      return notation;
    } else if (given != null) {
      return notation.withCenturyStart(given);
    }
    // A model's rows are not read by each other.
    int start = model == null ? Centuries.start(facts.shortYears) : Notation.USUAL_CENTURY_START;
    notes.accept(Centuries.note(name, start));
    return notation.withCenturyStart(start);
  }

  /** Adds what a table shows by itself of currencies, durations, percent signs and dashes. */
  private Notation withAccounts(String name, Notation notation) {
    ColumnFacts facts = tableScan.facts(name);
    Boolean dash = hints.dashIsZero();
    if (model != null) {
      return dash == null ? notation : notation.with(Trait.DASH_IS_ZERO, dash);
    }
    boolean padded = facts.formatted && facts.dashes > 0 && facts.paddedDashes == facts.dashes;
    if (dash == null && padded) {
      notes.accept(
          Names.quote(name)
              + ": a dash is read as 0, as in accounts; --dash missing makes it missing");
    }
    return notation
        .withUnit(tableScan.unit(name))
        .withCurrency(facts.currencies.stream().findFirst().orElse(""))
        .with(Trait.DASH_IS_ZERO, dash == null ? padded : dash && facts.dashes > 0)
        .with(
            Trait.DURATION,
            facts.mayBeDurations()
                && facts.clocks + facts.durations.count > facts.numbers.all.count)
        .with(
            Trait.PERCENT,
            facts.percents.any()
                && (Boolean.TRUE.equals(hints.percentPoints()) || !hasBareNumbers(facts)));
  }

  private static boolean hasBareNumbers(ColumnFacts facts) {
    return facts.bareNumbers > 0
        || (facts.numbers.all.count > facts.percents.count
            && !facts.percents.any()
            && facts.formatted);
  }

  /** Whether 15 and 15% are one value, where only one of them was written in training. */
  private boolean countsPercentPoints(String name, Notation notation) {
    ColumnFacts facts = tableScan.facts(name);
    boolean signed = notation.has(Trait.PERCENT);
    boolean differs = signed ? hasBareNumbers(facts) : facts.percents.any();
    if (hints.percentPoints() != null || !differs || (model != null && model.lackNotations())) {
      return differs && Boolean.TRUE.equals(hints.percentPoints());
    }
    String column = Names.quote(name);
    if (!signed) {
      notes.accept(
          column
              + (model == null
                  ? " has numbers both with and without a percent sign"
                  : " has percent signs, unlike in training")
              + ": 15% is read as 0.15; give --percent points if it is the same as 15");
    } else if (facts.largestBare > WrittenValues.LARGEST_BARE_FRACTION) {
      throw new BadInputException(
          column
              + " had percent signs in training, but has "
              + Numbers.text(facts.largestBare)
              + " here; give --percent points if that is "
              + Numbers.text(facts.largestBare)
              + "%, or --percent fractions if 1 is 100%");
    } else {
      notes.accept(
          column
              + " had percent signs in training, and has numbers without one here: 1 is read as 100%;"
              + " give --percent points if it is 1%");
    }
    return false;
  }

  private void reportMissing(String name, CellOccurrences cells, String advice) {
    if (cells.any()) {
      notes.accept(
          Names.quote(name)
              + ": "
              + Numbers.count(cells.count, "cell")
              + " read as missing, first "
              + Names.quote(cells.text)
              + " at "
              + cells.place()
              + advice);
    }
  }

  /** Whether a column has whole numbers, some with more digits than a double holds. */
  public boolean hasLongNumbers(String name) {
    ColumnFacts facts = tableScan.facts(name);
    return facts.longNumbers.any() && !facts.fractions && !facts.formatted && !facts.words.any();
  }

  public boolean hasTimes(String name) {
    return LikelyType.of(tableScan.facts(name)) == FeatureType.TIME;
  }
}
