package coppice.fit.shardstate;

import coppice.fit.dataset.BinSplit;
import coppice.fit.dataset.Block;
import coppice.fit.dataset.PlaneRouter;
import coppice.fit.histogram.HistogramKernel;
import coppice.fit.histogram.SmallNode;
import coppice.fit.metric.MetricBuffers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One thread's buffers, which last from task to task. Each grows to suit the block at hand. */
public final class Scratch {
  final HistogramKernel kernel = new HistogramKernel();
  final SmallNode smallNode = new SmallNode();
  final PlaneRouter.Registers registers = new PlaneRouter.Registers();
  final MetricBuffers metrics = new MetricBuffers();
  private int[] ids = {};
  private float[] lots = {};
  private double[] zeros = {};
  private float[][] pairs = {{}};
  private double[][] values = {{}};

  public static List<Scratch> forThreads(int threads) {
    return Stream.generate(Scratch::new).limit(threads).toList();
  }

  /** As {@link BinSplit#newScratch}. */
  public int[] ids(Block block) {
    if (ids.length < 2 * block.rows()) {
      ids = BinSplit.newScratch(block.rows());
    }
    return ids;
  }

  public float[] lots(Block block) {
    if (lots.length < block.rows()) {
      lots = new float[block.rows()];
    }
    return lots;
  }

  /** By channel, room for each row's gradient and hessian. */
  public float[][] pairs(Block block, int channels) {
    if (pairs[0].length < 2 * block.rows()) {
      pairs = new float[channels][2 * block.rows()];
    }
    return pairs;
  }

  /** So many arrays with room for a number for each row. */
  public double[][] values(Block block, int arrays) {
    if (values[0].length < block.rows()) {
      values = new double[arrays][block.rows()];
    }
    return values;
  }

  /** Exactly so many. */
  double[] zeros(int rows) {
    zeros = zeros.length == rows ? zeros : new double[rows];
    Arrays.fill(zeros, 0);
    return zeros;
  }

  long bytes() {
    return kernel.bytes()
        + 8L * zeros.length
        + metrics.bytes()
        + 8L * values.length * values[0].length
        + 4L * (ids.length + lots.length)
        + 4L * pairs.length * pairs[0].length;
  }
}
