package coppice.fit.objective;

import coppice.fit.dataset.Block;
import coppice.model.Link;
import coppice.training.ArrayFunctions;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A loss whose derivatives come from a function of all the margins. It starts from margins of 0.
 */
public record ArrayLoss(ArrayFunctions functions) implements OwnLoss {
  @Override
  public Objective objective(TrainingRows rows, Optional<double[]> start) {
    int outputs = rows.target().outputs();
    return new Objective(
        new Descent(new Latest(functions, outputs), Step.NEWTON),
        ClassWeights.of(rows),
        start.orElse(new double[outputs]));
  }

  @Override
  public boolean growsOnASample() {
    return false;
  }

  /** The derivatives that the function last gave. It never leaves this JVM. */
  public static final class Latest implements Derivatives {
    private static final long serialVersionUID = 1L;
    private final transient ArrayFunctions functions;
    private final transient ByPosition margins;
    private float[] latest = {};

    private Latest(ArrayFunctions functions, int outputs) {
      this.functions = functions;
      margins = new ByPosition(functions.trainingRows(), outputs, Link.IDENTITY);
    }

    /** Calls the function, once {@code rows} has shown each training block with its margins. */
    public void renew(Consumer<BiConsumer<Block, double[][]>> rows) {
      rows.accept(margins::put);
      latest = functions.derivatives(margins.arrays());
    }

    @Override
    public boolean goesByRow() {
      return false;
    }

    @Override
    public void compute(Block block, double[][] unused, Objective.Round round, float[][] pairs) {
      int[] positions = block.positions();
      for (int k = 0; k < pairs.length; k++) {
        for (int row = 0; row < block.rows(); row++) {
          int at = 2 * (positions[row] * pairs.length + k);
          pairs[k][2 * row] = latest[at];
          pairs[k][2 * row + 1] = Math.max(0, latest[at + 1]);
        }
      }
    }
  }
}
