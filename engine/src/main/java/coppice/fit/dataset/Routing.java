package coppice.fit.dataset;

import coppice.base.math.Hash;
import coppice.fit.binning.CommonRows;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;

/**
 * Which shard each row goes to. That depends on the row's content alone, never on its part or its
 * position, so a part that is read again in another order fills the same shards.
 *
 * <p>Identical rows would all meet in one shard. The copies of a very common row are therefore
 * shared out between its own shard and those that follow it; see {@link Copies}.
 */
public final class Routing implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Every row goes to shard 0. */
  public static final Routing ONE_SHARD = new Routing(1, new CommonRows());

  /** The copies of one row in a shard should be at most 1 in this many of its rows. */
  private static final int LUMPS_PER_SHARD = 32;

  private final int shards;

  /** By the hash of a common row, the number of shards that share it. */
  private final Long2IntOpenHashMap spreads = new Long2IntOpenHashMap();

  public Routing(int shards, CommonRows common) {
    this.shards = shards;
    common
        .shares()
        .forEach(
            (hash, share) -> {
              int spread = (int) Math.min(shards, Math.ceil(share * shards * LUMPS_PER_SHARD));
              if (spread > 1) {
                spreads.put(hash.longValue(), spread);
              }
            });
  }

  public int shards() {
    return shards;
  }

  /** The shard of the rows that have this hash, or of the query group that has this id. */
  int shard(long hash) {
    return Hash.below(Hash.mix(hash), shards);
  }

  /** The number of shards that share the copies of a row. */
  int spread(long hash) {
    return spreads.isEmpty() ? 1 : spreads.getOrDefault(hash, 1);
  }
}
