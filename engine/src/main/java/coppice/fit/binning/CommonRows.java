package coppice.fit.binning;

import coppice.base.math.Hash;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * An estimate of which rows a table repeats very often: Misra-Gries counters over one row in eight.
 * It finds a row that is more than about 1/5,000 of the table.
 *
 * <p>The estimate depends on the order of the rows. That is harmless, since it decides only how
 * {@link coppice.fit.dataset.Routing} balances the shards and never reaches the model.
 */
public final class CommonRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int BUCKETS = 1 << 10;

  /** The counters of a bucket; they fill a cache line. */
  private static final int WAYS = 4;

  static final long BYTES = 16L * BUCKETS * WAYS;

  /** By bucket and then way, a row's hash and then its count. A count of 0 is a free counter. */
  private final long[] counters = new long[2 * BUCKETS * WAYS];

  private long sampled;

  /** Offers the row at this position of its part. */
  void add(long hash, long position) {
    if ((Hash.mix(position) & 7) == 0) {
      sampled++;
      count(hash, 1);
    }
  }

  void add(CommonRows other) {
    sampled += other.sampled;
    for (int at = 0; at < counters.length; at += 2) {
      if (other.counters[at + 1] > 0) {
        count(other.counters[at], other.counters[at + 1]);
      }
    }
  }

  /** In a full bucket, the new row and all the old ones lose the least of their counts. */
  private void count(long hash, long count) {
    int first = 2 * WAYS * (int) (hash & (BUCKETS - 1));
    int least = first;
    for (int at = first; at < first + 2 * WAYS; at += 2) {
      if (counters[at] == hash) {
        counters[at + 1] += count;
        return;
      }
      least = counters[at + 1] < counters[least + 1] ? at : least;
    }
    long lost = Math.min(count, counters[least + 1]);
    for (int at = first; at < first + 2 * WAYS; at += 2) {
      counters[at + 1] -= lost;
    }
    if (count > lost) {
      counters[least] = hash;
      counters[least + 1] = count - lost;
    }
  }

  /** By hash, about the share of the table that the copies of a repeated row are. */
  public Map<Long, Double> shares() {
    Map<Long, Double> shares = new HashMap<>();
    for (int at = 0; at < counters.length; at += 2) {
      if (counters[at + 1] > 1) {
        shares.put(counters[at], (double) counters[at + 1] / (double) sampled);
      }
    }
    return shares;
  }
}
