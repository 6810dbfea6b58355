package coppice.metric;

import coppice.math.KeyRanks;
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
    int common = Math.max(shift, other.shift);
    int most = keys.length + other.keys.length;
    ScoreCurve all =
        new ScoreCurve(capacity, common, new long[most], new long[most], new long[most]);
    for (int at = 0, mine = 0, theirs = 0; at < most; at++) {
      boolean isMine =
          theirs == other.keys.length
              || (mine < keys.length
                  && Long.compareUnsigned(keys[mine] >>> common, other.keys[theirs] >>> common)
                      <= 0);
      ScoreCurve from = isMine ? this : other;
      int bucket = isMine ? mine++ : theirs++;
      all.keys[at] = from.keys[bucket];
      all.positives[at] = from.positives[bucket];
      all.negatives[at] = from.negatives[bucket];
    }
    return all.coarsened();
  }

  /** Joins the neighbours that share a bucket at the least shift that fits the capacity. */
  private ScoreCurve coarsened() {
    // Neighbours stay apart until the shift reaches the length of the bits in which they differ.
    int[] meeting = new int[Long.SIZE + 1];
    for (int b = 1; b < keys.length; b++) {
      meeting[Long.SIZE - Long.numberOfLeadingZeros(keys[b] ^ keys[b - 1])]++;
    }
    int least = shift;
    int count = keys.length - Arrays.stream(meeting, 0, least + 1).sum();
    while (count > capacity) {
      count -= meeting[++least];
    }
    ScoreCurve joined =
        new ScoreCurve(capacity, least, new long[count], new long[count], new long[count]);
    for (int b = 0, at = 0; b < keys.length; b++) {
      long apart = (keys[b] ^ keys[Math.max(0, b - 1)]) >>> least;
      at += (int) ((apart | -apart) >>> 63);
      joined.keys[at] = keys[b];
      joined.positives[at] += positives[b];
      joined.negatives[at] += negatives[b];
    }
    return joined;
  }
}
