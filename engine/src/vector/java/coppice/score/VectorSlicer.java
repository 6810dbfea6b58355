package coppice.score;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link PlainSlicer} with a mask in one vector. No vector passes from one of these methods to
 * another, since it would become an object wherever the JIT does not inline the call.
 */
final class VectorSlicer implements Slicer {
  private static final VectorSpecies<Long> MASK = LongVector.SPECIES_256;

  private VectorSlicer() {}

  /** A processor with shorter vectors would only emulate these. */
  static Slicer ifQuicker() {
    return LongVector.SPECIES_PREFERRED.length() >= WORDS ? new VectorSlicer() : new PlainSlicer();
  }

  @Override
  public void findExits(TreeTop top, long[] masks, long[] reach, byte[] exits, int at) {
    Arrays.fill(reach, 0, WORDS, -1);
    Arrays.fill(reach, PLANES, REACH, 0);
    divide(top.branches(), masks, reach);
    int plane = PLANES;
    if (top.tufts().length > 0) {
      turn(top.tufts(), masks, reach);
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
    swap(reach, 1, 0x5555555555555555L);
    swap(reach, 2, 0x3333333333333333L);
    swap(reach, 4, 0x0F0F0F0F0F0F0F0FL);
    write(reach, exits, at);
  }

  private static void divide(int[] branches, long[] masks, long[] reach) {
    for (int i = 0; i < branches.length / 2; i++) {
      int from = branches[2 * i];
      LongVector rows = LongVector.fromArray(MASK, reach, from);
      LongVector right =
          rows.and(LongVector.fromArray(MASK, masks, branches[2 * i + 1] & (masks.length - 1)));
      rows.lanewise(XOR, right).intoArray(reach, from);
      right.intoArray(reach, WORDS * (i + 1));
    }
  }

  private static void turn(int[] tufts, long[] masks, long[] reach) {
    LongVector firsts = LongVector.zero(MASK);
    LongVector seconds = LongVector.zero(MASK);
    LongVector thirds = LongVector.zero(MASK);
    for (int at = 0; at < tufts.length; at += 8) {
      LongVector a = LongVector.fromArray(MASK, masks, tufts[at + 1] & (masks.length - 1));
      LongVector b = LongVector.fromArray(MASK, masks, tufts[at + 2] & (masks.length - 1));
      b =
          LongVector.fromArray(MASK, masks, tufts[at + 3] & (masks.length - 1))
              .lanewise(XOR, b)
              .and(a)
              .lanewise(XOR, b);
      LongVector left = LongVector.fromArray(MASK, masks, tufts[at + 4] & (masks.length - 1));
      left =
          LongVector.fromArray(MASK, masks, tufts[at + 5] & (masks.length - 1))
              .lanewise(XOR, left)
              .and(b)
              .lanewise(XOR, left);
      LongVector right = LongVector.fromArray(MASK, masks, tufts[at + 6] & (masks.length - 1));
      right =
          LongVector.fromArray(MASK, masks, tufts[at + 7] & (masks.length - 1))
              .lanewise(XOR, right)
              .and(b)
              .lanewise(XOR, right);
      LongVector rows = LongVector.fromArray(MASK, reach, at / 8 * WORDS);
      firsts = firsts.or(rows.and(a));
      seconds = seconds.or(rows.and(b));
      thirds = thirds.or(rows.and(right.lanewise(XOR, left).and(a).lanewise(XOR, left)));
    }
    thirds.intoArray(reach, PLANES);
    seconds.intoArray(reach, PLANES + WORDS);
    firsts.intoArray(reach, PLANES + 2 * WORDS);
  }

  private static void fold(long[] reach, int groups, int plane) {
    LongVector ones = LongVector.zero(MASK);
    LongVector twos = LongVector.zero(MASK);
    LongVector fours = LongVector.zero(MASK);
    for (int group = 0; group < groups; group++) {
      int at = 8 * WORDS * group;
      LongVector b = LongVector.fromArray(MASK, reach, at + WORDS);
      LongVector d = LongVector.fromArray(MASK, reach, at + 3 * WORDS);
      LongVector f = LongVector.fromArray(MASK, reach, at + 5 * WORDS);
      LongVector h = LongVector.fromArray(MASK, reach, at + 7 * WORDS);
      LongVector cd = LongVector.fromArray(MASK, reach, at + 2 * WORDS).or(d);
      LongVector gh = LongVector.fromArray(MASK, reach, at + 6 * WORDS).or(h);
      LongVector upper = LongVector.fromArray(MASK, reach, at + 4 * WORDS).or(f).or(gh);
      ones = ones.or(b.or(d).or(f).or(h));
      twos = twos.or(cd.or(gh));
      fours = fours.or(upper);
      LongVector.fromArray(MASK, reach, at).or(b).or(cd).or(upper).intoArray(reach, WORDS * group);
    }
    ones.intoArray(reach, plane);
    twos.intoArray(reach, plane + WORDS);
    fours.intoArray(reach, plane + 2 * WORDS);
  }

  /**
   * One round of the transposition: planes that are {@code width} apart exchange fields of that
   * width.
   */
  private static void swap(long[] reach, int width, long fields) {
    for (int pair = 0; pair < 4; pair++) {
      int at = PLANES + WORDS * (pair + (pair & -width));
      LongVector low = LongVector.fromArray(MASK, reach, at);
      LongVector high = LongVector.fromArray(MASK, reach, at + WORDS * width);
      LongVector moved = low.lanewise(LSHR, width).lanewise(XOR, high).and(fields);
      low.lanewise(XOR, moved.lanewise(LSHL, width)).intoArray(reach, at);
      high.lanewise(XOR, moved).intoArray(reach, at + WORDS * width);
    }
  }

  private static void write(long[] reach, byte[] exits, int at) {
    for (int word = 0; word < 8 * WORDS; word += WORDS) {
      LongVector.fromArray(MASK, reach, PLANES + word)
          .reinterpretAsBytes()
          .intoArray(exits, at + 8 * word);
    }
  }
}
