package coppice.fit.binning;

import coppice.base.message.Names;
import coppice.model.FeatureType;
import coppice.read.notation.WrittenNumber;
import coppice.read.notation.WrittenTime;
import coppice.read.value.Numbers;
import coppice.table.Column;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Warns of a categorical feature that a model gets little or nothing from. */
final class CategoryWarnings {
  /** Trees put fewer categories in order by themselves. */
  private static final int LEAST_LEVELS = 20;

  private static final int MOST_LOOKED_AT = 200;

  private CategoryWarnings() {}

  /**
   * @param levels those that the table has, or the commonest if they are too many to count
   * @param kept the number that the model gets
   * @param floor the rows that a level needs because they are too many to count; 0 if it needs only
   *     those of min_cat_count
   */
  static void report(
      Column column, List<String> levels, int kept, long floor, Consumer<String> warn) {
    String name = "the feature " + Names.quote(column.name());
    boolean isText = column.type() == FeatureType.TEXT && levels.size() >= LEAST_LEVELS;
    String outcome = kept == 0 ? "so it is dropped whole" : "so their order is lost";
    if (isText && areMostly(levels, CategoryWarnings::isNumber)) {
      warn.accept(
          name
              + " holds numbers as text, such as "
              + Names.quote(levels.get(0))
              + ", "
              + outcome
              + "; unless they are codes, give it as a column of numbers");
    } else if (isText && areMostly(levels, level -> WrittenTime.ofCommon(level) != null)) {
      warn.accept(
          name
              + " holds times as text, such as "
              + Names.quote(levels.get(0))
              + ", "
              + outcome
              + "; give it as a column of dates or timestamps");
    } else if (kept == 0 && floor > 0) {
      warn.accept(
          name
              + " is dropped whole, since among over "
              + String.format(Locale.ROOT, "%,d", LevelCounts.CAPACITY)
              + " categories one needs "
              + Numbers.count(floor, "row")
              + ", and none has as many; unless it is an id, group its values into fewer categories");
    } else if (kept == 0) {
      warn.accept(
          name
              + " is dropped whole, since each of its categories is too rare, as in an id or in free text;"
              + " min_cat_count sets the rows that a category needs");
    }
  }

  /** Leading zeros mark a code. */
  private static boolean isNumber(String level) {
    return !level.matches("0\\d+")
        && !(Double.isNaN(Numbers.parse(level.strip()))
            && Double.isNaN(WrittenNumber.parseCommon(level.strip(), false))
            && Double.isNaN(WrittenNumber.parseCommon(level.strip(), true)));
  }

  private static boolean areMostly(List<String> levels, Predicate<String> test) {
    List<String> first = levels.subList(0, Math.min(levels.size(), MOST_LOOKED_AT));
    return 10 * first.stream().filter(test).count() >= 9L * first.size();
  }
}
