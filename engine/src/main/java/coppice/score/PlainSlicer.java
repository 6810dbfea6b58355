package coppice.score;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The {@link Slicer} of plain longs. */
final class PlainSlicer implements Slicer {
  private static final VarHandle BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  @Override
  public void findExits(TreeTop top, long[] masks, long[] reach, byte[] exits, int at) {
    Arrays.fill(reach, 0, WORDS, -1);
    Arrays.fill(reach, PLANES, REACH, 0);
    divide(top.branches(), masks, reach);
    int plane = PLANES;
    if (top.tufts().length > 0) {
      for (int stem = 0; stem < top.tufts().length / 8; stem++) {
        turn(top.tufts(), stem, masks, reach);
      }
      plane += 3 * WORDS;
    }
    for (int stems = top.branches().length / 2 + 1; stems > 1; plane += 3 * WORDS) {
      int groups = (stems + 7) / 8;
      for (int i = WORDS * stems; i < 8 * WORDS * groups; i++) {
        reach[i] = 0;
      }
      fold(reach, groups, plane);
      stems = groups;
    }
    for (int w = 0; w < WORDS; w++) {
      transpose(reach, PLANES + w, exits, at + 8 * w);
    }
  }

  /** The words are written out, with the reads first, so that the JIT checks few bounds. */
  private static void divide(int[] branches, long[] masks, long[] reach) {
    for (int i = 0; i < branches.length / 2; i++) {
      int from = branches[2 * i];
      int mask = branches[2 * i + 1] & (masks.length - 1);
      long a = reach[from];
      long d = reach[from + 3];
      long b = reach[from + 1];
      long c = reach[from + 2];
      long rightA = a & masks[mask];
      long rightD = d & masks[mask + 3];
      long rightB = b & masks[mask + 1];
      long rightC = c & masks[mask + 2];
      reach[from] = a ^ rightA;
      reach[from + 1] = b ^ rightB;
      reach[from + 2] = c ^ rightC;
      reach[from + 3] = d ^ rightD;
      reach[WORDS * i + 4] = rightA;
      reach[WORDS * i + 5] = rightB;
      reach[WORDS * i + 6] = rightC;
      reach[WORDS * i + 7] = rightD;
    }
  }

  /** Adds a stem's rows to the three planes of the tufts. */
  private static void turn(int[] tufts, int stem, long[] masks, long[] reach) {
    int root = tufts[8 * stem + 1];
    int left = tufts[8 * stem + 2];
    int right = tufts[8 * stem + 3];
    int leftLeft = tufts[8 * stem + 4];
    int leftRight = tufts[8 * stem + 5];
    int rightLeft = tufts[8 * stem + 6];
    int rightRight = tufts[8 * stem + 7];
    for (int w = 0; w < WORDS; w++) {
      long a = word(masks, root + w);
      long b = choose(a, word(masks, left + w), word(masks, right + w));
      long c =
          choose(
              a,
              choose(b, word(masks, leftLeft + w), word(masks, leftRight + w)),
              choose(b, word(masks, rightLeft + w), word(masks, rightRight + w)));
      long rows = reach[WORDS * stem + w];
      reach[PLANES + w] |= rows & c;
      reach[PLANES + WORDS + w] |= rows & b;
      reach[PLANES + 2 * WORDS + w] |= rows & a;
    }
  }

  private static long word(long[] masks, int at) {
    return masks[at & (masks.length - 1)];
  }

  private static long choose(long turn, long left, long right) {
    return left ^ ((left ^ right) & turn);
  }

  /**
   * Makes three planes from groups of eight stems, and each group's union one stem of the next
   * fold.
   */
  private static void fold(long[] reach, int groups, int plane) {
    for (int w = 0; w < WORDS; w++) {
      long ones = 0;
      long twos = 0;
      long fours = 0;
      for (int group = 0; group < groups; group++) {
        int at = 8 * WORDS * group + w;
        long b = reach[at + WORDS];
        long d = reach[at + 3 * WORDS];
        long f = reach[at + 5 * WORDS];
        long h = reach[at + 7 * WORDS];
        long cd = reach[at + 2 * WORDS] | d;
        long gh = reach[at + 6 * WORDS] | h;
        long upper = reach[at + 4 * WORDS] | f | gh;
        ones |= b | d | f | h;
        twos |= cd | gh;
        fours |= upper;
        reach[WORDS * group + w] = reach[at] | b | cd | upper;
      }
      reach[plane + w] = ones;
      reach[plane + WORDS + w] = twos;
      reach[plane + 2 * WORDS + w] = fours;
    }
  }

  /** Three rounds of a transposition of 8 x 8 in each byte: row 8k + s ends in byte k of word s. */
  private static void transpose(long[] planes, int first, byte[] exits, int at) {
    for (int odd = 0; odd < 2; odd++) {
      long a = pair(planes, first, odd);
      long b = pair(planes, first + 2 * WORDS, odd);
      long c = pair(planes, first + 4 * WORDS, odd);
      long d = pair(planes, first + 6 * WORDS, odd);
      for (int two = 0; two < 4; two += 2) {
        long lower = interleave(a >>> two, b >>> two, 0x3333333333333333L, 2);
        long upper = interleave(c >>> two, d >>> two, 0x3333333333333333L, 2);
        int word = at + 8 * WORDS * (odd + two);
        BYTES.set(exits, word, interleave(lower, upper, 0x0F0F0F0F0F0F0F0FL, 4));
        BYTES.set(
            exits, word + 32 * WORDS, interleave(lower >>> 4, upper >>> 4, 0x0F0F0F0F0F0F0F0FL, 4));
      }
    }
  }

  private static long pair(long[] planes, int at, int odd) {
    return interleave(planes[at] >>> odd, planes[at + WORDS] >>> odd, 0x5555555555555555L, 1);
  }

  private static long interleave(long low, long high, long fields, int width) {
    return (low & fields) | (high & fields) << width;
  }
}
