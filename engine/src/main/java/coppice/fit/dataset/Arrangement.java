package coppice.fit.dataset;

import coppice.fit.execution.Partitions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts a shard's training rows into blocks that each of some folds takes or leaves whole. One such
 * copy serves them all, since a fold of it is only a list of its blocks.
 */
public record Arrangement(List<Fold> folds) implements Partitions.Mapper<Shard> {
  @Override
  public Shard apply(Shard shard) {
    Block[] blocks = shard.training().toArray(Block[]::new);
    Map<String, RowList> bySides = new TreeMap<>();
    char[] sides = new char[folds.size()];
    for (int b = 0; b < blocks.length; b++) {
      long[] keys = blocks[b].foldKeys();
      double[] places = blocks[b].foldPlaces();
      for (int row = 0; row < keys.length; row++) {
        for (int f = 0; f < sides.length; f++) {
          sides[f] =
              folds.get(f).sideOf(blocks[b].labels()[row], keys[row], places[row]).name().charAt(0);
        }
        bySides.computeIfAbsent(new String(sides), any -> new RowList(blocks)).add(b, row);
      }
    }
    return shard.with(
        bySides.values().stream().flatMap(rows -> rows.toBlocks().stream()).toList(),
        shard.validation());
  }

  /** One of the folds, for shards that have been arranged. */
  public record Of(Fold fold) implements Partitions.Mapper<Shard> {
    @Override
    public Shard apply(Shard shard) {
      return shard.with(
          on(Fold.Side.TRAINING, shard),
          fold.holdsOut() ? on(Fold.Side.HELD_OUT, shard) : shard.validation());
    }

    private List<Block> on(Fold.Side side, Shard shard) {
      return shard.training().stream()
          .filter(
              block ->
                  fold.sideOf(block.labels()[0], block.foldKeys()[0], block.firstFoldPlace())
                      == side)
          .toList();
    }
  }
}
