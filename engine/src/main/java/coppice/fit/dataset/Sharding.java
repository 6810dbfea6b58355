package coppice.fit.dataset;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.fit.binning.ReadCounts;
import coppice.fit.execution.Shared;
import coppice.table.RowSource;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The two halves of the shuffle from a table's parts to shards. Rows go by their hash, or their
 * group's, which balances the shards and brings each group and each set of duplicates together.
 */
public record Sharding(Shared<Encoding> encoding) implements Serializable {

  /**
   * Up to this many blocks are all cut anew into even ones, since uneven ones would leave threads
   * idle.
   */
  private static final int FEW_BLOCKS = 3;

  /** The training rows of a shard, or its validation rows, with the sum of their hashes. */
  private record Rows(List<Block> blocks, long fingerprint) {}

  /** Encodes a part into pieces for the shards. */
  public Scatter scatter(RowSource part, Routing routing) {
    return new Scatter(part, encoding.get(), routing);
  }

  /** Makes a shard of all its pieces, which may come in any order. */
  public Shard gather(List<Piece> pieces) {
    return gather(pieces, 0, 1);
  }

  /**
   * Makes one of {@code splits} smaller shards, which together hold the rows of the pieces. A back
   * end can so have more shards than it routed rows to, without another shuffle.
   */
  public Shard gather(List<Piece> pieces, int split, int splits) {
    boolean keyed = encoding.get().dealing().isKeyed();
    Rows training = rows(pieces, false, keyed, split, splits);
    Rows validation = rows(pieces, true, false, split, splits);
    return new Shard(
        keyed ? training.blocks() : withoutKeys(training.blocks()),
        withoutKeys(validation.blocks()),
        training.fingerprint() + validation.fingerprint(),
        keyed ? keySum(training.blocks()) : 0,
        Hash.of(layout(training.blocks()), layout(validation.blocks())),
        split > 0
            ? ReadCounts.NONE
            : pieces.stream().map(Piece::counts).reduce(ReadCounts.NONE, ReadCounts::plus));
  }

  private Rows rows(List<Piece> pieces, boolean validation, boolean keyed, int split, int splits) {
    List<Piece> own =
        pieces.stream()
            .filter(piece -> piece.validation() == validation && piece.block().rows() > 0)
            .toList();
    List<Block> single =
        arranged(own.stream().filter(piece -> piece.copies().isEmpty()).map(Piece::block).toList());
    Copies.Receiver common =
        new Copies.Receiver(own.stream().filter(piece -> !piece.copies().isEmpty()).toList());
    List<Block> copies = common.blocks();
    List<Block> withHashes = Stream.concat(single.stream(), copies.stream()).toList();
    List<Block> withKeys =
        keyed || splits > 1
            ? Stream.concat(
                    numberDuplicates(single).stream(),
                    common.numbered(copies, encoding.get().dealing()).stream())
                .toList()
            : withHashes;
    return splits > 1
        ? select(withKeys, withHashes, split, splits)
        : new Rows(withKeys, keySum(withHashes));
  }

  private static long keySum(List<Block> blocks) {
    return blocks.stream().flatMapToLong(block -> Arrays.stream(block.keys())).sum();
  }

  private List<Block> arranged(List<Block> blocks) {
    if (encoding.get().grouped()) {
      RowList rows = RowList.ofAll(blocks);
      rows.sortByGroupAndKey();
      return rows.toBlocks();
    }
    return joinSmall(blocks);
  }

  /**
   * The rows of one split. They go by their group or their key, and so duplicates are shared out.
   * Both lists have the same rows.
   */
  private static Rows select(List<Block> withKeys, List<Block> withHashes, int split, int splits) {
    RowList selected = new RowList(withKeys.toArray(Block[]::new));
    long fingerprint = 0;
    for (int b = 0; b < withKeys.size(); b++) {
      Block block = withKeys.get(b);
      long[] units = block.groups().length > 0 ? block.groups() : block.keys();
      long[] hashes = withHashes.get(b).keys();
      for (int row = 0; row < units.length; row++) {
        if (Hash.below(Hash.of(splits, units[row]), splits) == split) {
          selected.add(b, row);
          fingerprint += hashes[row];
        }
      }
    }
    return new Rows(selected.toBlocks(), fingerprint);
  }

  private static long layout(List<Block> blocks) {
    long layout = 0;
    for (Block block : blocks) {
      layout = Hash.absorb(layout, block.rows());
      for (long key : block.keys()) {
        layout = Hash.absorb(layout, key);
      }
    }
    return layout;
  }

  private static List<Block> withoutKeys(List<Block> blocks) {
    return blocks.stream().map(block -> block.withKeys(new long[0])).toList();
  }

  private static List<Block> joinSmall(List<Block> blocks) {
    if (blocks.size() <= FEW_BLOCKS) {
      return RowList.ofAll(blocks).toBlocks();
    }
    Map<Boolean, List<Block>> bySize =
        blocks.stream()
            .collect(
                Collectors.partitioningBy(
                    block ->
                        block.rows() < Block.MOST_ROWS / 2
                            && block.bytes() < Block.MOST_BYTES / 2));
    List<Block> joined = new ArrayList<>(requireNonNull(bySize.get(false)));
    joined.addAll(RowList.ofAll(requireNonNull(bySize.get(true))).toBlocks());
    return joined;
  }

  /**
   * Turns hashes into keys, by hashing each with its ordinal among identical rows. Which of them
   * gets which ordinal cannot matter. Without it, sampling would keep or drop all duplicates
   * together.
   */
  private List<Block> numberDuplicates(List<Block> blocks) {
    // Only the rows that share a bit with another, about one in ten, go through the hash table.
    long rows = blocks.stream().mapToLong(Block::rows).sum();
    int bits = (int) Math.min(1 << 30, 8 * rows + 1);
    long[] once = new long[bits / 64 + 1];
    long[] twice = new long[once.length];
    for (Block block : blocks) {
      for (long hash : block.keys()) {
        int bit = Hash.below(Long.rotateLeft(hash, 32), bits);
        twice[bit >> 6] |= once[bit >> 6] & 1L << bit;
        once[bit >> 6] |= 1L << bit;
      }
    }
    Long2IntOpenHashMap seen = new Long2IntOpenHashMap((int) (rows / 8));
    Dealing dealing = encoding.get().dealing();
    List<Block> keyed = new ArrayList<>();
    for (Block block : blocks) {
      long[] keys = new long[block.rows()];
      for (int row = 0; row < keys.length; row++) {
        long hash = block.keys()[row];
        int bit = Hash.below(Long.rotateLeft(hash, 32), bits);
        int ordinal = (twice[bit >> 6] & 1L << bit) == 0 ? 0 : seen.addTo(hash, 1);
        keys[row] = dealing.key(hash, ordinal);
      }
      keyed.add(block.withKeys(keys));
    }
    return keyed;
  }
}
