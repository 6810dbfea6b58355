package coppice.fit.dataset;

import static java.util.Objects.requireNonNull;

import coppice.fit.binning.ReadCounts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a row of a piece stands for, when it is one of the table's very common rows.
 *
 * <p>Each part sends such a row once to every shard that shares it, with the number of its copies
 * in that part. A shard adds the numbers up, and makes its own range of the copies. With 10 copies
 * in all and a spread of 3, the ranks 0, 1 and 2 make the copies 0-2, 3-5 and 6-9. So the shards
 * depend only on the total, and each copy has the ordinal that it would have in a single shard.
 *
 * @param count the copies in the part that sent the row
 * @param rank the place of the receiving shard among those that share the row
 * @param spread the number of those shards
 */
record Copies(long count, int rank, int spread) implements Serializable {
  private long firstOrdinal() {
    return count * rank / spread;
  }

  private long endOrdinal() {
    return count * (rank + 1) / spread;
  }

  /** Counts the common rows of one part, and keeps one of each. */
  static final class Sender {
    private final Routing routing;
    private final Map<Long, Counted> rows = new HashMap<>();

    private static final class Counted {
      final Block row;
      long count;

      Counted(Block row) {
        this.row = row;
      }
    }

    Sender(Routing routing) {
      this.routing = routing;
    }

    void add(Block block, int row) {
      Counted counted = rows.get(block.keys()[row]);
      if (counted == null) {
        RowList one = new RowList(new Block[] {block});
        one.add(0, row);
        counted = new Counted(one.toBlocks().get(0));
        rows.put(block.keys()[row], counted);
      }
      counted.count++;
    }

    List<Piece> pieces(boolean validation) {
      List<Counted> all = List.copyOf(rows.values());
      Block[] blocks = all.stream().map(counted -> counted.row).toArray(Block[]::new);
      Map<Integer, RowList> rowsByShard = new TreeMap<>();
      Map<Integer, List<Copies>> copiesByShard = new HashMap<>();
      for (int b = 0; b < blocks.length; b++) {
        long hash = blocks[b].keys()[0];
        int spread = routing.spread(hash);
        for (int rank = 0; rank < spread; rank++) {
          int shard = (routing.shard(hash) + rank) % routing.shards();
          rowsByShard.computeIfAbsent(shard, s -> new RowList(blocks)).add(b, 0);
          copiesByShard
              .computeIfAbsent(shard, s -> new ArrayList<>())
              .add(new Copies(all.get(b).count, rank, spread));
        }
      }
      List<Piece> pieces = new ArrayList<>();
      rowsByShard.forEach(
          (shard, list) -> {
            List<Copies> copies = copiesByShard.getOrDefault(shard, List.of());
            int from = 0;
            for (Block block : list.toBlocks()) {
              List<Copies> own = List.copyOf(copies.subList(from, from + block.rows()));
              pieces.add(new Piece(shard, block, validation, ReadCounts.NONE, own));
              from += block.rows();
            }
          });
      return pieces;
    }
  }

  /** A shard's own copies of the common rows that some pieces bring. */
  static final class Receiver {
    private final Block[] blocks;

    /** By hash, in ascending order. */
    private final Map<Long, Received> rows = new TreeMap<>();

    private record Received(int block, int row, Copies total) {
      Received plus(Received other) {
        return new Received(
            block, row, new Copies(total.count + other.total.count, total.rank, total.spread));
      }
    }

    /** Every piece must have copies. */
    Receiver(List<Piece> pieces) {
      blocks = pieces.stream().map(Piece::block).toArray(Block[]::new);
      for (int b = 0; b < blocks.length; b++) {
        for (int row = 0; row < blocks[b].rows(); row++) {
          Received one = new Received(b, row, pieces.get(b).copies().get(row));
          rows.merge(blocks[b].keys()[row], one, Received::plus);
        }
      }
    }

    /** The copies, whose keys are their hashes. */
    List<Block> blocks() {
      RowList copies = new RowList(blocks);
      for (Received row : rows.values()) {
        for (long i = row.total.firstOrdinal(); i < row.total.endOrdinal(); i++) {
          copies.add(row.block, row.row);
        }
      }
      return copies.toBlocks();
    }

    /** Turns the hashes of {@link #blocks}, in which a row's copies are neighbours, into keys. */
    List<Block> numbered(List<Block> copies, Dealing dealing) {
      List<Block> keyed = new ArrayList<>();
      long hash = 0;
      long ordinal = -1;
      for (Block block : copies) {
        long[] keys = new long[block.rows()];
        for (int row = 0; row < keys.length; row++) {
          if (ordinal < 0 || block.keys()[row] != hash) {
            hash = block.keys()[row];
            ordinal = requireNonNull(rows.get(hash)).total.firstOrdinal();
          }
          keys[row] = dealing.key(hash, ordinal++);
        }
        keyed.add(block.withKeys(keys));
      }
      return keyed;
    }
  }
}
