package coppice.fit.metric;

import coppice.base.math.KeyRanks;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The positive and the negative weight at each score, ascending, in bounded space. Scores whose
 * {@link KeyRanks#key keys} agree except in the last {@code shift} bits share a bucket. The shift
 * is the least that leaves at most {@code capacity} buckets, so a curve depends on its rows alone
 * and not on how they were merged.
 *
 * @param keys by bucket, the key of any of its scores
 */
record ScoreCurve(int capacity, int shift, long[] keys, long[] positives, long[] negatives)
    implements Serializable {
  /** The curve of both curves' rows. */
  ScoreCurve plus(ScoreCurve other) {
    int least = Math.max(shift, other.shift);
    int[] meeting = new int[Long.SIZE + 1];
    int[] order = merge(keys, other.keys, least, meeting);
    least = KeyRanks.leastShift(meeting, order.length, least, capacity);
    int count = order.length - Arrays.stream(meeting, 0, least + 1).sum();
    ScoreCurve joined =
        new ScoreCurve(capacity, least, new long[count], new long[count], new long[count]);
    // Choosing a side by index spares a branch that would be a coin toss.
    ScoreCurve[] sides = {this, other};
    long previous = order.length == 0 ? 0 : sides[order[0] & 1].keys[0];
    for (int i = 0, at = 0; i < order.length; i++) {
      ScoreCurve from = sides[order[i] & 1];
      int bucket = order[i] >> 1;
      long apart = (from.keys[bucket] ^ previous) >>> least;
      previous = from.keys[bucket];
      at += (int) ((apart | -apart) >>> 63);
      joined.keys[at] = previous;
      joined.positives[at] += from.positives[bucket];
      joined.negatives[at] += from.negatives[bucket];
    }
    return joined;
  }

  /**
   * The buckets of two curves in one order, each as twice its index, plus 1 if it is the second's.
   *
   * @param meeting to be filled, as {@link KeyRanks#leastShift} takes it
   */
  private static int[] merge(long[] first, long[] second, int shift, int[] meeting) {
    int[] order = new int[first.length + second.length];
    long previous = 0;
    for (int at = 0, a = 0, b = 0; at < order.length; at++) {
      long ofFirst = a < first.length ? first[a] : 0;
      long ofSecond = b < second.length ? second[b] : 0;
      int side =
          a == first.length
              ? 1
              : b == second.length ? 0 : isBelow(ofSecond >>> shift, ofFirst >>> shift);
      long key = ofFirst ^ ((ofFirst ^ ofSecond) & -side);
      order[at] = 2 * (a ^ ((a ^ b) & -side)) + side;
      meeting[Long.SIZE - Long.numberOfLeadingZeros(key ^ previous)] += at == 0 ? 0 : 1;
      previous = key;
      a += side ^ 1;
      b += side;
    }
    return order;
  }

  /** 1 if x is less than y as unsigned numbers, else 0: the borrow of x - y. */
  private static int isBelow(long x, long y) {
    return (int) (((~x & y) | (~(x ^ y) & (x - y))) >>> 63);
  }
}
