package coppice.fit.sample;

import coppice.fit.dataset.Block;
import coppice.fit.dataset.RowList;
import coppice.fit.execution.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A compact copy of the rows that passed a draw, with all that growing a tree needs of them.
 *
 * @param isWhole false, with no parts, if some shard had more of them than it might send
 */
public record Sample(List<Part> parts, boolean isWhole) implements Serializable {
  static final Sample TOO_LARGE = new Sample(List.of(), false);

  /** Parts are joined until they have about this many rows, if the threads still get enough. */
  private static final int PART_ROWS = 14_000;

  /**
   * Some rows.
   *
   * @param bins a block that has nothing else, or of whole rows also their labels and weights
   * @param pairs by output, each row's gradient and then its hessian
   * @param lots see {@link Lots}
   * @param offsets of whole rows, each one's margins less the start; else empty
   */
  record Part(Block bins, float[][] pairs, float[] lots, double[] offsets)
      implements Serializable {}

  /**
   * Rows that are still in their block.
   *
   * @param values their pairs and lots, beside the bins of the whole block
   */
  record Pick(Part values, int[] rows) {
    /** The size of a copy of these rows, if sparse rows are as long as the block's others. */
    double expectedBytes() {
      double binBytes = (double) values.bins.bytes() / values.bins.rows();
      return rows.length * (binBytes + (double) SamplePass.rowBytes(values.pairs.length))
          + 8.0 * values.offsets.length;
    }
  }

  /** Copies the picked rows. */
  static Sample of(List<Pick> picks, Workers workers) {
    long rows = picks.stream().mapToLong(pick -> pick.rows.length).sum();
    long wanted = workers.count() * (rows / PART_ROWS / workers.count() + 1);
    List<List<Pick>> groups = new ArrayList<>();
    long before = 0;
    for (Pick pick : picks) {
      if (pick.rows.length > 0) {
        if (before * wanted / rows >= groups.size()) {
          groups.add(new ArrayList<>());
        }
        groups.get(groups.size() - 1).add(pick);
        before += pick.rows.length;
      }
    }
    Part[] parts = new Part[groups.size()];
    workers.forEach(parts.length, (p, worker) -> parts[p] = join(groups.get(p)));
    return new Sample(List.of(parts), true);
  }

  private static Part join(List<Pick> picks) {
    int rows = picks.stream().mapToInt(pick -> pick.rows.length).sum();
    RowList list =
        new RowList(picks.stream().map(pick -> pick.values.bins).toArray(Block[]::new), rows);
    float[][] pairs = new float[picks.get(0).values.pairs.length][2 * rows];
    float[] lots = new float[rows];
    int width = picks.get(0).values.offsets.length / picks.get(0).rows.length;
    double[] offsets = new double[width * rows];
    for (int p = 0, at = 0; p < picks.size(); at += picks.get(p++).rows.length) {
      Pick pick = picks.get(p);
      list.add(p, pick.rows);
      System.arraycopy(pick.values.lots, 0, lots, at, pick.rows.length);
      System.arraycopy(pick.values.offsets, 0, offsets, width * at, width * pick.rows.length);
      for (int k = 0; k < pairs.length; k++) {
        System.arraycopy(pick.values.pairs[k], 0, pairs[k], 2 * at, 2 * pick.rows.length);
      }
    }
    return new Part(list.toBlock(), pairs, lots, offsets);
  }

  /** The same rows, in fewer parts if many shards have each sent a few. */
  Sample inLargeParts(Workers workers) {
    if (parts.size() <= 2 * workers.count() || 4 * rows() >= (long) PART_ROWS * parts.size()) {
      return this;
    }
    List<Pick> picks = new ArrayList<>();
    for (Part part : parts) {
      int[] all = new int[part.bins.rows()];
      Arrays.setAll(all, row -> row);
      picks.add(new Pick(part, all));
    }
    return of(picks, workers);
  }

  long rows() {
    return parts.stream().mapToLong(part -> part.bins.rows()).sum();
  }

  long bytes() {
    return parts.stream()
        .mapToLong(
            part ->
                part.bins.bytes()
                    + 8L * part.offsets.length
                    + part.bins.rows() * SamplePass.rowBytes(part.pairs.length))
        .sum();
  }

  public Sample plus(Sample other) {
    return isWhole && other.isWhole
        ? new Sample(Stream.concat(parts.stream(), other.parts.stream()).toList(), true)
        : TOO_LARGE;
  }
}
