package coppice.data;

import coppice.base.IntList;
import coppice.base.Numbers;
import coppice.base.Order;
import coppice.error.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of several blocks, in any order, from which new blocks are copied. */
final class RowList {
  /** A smaller block is not worth a thread. */
  private static final int LEAST_ROWS = 2000;

  private final Block[] blocks;

  /** By entry, the block and the row in it. */
  private IntList sources = new IntList();

  private IntList rows = new IntList();

  /** An empty list, to which rows of {@code blocks} may be added. No block is empty. */
  RowList(Block[] blocks) {
    this.blocks = blocks;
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

  /** Brings each group together, in an order that depends on the rows' content alone. */
  void sortByGroupAndKey() {
    int[] order =
        Order.of(
            0,
            rows.size(),
            (a, b) ->
                group(a) != group(b)
                    ? Long.compare(group(a), group(b))
                    : Long.compare(key(a), key(b)));
    IntList oldSources = sources;
    IntList oldRows = rows;
    sources = new IntList();
    rows = new IntList();
    for (int entry : order) {
      add(oldSources.get(entry), oldRows.get(entry));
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

  private Block copy(int from, int count) {
    Block shape = blocks[0];
    int marginWidth = shape.baseMargins().length / shape.rows();
    byte[][] lanes = new byte[shape.lanes().length][8 * count];
    char[][] wide = new char[shape.wide().length][count];
    int[] starts = new int[shape.sparseStarts().length == 0 ? 0 : count + 1];
    IntList cells = new IntList();
    TermValues.Builder termValues =
        new TermValues.Builder(
            shape.termValues().dense().length, shape.termValues().hasSparse(), count);
    double[] labels = new double[count];
    double[] weights =
        new double[Arrays.stream(blocks).anyMatch(block -> block.weights().length > 0) ? count : 0];
    double[] margins = new double[count * marginWidth];
    long[] groups = new long[shape.groups().length == 0 ? 0 : count];
    long[] keys = new long[shape.keys().length == 0 ? 0 : count];
    for (int i = 0; i < count; i++) {
      Block source = blocks[sources.get(from + i)];
      int row = rows.get(from + i);
      for (int lane = 0; lane < lanes.length; lane++) {
        System.arraycopy(source.lanes()[lane], 8 * row, lanes[lane], 8 * i, 8);
      }
      for (int column = 0; column < wide.length; column++) {
        wide[column][i] = source.wide()[column][row];
      }
      System.arraycopy(
          source.baseMargins(), row * marginWidth, margins, i * marginWidth, marginWidth);
      labels[i] = source.labels()[row];
      termValues.copyRow(source.termValues(), row);
      if (starts.length > 0) {
        int start = source.sparseStarts()[row];
        cells.add(source.sparseCells(), start, source.sparseStarts()[row + 1] - start);
        starts[i + 1] = cells.size();
      }
      if (weights.length > 0) {
        weights[i] = source.weight(row);
      }
      if (groups.length > 0) {
        groups[i] = source.groups()[row];
      }
      if (keys.length > 0) {
        keys[i] = source.keys()[row];
      }
    }
    return new Block(
        count,
        lanes,
        wide,
        starts,
        cells.toArray(),
        termValues.take(),
        labels,
        weights,
        margins,
        groups,
        keys);
  }

  private long group(int entry) {
    return blocks[sources.get(entry)].groups()[rows.get(entry)];
  }

  private long key(int entry) {
    return blocks[sources.get(entry)].keys()[rows.get(entry)];
  }
}
