package coppice.fit.histogram;

import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Bundles;
import coppice.fit.dataset.Block;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The columns that hold the features of one tree. Only these are summed, so in the tree's
 * histograms the cells of other features mean nothing.
 *
 * <p>A lane costs the same however few of its columns are drawn. So where memory allows, the
 * emptiest lanes move their columns into the gaps of the fullest, in a copy that lasts for the
 * tree. With lanes of four, {@code ab.d .f.. ij.l} becomes {@code abfd ij.l}.
 */
public final class DrawnColumns {
  private static final int NONE = -1;

  final BinScheme scheme;

  /** By lane, the block's lane that it is, or is a changed copy of. */
  private final int[] sources;

  /** By lane and then place, the narrow column there, or {@link #NONE}. */
  private final int[] columns;

  /** The wide columns. */
  final int[] wide;

  /** Whether the sparse features are summed, which they are all together or not at all. */
  final boolean sparse;

  /** The runs of cells that are summed, each as its start and its end. */
  private final int[] runs;

  /** The same for the sparse features alone. */
  private final int[] sparseRuns;

  /** A bit for each cell of a drawn feature. */
  private final long[] drawnCells;

  /** {@code mayCopy} is whether there is room for a copy of the drawn columns. */
  public DrawnColumns(BinScheme scheme, BitSet features, boolean mayCopy) {
    this.scheme = scheme;
    BitSet narrow = new BitSet();
    features.stream()
        .filter(f -> scheme.storage(f) == BinScheme.Storage.NARROW)
        .forEach(f -> narrow.set(scheme.column(f)));
    wide =
        features.stream()
            .filter(f -> scheme.storage(f) == BinScheme.Storage.WIDE)
            .map(scheme::column)
            .toArray();
    sparse = features.stream().anyMatch(f -> scheme.storage(f) == BinScheme.Storage.SPARSE);
    int[] sizes = new int[scheme.lanes()];
    narrow.stream().forEach(column -> sizes[column / 8]++);
    sources =
        IntStream.range(0, sizes.length)
            .filter(lane -> sizes[lane] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(lane -> -sizes[lane]))
            .limit(mayCopy ? (narrow.cardinality() + 7) / 8 : sizes.length)
            .mapToInt(Integer::intValue)
            .toArray();
    columns = arrange(narrow);
    BitSet summed = new BitSet();
    for (int f = 0; f < scheme.width() && sparse; f++) {
      summed.set(f, scheme.storage(f) == BinScheme.Storage.SPARSE);
    }
    sparseRuns = runs(summed);
    summed.or(features);
    runs = runs(summed);
    BitSet cells = new BitSet(scheme.cells());
    features.stream().forEach(f -> cells.set(scheme.firstCell(f), scheme.firstCell(f + 1)));
    drawnCells = Arrays.copyOf(cells.toLongArray(), scheme.cells() / 64 + 1);
  }

  long[] drawnCells() {
    return drawnCells;
  }

  /** Leaves the columns of the source lanes in place, and deals the others into the gaps. */
  private int[] arrange(BitSet narrow) {
    BitSet homeless = (BitSet) narrow.clone();
    Arrays.stream(sources).forEach(lane -> homeless.clear(8 * lane, 8 * lane + 8));
    int[] arranged = new int[8 * sources.length];
    for (int at = 0, next = homeless.nextSetBit(0); at < arranged.length; at++) {
      int own = 8 * sources[at / 8] + at % 8;
      arranged[at] = narrow.get(own) ? own : next;
      next = narrow.get(own) || next == NONE ? next : homeless.nextSetBit(next + 1);
    }
    return arranged;
  }

  private int[] runs(BitSet features) {
    IntArrayList bounds = new IntArrayList();
    for (int f = features.nextSetBit(0); f >= 0; f = features.nextSetBit(f)) {
      bounds.add(scheme.firstCell(f));
      f = features.nextClearBit(f);
      bounds.add(scheme.firstCell(f));
    }
    return bounds.toIntArray();
  }

  int lanes() {
    return sources.length;
  }

  /** The narrow column at a place of a lane, or a negative number. */
  int column(int lane, int place) {
    return columns[8 * lane + place];
  }

  /**
   * The pieces that threads may sum apart: the lanes, the wide columns, and the sparse features.
   */
  int pieces() {
    return lanes() + wide.length + (sparse ? 1 : 0);
  }

  /**
   * A block's lanes in this order. A lane that is not the block's own is written to the array of
   * its index in {@code copies}, which is made if it is null.
   */
  public byte[][] lanesOf(Block block, byte[][] copies) {
    byte[][] lanes = new byte[sources.length][];
    for (int lane = 0; lane < lanes.length; lane++) {
      byte[] own = block.bins().lanes()[sources[lane]];
      lanes[lane] = own;
      for (int place = 0; place < 8; place++) {
        int column = column(lane, place);
        if (column == NONE || column / 8 == sources[lane]) {
          continue;
        } else if (lanes[lane] == own) {
          copies[lane] = copies[lane] == null ? new byte[own.length] : copies[lane];
          lanes[lane] = copies[lane];
          System.arraycopy(own, 0, lanes[lane], 0, own.length);
        }
        move(block.bins().lanes()[column / 8], column % 8, lanes[lane], place);
      }
    }
    return lanes;
  }

  private static void move(byte[] source, int from, byte[] target, int to) {
    for (int at = 0; at < target.length; at += 8) {
      target[at + to] = source[at + from];
    }
  }

  /** Sets the cells of one of the {@link #pieces} to 0. */
  void clear(int piece, long[] histogram) {
    if (piece >= lanes() + wide.length) {
      for (int r = 0; r < sparseRuns.length; r += 2) {
        Arrays.fill(
            histogram, longs(histogram) * sparseRuns[r], longs(histogram) * sparseRuns[r + 1], 0);
      }
    } else if (piece >= lanes()) {
      clearFeature(scheme.wideFeature(wide[piece - lanes()]), histogram);
    } else {
      Bundles bundles = scheme.bundles();
      for (int place = 0; place < 8; place++) {
        int column = column(piece, place);
        for (int m = column < 0 ? 0 : bundles.firstMember(column);
            m < bundles.firstMember(column + 1);
            m++) {
          clearFeature(bundles.member(m), histogram);
        }
      }
    }
  }

  private void clearFeature(int feature, long[] histogram) {
    Arrays.fill(
        histogram,
        longs(histogram) * scheme.firstCell(feature),
        longs(histogram) * scheme.firstCell(feature + 1),
        0);
  }

  /** Those of a cell. */
  private int longs(long[] histogram) {
    return histogram.length == scheme.cells() ? 1 : 2;
  }

  /** Adds the total and the summed cells of {@code other} to {@code sum}. */
  void add(long[] sum, long[] other) {
    Histograms.add(sum, other, 0, longs(sum));
    for (int r = 0; r < runs.length; r += 2) {
      Histograms.add(sum, other, longs(sum) * runs[r], longs(sum) * runs[r + 1]);
    }
  }
}
