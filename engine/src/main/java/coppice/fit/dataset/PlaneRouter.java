package coppice.fit.dataset;

import static java.util.Objects.requireNonNull;

import coppice.fit.binning.BinScheme;
import coppice.model.Node;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the leaf of every row of a block by logic on {@link BitPlanes}. Each split is tested on all
 * rows, but on 256 of them in an instruction, which beats following each row down a tree of up to
 * eight levels.
 *
 * <p>The tree becomes a list of selections, {@code where ? high : low}, each a loop that the JIT
 * vectorises. A split is a binary decision diagram over its column's planes, of at most seven
 * selections for a threshold. For a code with the bits b2 b1 b0, the test "code &lt; 6" is {@code
 * b2 ? (b1 ? none : all) : all}. The turns of a level are selected from its splits by the turns
 * above it. A row's turns, with the root's as the lowest bit, spell its path.
 *
 * <p>An operand is {@link #NONE}, {@link #ALL}, a register from 2 on, or for a plane the complement
 * of {@code 16 * slot + bit}.
 */
public final class PlaneRouter {
  /** A path must fit a byte. */
  private static final int MOST_DEPTH = 8;

  /** So many selections cost about as much as taking all rows down one level. */
  private static final int SELECTIONS_PER_LEVEL = 350;

  private static final int NONE = 0;
  private static final int ALL = 1;

  /** By selection: its target, where, high and low. */
  private final int[] program;

  /** By level, the operand that says which rows turn left. */
  private final int[] turns;

  private final int registers;

  /** By path. */
  private final double[] addends;

  private PlaneRouter(int[] program, int[] turns, double[] addends) {
    this.program = program;
    this.turns = turns;
    this.addends = addends;
    this.registers = shareRegisters();
  }

  /**
   * The router that adds {@code byNode} at the leaves, unless the tree is too large for that to pay
   * or tests a sparse feature. Children must come after their parents.
   */
  public static Optional<PlaneRouter> of(List<Node> nodes, double[] byNode, BinScheme scheme) {
    int[] depths = new int[nodes.size()];
    int[] paths = new int[nodes.size()];
    double[] addends = new double[1 << MOST_DEPTH];
    int depth = 0;
    for (int n = 0; n < nodes.size(); n++) {
      Node node = nodes.get(n);
      if (node.isLeaf()) {
        addends[paths[n]] = byNode[n];
        continue;
      }
      int feature = requireNonNull(node.split()).feature();
      if (depths[n] == MOST_DEPTH || scheme.storage(feature) == BinScheme.Storage.SPARSE) {
        return Optional.empty();
      }
      depth = Math.max(depth, depths[n] + 1);
      Arrays.fill(depths, node.left(), node.left() + 2, depths[n] + 1);
      paths[node.left()] = paths[n] | 1 << depths[n];
      paths[node.left() + 1] = paths[n];
    }
    Compiler compiler = new Compiler(nodes, scheme, new IntArrayList(), new int[depth]);
    for (int level = 0; level < depth; level++) {
      compiler.turns[level] = compiler.turn(0, 0, level);
    }
    return compiler.program.size() / 4 > SELECTIONS_PER_LEVEL * depth
        ? Optional.empty()
        : Optional.of(new PlaneRouter(compiler.program.toIntArray(), compiler.turns, addends));
  }

  /** Gives each selection a register of its own. */
  private record Compiler(List<Node> nodes, BinScheme scheme, IntArrayList program, int[] turns) {
    /** The turns at {@code level} of the rows that reach node n, which is at {@code depth}. */
    int turn(int n, int depth, int level) {
      Node node = nodes.get(n);
      if (node.isLeaf()) {
        return NONE;
      } else if (depth == level) {
        BinSplit test = new BinSplit(requireNonNull(node.split()), scheme);
        int bits = 32 - Integer.numberOfLeadingZeros(test.codes() - 1);
        return decide(test, 0, bits, new HashMap<>());
      }
      return select(
          turns[depth],
          turn(node.left(), depth + 1, level),
          turn(node.left() + 1, depth + 1, level));
    }

    /** The test among the codes that differ from {@code first} only in their lowest bits. */
    private int decide(BinSplit test, int first, int bits, Map<List<Integer>, Integer> known) {
      if (test.isUniform(first, first + (1 << bits))) {
        return test.goesLeft(Math.min(first, test.codes() - 1)) ? ALL : NONE;
      }
      int low = decide(test, first, bits - 1, known);
      int high = decide(test, first + (1 << bits - 1), bits - 1, known);
      int plane = ~(16 * test.planeSlot() + bits - 1);
      return low == high
          ? low
          : known.computeIfAbsent(List.of(plane, high, low), key -> select(plane, high, low));
    }

    private int select(int where, int high, int low) {
      if (high == low || (high == ALL && low == NONE)) {
        return high == low ? low : where;
      }
      int target = 2 + program.size() / 4;
      program.addElements(program.size(), new int[] {target, where, high, low});
      return target;
    }
  }

  /** Reuses each register after its last use, so that they fit the L1 cache; gives their number. */
  private int shareRegisters() {
    int[] uses = new int[2 + program.length / 4];
    for (int i = 0; i < program.length; i++) {
      uses[Math.max(0, program[i])] += i % 4 == 0 ? 0 : 1;
    }
    Arrays.stream(turns).forEach(turn -> uses[Math.max(0, turn)]++);
    int[] shared = new int[uses.length];
    int[] free = new int[uses.length];
    int freeCount = 0;
    int count = 2;
    for (int at = 0; at < program.length; at += 4) {
      for (int i = at + 1; i < at + 4; i++) {
        int own = program[i];
        if (own > ALL) {
          program[i] = shared[own];
          if (--uses[own] == 0) {
            free[freeCount++] = shared[own];
          }
        }
      }
      shared[program[at]] = freeCount > 0 ? free[--freeCount] : count++;
      program[at] = shared[program[at]];
    }
    Arrays.setAll(turns, level -> turns[level] > ALL ? shared[turns[level]] : turns[level]);
    return count;
  }

  /** One thread's registers, which last from block to block. */
  public static final class Registers {
    private long[][] values = {{}, {}};

    /** An eighth's paths, a byte each. */
    private long[] paths = {};

    private long[][] atLeast(int count, int words) {
      if (values.length < count || paths.length < words) {
        paths = new long[Math.max(words, paths.length)];
        values = new long[Math.max(count, values.length)][paths.length];
        Arrays.fill(values[ALL], -1);
      }
      return values;
    }
  }

  /** Adds to each row's margin the addend of its leaf. */
  public void add(BitPlanes planes, double[] margins, Registers scratch) {
    int words = planes.words();
    long[][] values = scratch.atLeast(registers, words);
    for (int at = 0; at < program.length; at += 4) {
      select(
          values[program[at]],
          operand(program[at + 1], planes, values),
          operand(program[at + 2], planes, values),
          operand(program[at + 3], planes, values),
          words);
    }
    long[] paths = scratch.paths;
    for (int eighth = 0; eighth < 8; eighth++) {
      Arrays.fill(paths, 0);
      for (int level = 0; level < turns.length; level++) {
        BitPlanes.moveBit(operand(turns[level], planes, values), eighth, paths, level, words);
      }
      int first = 8 * words * eighth;
      addByPath(paths, addends, margins, first, Math.min(8 * words, margins.length - first));
    }
  }

  private static long[] operand(int operand, BitPlanes planes, long[][] values) {
    return operand >= 0 ? values[operand] : planes.of(~operand / 16)[~operand % 16];
  }

  private static void select(long[] target, long[] where, long[] high, long[] low, int words) {
    for (int w = 0; w < words; w++) {
      target[w] = low[w] ^ ((low[w] ^ high[w]) & where[w]);
    }
  }

  private static void addByPath(
      long[] paths, double[] addends, double[] margins, int first, int rows) {
    for (int w = 0; w < rows / 8; w++) {
      long eight = paths[w];
      for (int i = 0; i < 8; i++) {
        margins[first + 8 * w + i] += addends[(int) (eight >>> 8 * i) & 0xFF];
      }
    }
    for (int i = rows / 8 * 8; i < rows; i++) {
      margins[first + i] += addends[(int) (paths[i / 8] >>> 8 * (i % 8)) & 0xFF];
    }
  }
}
