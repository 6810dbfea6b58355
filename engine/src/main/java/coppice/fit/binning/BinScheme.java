package coppice.fit.binning;

import coppice.base.math.Cuts;
import coppice.error.BadInputException;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.read.decode.RowDecoder;
import coppice.table.Row;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The bins of every feature, and where blocks and histograms hold them.
 *
 * <p>Bin 0 is for missing values. A number's bin is 1 + the number of cuts that are at most it; a
 * category's is 1 + its position. In a histogram, cell 0 is the node's total, and the features'
 * bins follow in order.
 */
public final class BinScheme implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A sparse entry costs four bytes and about five times the work of a dense one. */
  private static final int SPARSE_RATIO = 8;

  /**
   * Sparse storage costs each row an index, so it is used only if it saves at least this many byte
   * columns.
   */
  private static final int LEAST_SPARSE = 16;

  /** The part of a {@link coppice.fit.dataset.Block} that holds a feature. */
  public enum Storage {
    NARROW,
    WIDE,
    SPARSE
  }

  private final List<Feature> features;
  private final RowDecoder decoder;
  private final Cuts[] cuts;
  private final boolean[] categorical;
  private final int[] firstCells;
  private final int[] absentBins;
  private final Storage[] storage;
  private final int[] columns;
  private final Bundles bundles;
  private final int[] wideFeatures;
  private final double sparseEntriesPerRow;

  /**
   * {@code entries} counts, by feature, those of the {@code rows} that differ from an absent entry.
   */
  BinScheme(
      List<Feature> features,
      RowDecoder decoder,
      double[][] cuts,
      long[] entries,
      long rows,
      IntPredicate gapless) {
    int width = features.size();
    this.features = List.copyOf(features);
    this.decoder = decoder;
    this.cuts = Arrays.stream(cuts).map(Cuts::of).toArray(Cuts[]::new);
    categorical = new boolean[width];
    firstCells = new int[width + 1];
    absentBins = new int[width];
    storage = new Storage[width];
    columns = new int[width];
    int[] bins = new int[width];
    int[] leastBins = new int[width];
    double[] shares = new double[width];
    firstCells[0] = 1;
    for (int f = 0; f < width; f++) {
      categorical[f] = features.get(f).isCategorical();
      bins[f] = categorical[f] ? features.get(f).categories().size() + 1 : cuts[f].length + 2;
      firstCells[f + 1] = firstCells[f] + bins[f];
      if (firstCells[f + 1] > 1 << 27) {
        throw new BadInputException(
            "the features need more than 134 million bins together; lower max_bin");
      }
      absentBins[f] = bin(f, decoder.absent(f));
      leastBins[f] = decoder.isVerbatim(f) && absentBins[f] > 0 && gapless.test(f) ? 1 : 0;
      shares[f] = Bundles.share(bins[f] - leastBins[f]);
      storage[f] = bins[f] - leastBins[f] <= Bundles.CODES ? Storage.NARROW : Storage.WIDE;
    }
    int[] rare =
        IntStream.range(0, width)
            .filter(f -> (double) entries[f] * SPARSE_RATIO < (double) rows * shares[f])
            .toArray();
    long sparseEntries = 0;
    if (Arrays.stream(rare).mapToDouble(f -> shares[f]).sum() >= LEAST_SPARSE) {
      for (int f : rare) {
        storage[f] = Storage.SPARSE;
        sparseEntries += entries[f];
      }
    }
    bundles =
        new Bundles(
            IntStream.range(0, width).filter(f -> storage[f] == Storage.NARROW).toArray(),
            bins,
            leastBins);
    wideFeatures = IntStream.range(0, width).filter(f -> storage[f] == Storage.WIDE).toArray();
    Arrays.setAll(
        columns,
        f -> storage[f] == Storage.WIDE ? Arrays.binarySearch(wideFeatures, f) : bundles.column(f));
    sparseEntriesPerRow = (double) sparseEntries / Math.max(1, rows);
  }

  /** The scheme of blocks that hold no features. */
  public static BinScheme empty() {
    return new BinScheme(
        List.of(),
        new RowDecoder(List.of(), Double.NaN, Dialect.COPPICE),
        new double[0][],
        new long[0],
        0,
        f -> false);
  }

  public List<Feature> features() {
    return features;
  }

  public RowDecoder decoder() {
    return decoder;
  }

  public int width() {
    return cuts.length;
  }

  public boolean isCategorical(int feature) {
    return categorical[feature];
  }

  /** The bin of a row's entry. */
  public int bin(Row row, int entry) {
    return bin(row.feature(entry), decoder.entry(row, entry));
  }

  private int bin(int feature, double decoded) {
    if (Double.isNaN(decoded)) {
      return 0;
    }
    return 1 + (categorical[feature] ? (int) decoded : cuts[feature].rank(decoded));
  }

  /** The number of bins of a feature, the one for missing values included. */
  public int bins(int feature) {
    return firstCells[feature + 1] - firstCells[feature];
  }

  /** The histogram cell of a feature's bin 0; for {@link #width}, the number of cells. */
  public int firstCell(int feature) {
    return firstCells[feature];
  }

  public int cells() {
    return firstCells[cuts.length];
  }

  /** The bin of an absent entry, which sparse storage leaves out. */
  public int absentBin(int feature) {
    return absentBins[feature];
  }

  /** The threshold that sends the value bins up to {@code lastLeftBin} left. */
  public double threshold(int feature, int lastLeftBin) {
    return lastLeftBin == 0 ? Double.NEGATIVE_INFINITY : cuts[feature].get(lastLeftBin - 1);
  }

  /** The inverse of {@link #threshold}. */
  public int lastLeftBin(int feature, double threshold) {
    return cuts[feature].rank(threshold);
  }

  public Storage storage(int feature) {
    return storage[feature];
  }

  /** The place of a narrow or wide feature within a row of its part. */
  public int column(int feature) {
    return columns[feature];
  }

  public int narrowWidth() {
    return bundles.columns();
  }

  /** The number of longs that hold a row's narrow bins. */
  public int lanes() {
    return (narrowWidth() + 7) / 8;
  }

  public Bundles bundles() {
    return bundles;
  }

  public int wideWidth() {
    return wideFeatures.length;
  }

  public int wideFeature(int column) {
    return wideFeatures[column];
  }

  public boolean hasSparse() {
    return bundles.firstMember(narrowWidth()) + wideWidth() < width();
  }

  /** The mean number of bins that a block stores for a row. */
  public double binsPerRow() {
    return narrowWidth() + wideWidth() + sparseEntriesPerRow;
  }

  /** The mean size of a row's bins. */
  public double bytesPerRow() {
    return 8 * lanes() + 2.0 * wideWidth() + (hasSparse() ? 4 + 4 * sparseEntriesPerRow : 0);
  }

  /** The bins of {@code count} decoded values of one feature, from {@code decoded[from]} on. */
  public void bin(int feature, double[] decoded, int from, int count, int[] bins) {
    if (categorical[feature]) {
      for (int i = 0; i < count; i++) {
        bins[i] = bin(feature, decoded[from + i]);
      }
    } else {
      cuts[feature].bins(decoded, from, count, bins);
    }
  }
}
