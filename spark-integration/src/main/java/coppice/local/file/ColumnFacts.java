package coppice.local.file;

import coppice.model.Notation;
import coppice.read.notation.MissingWords;
import coppice.read.notation.WrittenDuration;
import coppice.read.notation.WrittenNumber;
import coppice.read.notation.WrittenTime;
import coppice.read.value.Booleans;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of one column hold, in some lines of a table. Nothing that decides its type
 * depends on the chunks.
 *
 * <p>A cell is missing, a number or a time of a common form, or a word. A word may still be a value
 * of a rare form, such as 1.5K or Sep-22, which is slow to find and also occurs among categories.
 * So rare forms decide a type only in a column that has no stray word, and a chunk that has many of
 * those stops looking.
 */
final class ColumnFacts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Group 1 is the number, or a word for a missing one, and group 2 the unit. */
  private static final Pattern WITH_UNIT =
      Pattern.compile("([-+]?\\d[\\d., ]*?|null |NaN |NA )?\\h?([\\p{L}°][\\p{L}°/²³.]{0,9}[23]?)");

  private static final Pattern LIKE_TIME =
      Pattern.compile(
          "(?s)(.*\\D)?(\\d\\d|\\d{4})([-./:])\\d\\d\\3\\d\\d.*|.*\\d \\p{L}{3,10}\\.? \\d{4}.*");
  private static final int STRAYS_TRIED = 64;
  private static final int LONGEST_RARE = 80;

  /** Those of a column with no cells. */
  static final ColumnFacts NONE = new ColumnFacts(0);

  private final List<CellOccurrences> sightings = new ArrayList<>();

  /** Of any form. */
  final AmbiguousCells numbers = new AmbiguousCells();

  final AmbiguousCells times = new AmbiguousCells();

  /** Words that say that a number is missing, such as "-". */
  final CellOccurrences noNumbers = sighted();

  /** Among those, the dashes, and the dashes that are padded as Excel pads a zero in accounts. */
  long dashes;

  long paddedDashes;

  /** All other words. Each is also one of the next four. */
  final CellOccurrences words = sighted();

  final CellOccurrences rareNumbers = sighted();
  final CellOccurrences rareTimes = sighted();
  final CellOccurrences durations = sighted();
  final CellOccurrences strays = sighted();

  /** The times that are also durations, such as 18:05. */
  long clocks;

  /** The durations that are none unless the column has others, such as 45m. */
  long ambiguousDurations;

  final CellOccurrences percents = sighted();

  final CellOccurrences likeTimes = sighted();
  final CellOccurrences leadingZeros = sighted();

  /** Whole numbers with more digits than a double holds. */
  final CellOccurrences longNumbers = sighted();

  final DistinctValues distinctNumbers;
  final DistinctValues distinctWords;
  final DistinctValues distinctStrays = new DistinctValues(0);
  final Set<String> currencies = new TreeSet<>();
  final BitSet shortYears = new BitSet();

  /** The units of its words, while there is one; empty text for a word that can have none. */
  final Set<String> units = new HashSet<>();

  /** A bit for each of {@link MissingWords#USUAL} that occurs. */
  int missingWords;

  boolean hasEmpty;
  boolean hasMissing;
  boolean formatted;
  boolean fractions;

  /** Whether a word has spaces around it. */
  boolean padded;

  /** The plain numbers other than 0, and the largest of their sizes. */
  long bareNumbers;

  double largestBare;

  /** Whether all plain numbers could be a month, a day or a time of day such as 0930. */
  boolean clockLike = true;

  /** Whether all plain numbers could be dates such as 20240301. */
  boolean dateLike = true;

  /** Whether all words are two to five capitals, as the codes of regions are. */
  boolean codeLike = true;

  double least = Double.POSITIVE_INFINITY;
  double greatest = Double.NEGATIVE_INFINITY;

  /** A repeat is looked for among the first {@code watch} values. */
  ColumnFacts(int watch) {
    distinctNumbers = new DistinctValues(watch);
    distinctWords = new DistinctValues(watch);
  }

  /** {@code givenMissing} are the words that the user has called missing. */
  void add(Records record, int cell, List<String> givenMissing) {
    double number = record.number(cell);
    if (!Double.isNaN(number)) {
      addPlain(number, record, cell);
      return;
    }
    boolean isEmpty = record.starts[cell] == record.ends[cell];
    int word =
        isEmpty ? -1 : Cells.missingWord(record.cells, record.starts[cell], record.ends[cell]);
    if (isEmpty
        || word >= 0
        || (!givenMissing.isEmpty() && givenMissing.contains(record.text(cell)))) {
      hasMissing = true;
      hasEmpty |= isEmpty;
      missingWords |= word < 0 ? 0 : 1 << word;
    } else {
      addOther(record, cell);
    }
  }

  private void addPlain(double number, Records record, int cell) {
    double size = Math.abs(number);
    bareNumbers += size > 0 ? 1 : 0;
    largestBare = size > largestBare ? size : largestBare;
    if (distinctNumbers.isOpen()) {
      distinctNumbers.add(size < 0x1p53 ? (Object) number : record.text(cell));
    }
    if (fractions && numbers.onlyUsual.any()) {
      // It is settled that these are numbers with a decimal point.
      numbers.addSettled(number);
      return;
    }
    int from = record.starts[cell];
    int to = record.ends[cell];
    boolean point = Cells.has(record.cells, from, to, '.');
    boolean isOpen = point && !record.isTyped(cell);
    boolean unused =
        numbers.add(number, isOpen ? swappedReading(record, cell) : number, record, cell);
    fractions |= number != Math.rint(number);
    least = Math.min(least, number);
    greatest = Math.max(greatest, number);
    clockLike &= to - from <= 2 || (to - from <= 4 && number <= 2400 && number % 100 < 60);
    dateLike = dateLike && to - from == 8 && isDate((int) number);
    if (to - from > 1
        && record.cells[from] == '0'
        && !point
        && (record.cells[from + 1] | 0x20) != 'e') {
      leadingZeros.add(record, cell);
    } else if (size >= 0x1p53 && to - from > 15 && !point) {
      longNumbers.add(record, cell);
    }
  }

  private static boolean isDate(int digits) {
    int month = digits / 100 % 100;
    int day = digits % 100;
    return digits > 19_000_000
        && digits < 21_000_000
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= 31;
  }

  /** Only 1.234 and its like can also be thousands. */
  private double swappedReading(Records record, int cell) {
    int to = record.ends[cell];
    return !numbers.onlyUsual.any() && to - record.starts[cell] >= 5 && record.cells[to - 4] == '.'
        ? WrittenNumber.parseCommon(record.text(cell), true)
        : Double.NaN;
  }

  private void addOther(Records record, int cell) {
    int from = record.starts[cell];
    int to = record.ends[cell];

    boolean mayBeValue = Cells.mayBeValue(record.cells, from, to);
    boolean mayBeRare = to - from <= LONGEST_RARE && strays.count < STRAYS_TRIED + words.count / 2;
    String text =
        mayBeValue
                || mayBeRare
                || to - from <= MissingWords.LONGEST_NO_NUMBER
                || mayHaveUnit()
                || distinctWords.isOpen()
                || distinctStrays.isOpen()
            ? record.text(cell)
            : "";
    if (mayBeValue && addCommon(text, record, cell)) {
      return;
    } else if (MissingWords.isNoNumber(text)) {
      noNumbers.add(record, cell);
      dashes += text.equals("-") ? 1 : 0;
      paddedDashes += text.equals("-") && record.spelling(cell).matches(" +- {2,3}") ? 1 : 0;
      return;
    }
    words.add(record, cell);
    if (mayHaveUnit()) {
      Matcher unit = WITH_UNIT.matcher(text);
      units.add(text.length() <= LONGEST_RARE && unit.matches() ? unit.group(2) : "");
    }
    codeLike = codeLike && isCode(text);
    padded = padded || record.isPadded(cell);
    if (distinctWords.isOpen()) {
      distinctWords.add(text);
    }
    if (!(mayBeRare && addRare(text, record, cell))) {
      addStray(text, mayBeValue, record, cell);
    }
  }

  /** False once a word has no unit, or two have different ones. */
  private boolean mayHaveUnit() {
    return units.size() < 2 && !units.contains("");
  }

  private static boolean isCode(String text) {
    boolean fits = text.length() >= 2 && text.length() <= 5;
    for (int at = 0; fits && at < text.length(); at++) {
      fits = text.charAt(at) >= 'A' && text.charAt(at) <= 'Z';
    }
    return fits;
  }

  private boolean addCommon(String text, Records record, int cell) {
    WrittenTime time = WrittenTime.ofCommon(text);
    boolean isValue =
        addTime(time, record, cell)
            || addNumber(
                WrittenNumber.parseCommon(text, false),
                WrittenNumber.parseCommon(text, true),
                text,
                record,
                cell);
    clocks += time != null && !time.hasDate() && !Double.isNaN(WrittenDuration.parse(text)) ? 1 : 0;
    if (isValue && distinctNumbers.isOpen()) {
      distinctNumbers.add(text);
    }
    return isValue;
  }

  private boolean addRare(String text, Records record, int cell) {
    if (text.chars().noneMatch(c -> c == '-' || Character.isDigit(c))) {
      return false;
    } else if (addNumber(
        WrittenNumber.parse(text, false), WrittenNumber.parse(text, true), text, record, cell)) {
      rareNumbers.add(record, cell);
    } else if (!Double.isNaN(WrittenDuration.parse(text))) {
      durations.add(record, cell);
      ambiguousDurations += WrittenDuration.isAmbiguous(text) ? 1 : 0;
    } else if (addTime(WrittenTime.of(text), record, cell)) {
      rareTimes.add(record, cell);
    } else {
      return false;
    }
    return true;
  }

  private boolean addTime(@Nullable WrittenTime time, Records record, int cell) {
    int century = Notation.USUAL_CENTURY_START;
    boolean isTime =
        time != null
            && times.add(time.seconds(false, century), time.seconds(true, century), record, cell);
    if (time != null && isTime && time.shortYear() >= 0) {
      shortYears.set(time.shortYear());
    }
    return isTime;
  }

  private boolean addNumber(double usual, double swapped, String text, Records record, int cell) {
    if (!numbers.add(usual, swapped, record, cell)) {
      return false;
    }
    formatted = true;
    String currency = WrittenNumber.currencyName(text);
    if (!currency.isEmpty()) {
      currencies.add(currency);
    } else if (text.indexOf('%') >= 0) {
      percents.add(record, cell);
    }
    return true;
  }

  /** The shape of a time is looked for only while enough of the words have it to matter. */
  private void addStray(String text, boolean mayBeValue, Records record, int cell) {
    strays.add(record, cell);
    if (distinctStrays.isOpen()) {
      distinctStrays.add(text);
    }
    if (mayBeValue
        && likeTimes.count + 100 > strays.count / 2
        && LIKE_TIME.matcher(text).matches()) {
      likeTimes.add(record, cell);
    }
  }

  /** Adds later lines, whose numbers start after {@code linesBefore} in their file. */
  void add(ColumnFacts later, String file, long linesBefore) {
    numbers.add(later.numbers, file, linesBefore);
    times.add(later.times, file, linesBefore);
    for (int s = 0; s < sightings.size(); s++) {
      sightings.get(s).add(later.sightings.get(s), file, linesBefore);
    }
    distinctNumbers.add(later.distinctNumbers);
    distinctWords.add(later.distinctWords);
    distinctStrays.add(later.distinctStrays);
    currencies.addAll(later.currencies);
    if (mayHaveUnit()) {
      units.addAll(later.units);
    }
    shortYears.or(later.shortYears);
    dashes += later.dashes;
    paddedDashes += later.paddedDashes;
    clocks += later.clocks;
    ambiguousDurations += later.ambiguousDurations;
    bareNumbers += later.bareNumbers;
    missingWords |= later.missingWords;
    hasEmpty |= later.hasEmpty;
    hasMissing |= later.hasMissing;
    formatted |= later.formatted;
    fractions |= later.fractions;
    padded |= later.padded;

    clockLike &= later.clockLike;
    dateLike &= later.dateLike;
    codeLike &= later.codeLike;
    largestBare = Math.max(largestBare, later.largestBare);
    least = Math.min(least, later.least);
    greatest = Math.max(greatest, later.greatest);
  }

  private CellOccurrences sighted() {
    sightings.add(new CellOccurrences());
    return sightings.get(sightings.size() - 1);
  }

  long commonNumbers() {
    return numbers.all.count - rareNumbers.count;
  }

  long commonTimes() {
    return times.all.count - rareTimes.count;
  }

  long values() {
    return commonNumbers() + commonTimes() + words.count;
  }

  /** Whether every time is also a duration. */
  boolean mayBeDurations() {
    return clocks == times.all.count && clocks + durations.count > ambiguousDurations;
  }

  /** Those of the usual words for a missing value that occur. */
  List<String> usualMissingWords() {
    return MissingWords.USUAL.stream()
        .filter(word -> (missingWords >> MissingWords.USUAL.indexOf(word) & 1) != 0)
        .toList();
  }

  /** Whether every word spells true or false. */
  boolean hasOnlyTruths() {
    return words.any()
        && distinctWords.texts().stream().allMatch(word -> Booleans.ofWord(word).isPresent())
        && distinctWords.count() <= DistinctValues.FEW;
  }
}
