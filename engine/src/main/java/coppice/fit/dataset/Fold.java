package coppice.fit.dataset;

import coppice.fit.execution.Partitions;

/**
 * Says which training rows a fit learns from, and which it is measured on. As a mapper, it puts
 * those in the place of a shard's validation rows.
 */
public interface Fold extends Partitions.Mapper<Shard> {
  /** The rows as they are, with the table's own validation rows. */
  static Fold all() {
    return Whole.INSTANCE;
  }

  enum Side {
    TRAINING,
    HELD_OUT,
    NEITHER
  }

  /** The key and the place are a row's {@link Block#foldKeys} and {@link Block#foldPlaces}. */
  Side sideOf(double label, long key, double place);

  /** Whether it has held-out rows. One that has none leaves a shard its own validation rows. */
  default boolean holdsOut() {
    return true;
  }

  /** This fold among the training rows of another. */
  default Fold within(Fold outer) {
    return outer.equals(all()) ? this : new Within(outer, this);
  }

  @Override
  default Shard apply(Shard shard) {
    Block[] blocks = shard.training().toArray(Block[]::new);
    RowList kept = new RowList(blocks);
    RowList held = new RowList(blocks);
    for (int b = 0; b < blocks.length; b++) {
      long[] keys = blocks[b].foldKeys();
      double[] places = blocks[b].foldPlaces();
      for (int row = 0; row < keys.length; row++) {
        Side side = sideOf(blocks[b].labels()[row], keys[row], places[row]);
        if (side != Side.NEITHER) {
          (side == Side.HELD_OUT ? held : kept).add(b, row);
        }
      }
    }
    return shard.with(kept.toBlocks(), holdsOut() ? held.toBlocks() : shard.validation());
  }

  enum Whole implements Fold {
    INSTANCE;

    @Override
    public Side sideOf(double label, long key, double place) {
      return Side.TRAINING;
    }

    @Override
    public boolean holdsOut() {
      return false;
    }

    @Override
    public Shard apply(Shard shard) {
      return shard;
    }
  }

  record Within(Fold outer, Fold inner) implements Fold {
    @Override
    public boolean holdsOut() {
      return inner.holdsOut();
    }

    @Override
    public Side sideOf(double label, long key, double place) {
      return outer.sideOf(label, key, place) == Side.TRAINING
          ? inner.sideOf(label, key, place)
          : Side.NEITHER;
    }
  }
}
