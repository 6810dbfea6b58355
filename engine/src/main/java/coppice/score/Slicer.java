package coppice.score;

import java.util.Optional;

/**
 * Takes a slice of 256 rows through the top of a tree, a row to each bit of four longs. {@link
 * PlainSlicer} always works, and {@code VectorSlicer} takes its place where the JVM has the Vector
 * API.
 *
 * <p>The branches of a {@link TreeTop} first give each stem the mask of its rows. With four rows:
 *
 * <pre>
 *                                     stem 0  stem 1  stem 2
 * start                               1111
 * the root, on stem 0, mask 1100      0011    1100
 * its right child, on 1, mask 1010    0011    0100    1000
 * </pre>
 *
 * <p>Plane b has the rows whose exit has bit b. For a bit of the stem, that is a union of stems.
 * For a turn in a tuft, it is a choice among that level's masks by the turns above it: after the
 * turn a, the next is {@code (~a & left) | (a & right)}. A transposition of the eight planes gives
 * each row its exit as a byte.
 */
interface Slicer {
  int ROWS = 256;

  /** The longs of a mask. */
  int WORDS = ROWS / 64;

  /** Where the planes start in {@code reach}, after the stems. There is room for a ninth. */
  int PLANES = WORDS * TreeTop.MOST_EXITS;

  int REACH = PLANES + 9 * WORDS;

  /** The quickest that this JVM has. */
  Slicer BEST = best();

  /**
   * Writes each row's exit to {@code exits[at + placeOf(row)]}.
   *
   * @param masks its length is a power of two, and a mask that starts past the end wraps round
   * @param reach scratch of the length {@link #REACH}
   */
  void findExits(TreeTop top, long[] masks, long[] reach, byte[] exits, int at);

  static int placeOf(int row) {
    return (row & 7) << 5 | (row >> 3 & 31);
  }

  private static Slicer best() {
    Optional<Module> vectors = ModuleLayer.boot().findModule("jdk.incubator.vector");
    if (vectors.isEmpty()) {
      return new PlainSlicer();
    }
    Slicer.class.getModule().addReads(vectors.get());
    try {
      Class<?> own = Class.forName("coppice.score.VectorSlicer");
      return (Slicer) own.getDeclaredMethod("ifQuicker").invoke(null);
    } catch (ReflectiveOperationException | LinkageError e) {
      // The module is incubating, so a later JDK may change it.
      return new PlainSlicer();
    }
  }
}
