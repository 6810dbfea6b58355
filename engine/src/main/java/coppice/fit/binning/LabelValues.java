package coppice.fit.binning;

import coppice.fit.parameter.ParameterTable;
import coppice.read.value.Numbers;
import coppice.table.Row;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The distinct labels of the training rows, as long as they are few enough to be classes. */
public final class LabelValues implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LIMIT = ParameterTable.MOST_CLASSES;

  private final HashSet<String> texts = new HashSet<>();
  private final LongSet numbers = new LongOpenHashSet();
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  void add(Row row) {
    String text = row.labelText();
    for (double own : row.labels()) {
      if (!Double.isNaN(own)) {
        add(own + 0.0);
      }
    }
    if (text == null) {
      add(row.label() + 0.0);
    } else if (texts.size() <= LIMIT) {
      texts.add(text);
    }
  }

  private void add(double number) {
    min = Math.min(min, number);
    max = Math.max(max, number);
    if (numbers.size() <= LIMIT) {
      numbers.add(Numbers.key(number));
    }
  }

  void add(LabelValues other) {
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    if (texts.size() <= LIMIT) {
      texts.addAll(other.texts);
    }
    if (numbers.size() <= LIMIT) {
      numbers.addAll(other.numbers);
    }
  }

  public boolean hasText() {
    return !texts.isEmpty();
  }

  /** Whether all labels are numbers from {@code least} to {@code most}. */
  public boolean areWithin(double least, double most) {
    return !hasText() && min >= least && max <= most;
  }

  /**
   * The labels in order, as numbers if all are numbers; nothing if there are too many for classes.
   */
  public Optional<List<String>> classes() {
    Set<String> all = new TreeSet<>(texts);
    numbers.longStream().forEach(key -> all.add(Numbers.text(Double.longBitsToDouble(key))));
    if (all.size() > LIMIT) {
      return Optional.empty();
    }
    boolean numeric = all.stream().noneMatch(text -> Double.isNaN(Numbers.parse(text)));
    return Optional.of(
        numeric
            ? all.stream().sorted(Comparator.comparingDouble(Numbers::parse)).toList()
            : List.copyOf(all));
  }
}
