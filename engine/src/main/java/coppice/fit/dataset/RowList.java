package coppice.fit.dataset;

import coppice.base.math.ArgSort;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of several blocks, in any order, from which new blocks are copied. */
public final class RowList {
  /** A smaller block is not worth a thread. */
  private static final int LEAST_ROWS = 2000;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final Block[] blocks;

  /** By entry, the block and the row in it. */
  private IntArrayList sources;

  private IntArrayList rows;

  RowList(Block[] blocks) {
    this(blocks, 16);
  }

  /** An empty list, to which rows of {@code blocks} may be added. No block is empty. */
  public RowList(Block[] blocks, int expected) {
    this.blocks = blocks;
    sources = new IntArrayList(expected);
    rows = new IntArrayList(expected);
  }

  static RowList ofAll(List<Block> blocks) {
    RowList list = new RowList(blocks.toArray(Block[]::new));
    for (int b = 0; b < blocks.size(); b++) {
      for (int row = 0; row < blocks.get(b).rows(); row++) {
        list.add(b, row);
      }
    }
    return list;
  }

  void add(int block, int row) {
    sources.add(block);
    rows.add(row);
  }

  public void add(int block, int[] ids) {
    rows.addElements(rows.size(), ids);
    while (sources.size() < rows.size()) {
      sources.add(block);
    }
  }

  /** Brings each group together, in an order that depends on the rows' content alone. */
  void sortByGroupAndKey() {
    int[] order =
        ArgSort.of(
            0,
            rows.size(),
            (a, b) ->
                group(a) != group(b)
                    ? Long.compare(group(a), group(b))
                    : Long.compare(key(a), key(b)));
    IntArrayList oldSources = sources;
    IntArrayList oldRows = rows;
    sources = new IntArrayList();
    rows = new IntArrayList();
    for (int entry : order) {
      add(oldSources.getInt(entry), oldRows.getInt(entry));
    }
  }

  /** Copies the rows into blocks of the usual size, never parting neighbours of one group. */
  List<Block> toBlocks() {
    List<Block> copies = new ArrayList<>();
    if (rows.size() == 0) {
      return copies;
    }
    long rowBytes =
        Arrays.stream(blocks).mapToLong(Block::bytes).sum()
            / Arrays.stream(blocks).mapToLong(Block::rows).sum();
    int most = (int) Math.max(1, Math.min(Block.MOST_ROWS, Block.MOST_BYTES / rowBytes));
    int count = (rows.size() - 1) / most + 1;
    if (rows.size() >= 2 * LEAST_ROWS) {
      // Threads share out blocks, so a few rows are cut into an even number of even ones.
      count = Math.max(count + count % 2, rows.size() >= 8 * LEAST_ROWS ? 4 : 2);
    }
    int size = (rows.size() - 1) / count + 1;
    boolean grouped = blocks[0].groups().length > 0;
    for (int from = 0; from < rows.size(); ) {
      int to = Math.min(rows.size(), from + size);
      while (grouped && to < rows.size() && group(to) == group(to - 1)) {
        to++;
      }
      if ((to - from) * rowBytes > 1 << 30) {
        throw new BadInputException(
            "a query group of "
                + Numbers.count(to - from, "row")
                + " needs more than the limit of 1 GB");
      }
      copies.add(copy(from, to - from));
      from = to;
    }
    return copies;
  }

  /** Copies all the rows into one block. */
  public Block toBlock() {
    return copy(0, rows.size());
  }

  /** Each run of rows from one block is copied array by array, so that the reads overlap. */
  private Block copy(int from, int count) {
    Block shape = blocks[0];
    boolean weighted = Arrays.stream(blocks).anyMatch(block -> block.weights().length > 0);
    Block copy =
        new Block(
            count,
            emptyBins(from, count),
            termValues(from, count),
            new double[shape.labels().length == 0 ? 0 : count],
            new double[weighted ? count : 0],
            new double[count * (shape.baseMargins().length / shape.rows())],
            new long[shape.groups().length == 0 ? 0 : count],
            new long[shape.keys().length == 0 ? 0 : count],
            new double[shape.places().length == 0 ? 0 : count],
            new int[shape.positions().length == 0 ? 0 : count],
            new double[shape.labelColumns().length][count]);
    int[] ids =
        from == 0 ? rows.elements() : Arrays.copyOfRange(rows.elements(), from, from + count);
    for (int start = 0, end = 0; start < count; start = end) {
      while (end < count && sources.getInt(from + end) == sources.getInt(from + start)) {
        end++;
      }
      copyBins(blocks[sources.getInt(from + start)].bins(), ids, start, end, copy.bins());
      copyValues(blocks[sources.getInt(from + start)], ids, start, end, copy);
    }
    return copy;
  }

  private BlockBins emptyBins(int from, int count) {
    BlockBins shape = blocks[0].bins();
    return new BlockBins(
        new byte[shape.lanes().length][8 * count],
        new char[shape.wide().length][count],
        new int[shape.sparseStarts().length == 0 ? 0 : count + 1],
        new int[sparseEntries(from, count)]);
  }

  private int sparseEntries(int from, int count) {
    int entries = 0;
    for (int i = from; i < from + count && blocks[0].bins().sparseStarts().length > 0; i++) {
      int[] starts = blocks[sources.getInt(i)].bins().sparseStarts();
      entries += starts[rows.getInt(i) + 1] - starts[rows.getInt(i)];
    }
    return entries;
  }

  private TermValues termValues(int from, int count) {
    TermValues shape = blocks[0].termValues();
    if (shape.dense().length == 0 && !shape.hasSparse()) {
      return TermValues.NONE;
    }
    TermValues.Builder values =
        new TermValues.Builder(shape.dense().length, shape.hasSparse(), count);
    for (int i = from; i < from + count; i++) {
      values.copyRow(blocks[sources.getInt(i)].termValues(), rows.getInt(i));
    }
    return values.take();
  }

  /** Row {@code ids[i]} of the source becomes row i of the copy. */
  private static void copyBins(BlockBins source, int[] ids, int from, int to, BlockBins copy) {
    for (int lane = 0; lane < copy.lanes().length; lane++) {
      copyLane(source.lanes()[lane], ids, from, to, copy.lanes()[lane]);
    }
    for (int column = 0; column < copy.wide().length; column++) {
      char[] bins = source.wide()[column];
      char[] target = copy.wide()[column];
      for (int i = from; i < to; i++) {
        target[i] = bins[ids[i]];
      }
    }
    int[] starts = copy.sparseStarts();
    for (int i = from; i < to && starts.length > 0; i++) {
      int start = source.sparseStarts()[ids[i]];
      int entries = source.sparseStarts()[ids[i] + 1] - start;
      System.arraycopy(source.sparseCells(), start, copy.sparseCells(), starts[i], entries);
      starts[i + 1] = starts[i] + entries;
    }
  }

  private static void copyLane(byte[] lane, int[] ids, int from, int to, byte[] target) {
    for (int i = from; i < to; i++) {
      WORDS.set(target, 8 * i, (long) WORDS.get(lane, 8 * ids[i]));
    }
  }

  private static void copyValues(Block source, int[] ids, int from, int to, Block copy) {
    for (int i = from; i < to && copy.labels().length > 0; i++) {
      copy.labels()[i] = source.labels()[ids[i]];
    }
    for (int i = from; i < to && copy.weights().length > 0; i++) {
      copy.weights()[i] = source.weight(ids[i]);
    }
    for (int k = 0; k < copy.labelColumns().length; k++) {
      for (int i = from; i < to; i++) {
        copy.labelColumns()[k][i] = source.labelColumns()[k][ids[i]];
      }
    }
    int width = copy.baseMargins().length / copy.rows();
    for (int i = from; i < to && width > 0; i++) {
      System.arraycopy(source.baseMargins(), ids[i] * width, copy.baseMargins(), i * width, width);
    }
    for (int i = from; i < to && copy.groups().length > 0; i++) {
      copy.groups()[i] = source.groups()[ids[i]];
    }
    for (int i = from; i < to && copy.keys().length > 0; i++) {
      copy.keys()[i] = source.keys()[ids[i]];
    }
    for (int i = from; i < to && copy.places().length > 0; i++) {
      copy.places()[i] = source.places()[ids[i]];
    }
    for (int i = from; i < to && copy.positions().length > 0; i++) {
      copy.positions()[i] = source.positions()[ids[i]];
    }
  }

  private long group(int entry) {
    return blocks[sources.getInt(entry)].groups()[rows.getInt(entry)];
  }

  private long key(int entry) {
    return blocks[sources.getInt(entry)].keys()[rows.getInt(entry)];
  }
}
