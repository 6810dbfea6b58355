package coppice.local.file;

import coppice.base.message.Names;
import coppice.model.FeatureType;
import coppice.table.Column;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Looks for the columns of a table that are of no use as features. */
public final class ColumnReview {
  /** Fewer rows say nothing of whether a column is an id. */
  private static final int LEAST_ID_ROWS = 20;

  private ColumnReview() {}

  /**
   * The columns in which a writer has numbered or named the rows. An index of dates, or of a few
   * categories, is data.
   */
  public static List<String> indexes(TableScan tableScan) {
    Boolean given = tableScan.table().hints().rowNames();
    if (given != null) {
      return given && !tableScan.isLibsvm() ? tableScan.names().subList(0, 1) : List.of();
    }
    return tableScan.table().first().heading().indexNames().stream()
        .filter(name -> isIndex(tableScan.facts(name), tableScan.rows()))
        .toList();
  }

  private static boolean isIndex(ColumnFacts facts, long rows) {
    int distinct = facts.distinctNumbers.count() + facts.distinctWords.count();
    return (distinct > DistinctValues.FEW || distinct == rows)
        && !facts.fractions
        && !facts.formatted
        && LikelyType.of(facts) != FeatureType.TIME;
  }

  /**
   * Tells of the features that are constant, look like ids, or have categories that differ only in
   * letter case.
   */
  public static void report(TableScan tableScan, List<Column> features, Consumer<String> notes) {
    List<String> constant = new ArrayList<>();
    List<String> ids = new ArrayList<>();
    for (Column feature : tableScan.isLibsvm() ? List.<Column>of() : features) {
      ColumnFacts facts = tableScan.facts(feature.name());
      // The learner warns of a column with no values.
      if ((facts.distinctNumbers.count() + facts.distinctWords.count() == 1
          && facts.leadingZeros.count % facts.values() == 0
          && !facts.hasMissing
          && !facts.noNumbers.any())) {
        constant.add(feature.name());
      } else if (isId(feature, facts)) {
        ids.add(feature.name());
      }
      Map<String, String> spellings = new HashMap<>();
      for (String word : facts.hasOnlyTruths() ? List.<String>of() : facts.distinctWords.texts()) {
        String key =
            Normalizer.normalize(word, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("\\.$", "");
        String other = spellings.put(key, Normalizer.normalize(word, Normalizer.Form.NFC));
        if (other != null && !other.equals(spellings.get(key))) {
          notes.accept(
              Names.quote(feature.name())
                  + " has both "
                  + Names.quote(other)
                  + " and "
                  + Names.quote(word)
                  + ", which are two categories");
          break;
        }
      }
    }
    if (!constant.isEmpty()) {
      notes.accept("constant, and so of no use: " + Names.list(constant));
    }
    if (!ids.isEmpty()) {
      notes.accept("no value repeats, as in an id, which --ignore leaves out: " + Names.list(ids));
    }
  }

  /**
   * Whole numbers that do not repeat are also amounts, so they must be close together or be named
   * as ids are.
   */
  private static boolean isId(Column feature, ColumnFacts facts) {
    boolean unique =
        facts.values() >= LEAST_ID_ROWS
            && !facts.distinctNumbers.repeats()
            && !facts.distinctWords.repeats();
    boolean close =
        facts.greatest - facts.least < 4.0 * (double) facts.values()
            || Names.isLikeId(feature.name());
    return unique
        && (feature.type().isCategorical()
            || (feature.type() == FeatureType.NUMBER
                && !facts.fractions
                && !facts.formatted
                && close));
  }
}
