package coppice.local.file;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Counts the cells that can be read in a usual way, in a swapped way, or in both. Swapped is with a
 * decimal comma, or with the day first.
 */
final class AmbiguousCells implements Serializable {
  private static final long serialVersionUID = 1L;

  /** All that can be read. */
  final CellOccurrences all = new CellOccurrences();

  final CellOccurrences onlyUsual = new CellOccurrences();
  final CellOccurrences onlySwapped = new CellOccurrences();

  /** Those that both ways read, as different values. */
  final CellOccurrences either = new CellOccurrences();

  /** The sums of the cells, as far as each way reads them. */
  private double usualSum;

  private double swappedSum;

  /** Counts a cell of which nothing but its value is left to learn. */
  void addSettled(double value) {
    all.count++;
    usualSum += value;
  }

  double sum(boolean swapped) {
    return swapped ? swappedSum : usualSum;
  }

  /** Whether the two ways differ for some cell. */
  boolean differ() {
    return onlyUsual.any() || onlySwapped.any() || either.any();
  }

  /** The way that some cells need and none forbids; null if there is none. */
  @Nullable Boolean evidence() {
    return onlyUsual.any() == onlySwapped.any() ? null : onlySwapped.any();
  }

  /** Returns whether the cell can be read at all; a reading that fails is NaN. */
  boolean add(double usual, double swapped, Records record, int cell) {
    if (Double.isNaN(usual) && Double.isNaN(swapped)) {
      return false;
    }
    all.add(record, cell);
    usualSum += Double.isNaN(usual) ? 0 : usual;
    swappedSum += Double.isNaN(swapped) ? 0 : swapped;
    if (usual != swapped) {
      (Double.isNaN(swapped) ? onlyUsual : Double.isNaN(usual) ? onlySwapped : either)
          .add(record, cell);
    }
    return true;
  }

  void add(AmbiguousCells later, String file, long linesBefore) {
    all.add(later.all, file, linesBefore);
    usualSum += later.usualSum;
    swappedSum += later.swappedSum;
    onlyUsual.add(later.onlyUsual, file, linesBefore);
    onlySwapped.add(later.onlySwapped, file, linesBefore);
    either.add(later.either, file, linesBefore);
  }
}
