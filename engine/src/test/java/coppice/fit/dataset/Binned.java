package coppice.fit.dataset;

import coppice.Synthetic;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A table's bins and its one shard, for tests of the stages below boosting. */
public record Binned(BinScheme scheme, List<Block> blocks) {
  public static Binned of(Table table, String settings) {
    Parameters parameters = Parameters.of(Synthetic.parameters(settings));
    RowScan.Rules rules = new RowScan.Rules(table.header(), parameters, Dialect.COPPICE);
    BinLimits limits = BinLimits.of(table.header().features().size(), parameters);
    try (Input input = new LocalInput(table.parts(), 1)) {
      Profile profile = Profile.of(input.sources(), rules, limits);
      BinScheme scheme =
          BinPlanner.plan(input.sources(), rules, profile, limits, note -> {}).scheme();
      Sharding sharding =
          new Sharding(
              input
                  .sources()
                  .share(
                      new Encoding(
                          rules,
                          scheme,
                          null,
                          new LabelCoder("test", LabelRange.ANY, List.of()),
                          0,
                          profile.hasGroups(),
                          Dealing.NONE,
                          null)));
      List<Piece> pieces = new ArrayList<>();
      table
          .parts()
          .forEach(part -> sharding.scatter(part, Routing.ONE_SHARD).forEachRemaining(pieces::add));
      return new Binned(scheme, sharding.gather(pieces).training());
    }
  }

  /** Feature 0 has many values, and 60 others have from one to 128; every third has gaps too. */
  public static double[][] fewValues(int count, Random random) {
    int[] values =
        IntStream.range(0, 61)
            .map(f -> new int[] {2, 2, 1, 3, 2, 7, 16, 2, 5, 128, 2}[f % 11])
            .toArray();
    double[][] rows = new double[count][values.length];
    for (double[] row : rows) {
      Arrays.setAll(
          row,
          f ->
              f == 0
                  ? random.nextDouble()
                  : f % 3 == 0 && random.nextInt(9) == 0 ? Double.NaN : random.nextInt(values[f]));
    }
    return rows;
  }

  /** The plain way to read one bin. */
  public int bin(Block block, int row, int feature) {
    int column = scheme.column(feature);
    return switch (scheme.storage(feature)) {
      case NARROW ->
          (block.bins().lanes()[column / 8][8 * row + column % 8] & 0xFF)
                  / scheme.bundles().stride(feature)
                  % Math.max(2, scheme.bins(feature) - scheme.bundles().leastBin(feature))
              + scheme.bundles().leastBin(feature);
      case WIDE -> block.bins().wide()[column][row];
      case SPARSE ->
          Arrays.stream(
                  block.bins().sparseCells(),
                  block.bins().sparseStarts()[row],
                  block.bins().sparseStarts()[row + 1])
              .map(cell -> cell - scheme.firstCell(feature))
              .filter(bin -> bin >= 0 && bin < scheme.bins(feature))
              .findFirst()
              .orElse(scheme.absentBin(feature));
    };
  }
}
