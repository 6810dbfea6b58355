package coppice.data;

import coppice.base.Hash;
import coppice.seam.Partitions;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * One partition of a fit's binned rows. No block is empty.
 *
 * @param fingerprint the sum of the hashes of the raw rows that it was made from
 * @param keySum the sum of the training rows' keys, or 0 if they have none; the same rows get other
 *     keys if a common row has another number of copies elsewhere
 * @param layout a hash of which row lies at which position of which block
 */
public record Shard(
    List<Block> training,
    List<Block> validation,
    long fingerprint,
    long keySum,
    long layout,
    ReadCounts counts)
    implements Serializable {

  public long bytes() {
    return Stream.concat(training.stream(), validation.stream()).mapToLong(Block::bytes).sum();
  }

  /**
   * Moves some training rows, or whole groups, into the place of the validation rows. Each has a
   * position in [0, 1) that the seed and its key decide; those from {@code from} up to {@code to}
   * move.
   */
  public record HoldOut(long seed, double from, double to) implements Partitions.Mapper<Shard> {
    @Override
    public Shard apply(Shard shard) {
      Block[] blocks = shard.training().toArray(Block[]::new);
      RowList kept = new RowList(blocks);
      RowList held = new RowList(blocks);
      for (int b = 0; b < blocks.length; b++) {
        long[] keys = blocks[b].groups().length > 0 ? blocks[b].groups() : blocks[b].keys();
        for (int row = 0; row < blocks[b].rows(); row++) {
          double position = Hash.uniform(Hash.of(seed, keys[row]));
          (position >= from && position < to ? held : kept).add(b, row);
        }
      }
      return new Shard(
          kept.toBlocks(),
          held.toBlocks(),
          shard.fingerprint(),
          shard.keySum(),
          shard.layout(),
          shard.counts());
    }
  }
}
