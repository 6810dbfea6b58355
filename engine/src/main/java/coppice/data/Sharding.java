package coppice.data;

import static java.util.Objects.requireNonNull;

import coppice.base.Hash;
import coppice.base.LongIntMap;
import coppice.seam.Shared;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The two halves of the shuffle from a table's parts to shards. Rows go by their hash, or their
 * group's, which balances the shards and brings each group and each set of duplicates together.
 */
public record Sharding(Shared<Encoding> encoding) implements Serializable {

  /** Encodes a part into pieces for {@code shards} shards. */
  public Scatter scatter(RowSource part, int shards) {
    return new Scatter(part, encoding.get(), shards);
  }

  /** Makes a shard of all its pieces, which may come in any order. */
  public Shard gather(List<Piece> pieces) {
    long fingerprint =
        pieces.stream().flatMapToLong(piece -> Arrays.stream(piece.block().keys())).sum();
    ReadCounts counts =
        pieces.stream().map(Piece::counts).reduce(ReadCounts.NONE, ReadCounts::plus);
    List<Block> training = blocks(pieces, false);
    List<Block> validation = blocks(pieces, true);
    return new Shard(
        encoding.get().keyed() ? numberDuplicates(training) : withoutKeys(training),
        withoutKeys(validation),
        fingerprint,
        Hash.of(layout(training), layout(validation)),
        counts);
  }

  /** The blocks' keys must still be the rows' hashes. */
  private static long layout(List<Block> blocks) {
    long layout = 0;
    for (Block block : blocks) {
      layout = Hash.absorb(layout, block.rows());
      for (long hash : block.keys()) {
        layout = Hash.absorb(layout, hash);
      }
    }
    return layout;
  }

  private static List<Block> withoutKeys(List<Block> blocks) {
    return blocks.stream().map(block -> block.withKeys(new long[0])).toList();
  }

  private List<Block> blocks(List<Piece> pieces, boolean validation) {
    List<Block> blocks =
        pieces.stream()
            .filter(piece -> piece.validation() == validation)
            .map(Piece::block)
            .filter(block -> block.rows() > 0)
            .toList();
    if (encoding.get().grouped()) {
      RowList rows = RowList.ofAll(blocks);
      rows.sortByGroupAndKey();
      return rows.toBlocks();
    }
    return joinSmall(blocks);
  }

  private static List<Block> joinSmall(List<Block> blocks) {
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
  private static List<Block> numberDuplicates(List<Block> blocks) {
    LongIntMap seen = new LongIntMap(blocks.stream().mapToInt(Block::rows).sum());
    List<Block> keyed = new ArrayList<>();
    for (Block block : blocks) {
      long[] keys = new long[block.rows()];
      for (int row = 0; row < keys.length; row++) {
        int ordinal = seen.get(block.keys()[row]) + 1;
        seen.put(block.keys()[row], ordinal);
        keys[row] = Hash.of(block.keys()[row], ordinal);
      }
      keyed.add(block.withKeys(keys));
    }
    return keyed;
  }
}
