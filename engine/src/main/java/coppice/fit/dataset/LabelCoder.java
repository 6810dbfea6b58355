package coppice.fit.dataset;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Booleans;
import coppice.read.value.Numbers;
import coppice.table.Row;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a raw label into the number that a block holds. */
public final class LabelCoder implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String objective;
  private final LabelRange range;
  private final List<String> classes;
  private final boolean takesShares;
  private final Map<String, Integer> byText = new HashMap<>();
  private final Long2IntOpenHashMap byNumber = new Long2IntOpenHashMap();

  /**
   * With classes, a label becomes the position of its class; if they are 0 and 1 and the range is
   * UNIT, a share between them stays as it is.
   */
  public LabelCoder(String objective, LabelRange range, List<String> classes) {
    this.objective = objective;
    this.range = range;
    this.classes = List.copyOf(classes);
    this.takesShares = range == LabelRange.UNIT && classes.equals(List.of("0", "1"));
    // Backwards, so that of two spellings of a number the first wins.
    for (int c = classes.size() - 1; c >= 0; c--) {
      byText.put(classes.get(c), c);
      byNumber.put(Numbers.key(Numbers.parse(classes.get(c))), c);
    }
  }

  /** Whether the label is a class with a full stop after it, as files in the C4.5 format have. */
  boolean hasFullStop(Row row) {
    String text = row.labelText();
    return text != null
        && text.endsWith(".")
        && !byText.containsKey(text)
        && byText.containsKey(text.substring(0, text.length() - 1));
  }

  public double encode(Row row) {
    for (double own : row.labels()) {
      if (!Double.isNaN(own) && !(Double.isFinite(own) && range.contains(own))) {
        throw range.refuse(Numbers.text(own), objective);
      }
    }
    String text = row.labelText();
    if (!Double.isNaN(row.upperBound())) {
      if (range != LabelRange.INTERVAL) {
        throw new BadInputException(
            "the label has an upper bound, which only the objective survival:aft takes, not "
                + objective);
      }
      return Intervals.of(text == null ? row.label() : Numbers.parse(text), row.upperBound());
    } else if (text != null) {
      int position =
          byText.getOrDefault(hasFullStop(row) ? text.substring(0, text.length() - 1) : text, -1);
      position = position < 0 ? Booleans.among(classes, text) : position;
      if (position >= 0) {
        return position;
      }
    }
    double number = text == null ? row.label() : Numbers.parse(text);
    if (classes.isEmpty() || takesShares) {
      if (Double.isFinite(number) && range.contains(number)) {
        return range == LabelRange.INTERVAL ? Intervals.of(number, Double.NaN) : number;
      }
      throw range.refuse(text == null ? Numbers.text(number) : Names.quote(text), objective);
    }
    int position = Double.isNaN(number) ? -1 : byNumber.getOrDefault(Numbers.key(number), -1);
    if (position < 0) {
      throw new BadInputException(
          "the label "
              + Names.quote(text == null ? Numbers.text(number) : text)
              + " is not one of the model's classes: "
              + Names.list(classes));
    }
    return position;
  }
}
