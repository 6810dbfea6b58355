package coppice.fit.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.execution.Shared;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardingTest {
  private static final Parameters DEFAULTS = Parameters.of(Map.of());
  private static final RowScan.Rules RULES =
      new RowScan.Rules(Synthetic.HEADER, DEFAULTS, Dialect.COPPICE);

  /** The shards of rows that have sampling keys. */
  private static List<Shard> shards(List<Sample> rows, int parts, int buckets, int splits) {
    List<RowSource> sources = Synthetic.table(rows, parts).parts();
    BinLimits limits = BinLimits.of(Synthetic.HEADER.features().size(), DEFAULTS);
    try (Input input = new LocalInput(sources, 1)) {
      Profile profile = Profile.of(input.sources(), RULES, limits);
      BinScheme scheme =
          BinPlanner.plan(input.sources(), RULES, profile, limits, note -> {}).scheme();
      LabelCoder labels = new LabelCoder("test", LabelRange.ANY, List.of());
      Sharding sharding =
          new Sharding(
              Shared.inline(
                  new Encoding(RULES, scheme, null, labels, 0, false, new Dealing(1, null), null)));
      Routing routing = new Routing(buckets, profile.commonRows());
      List<Piece> pieces = new ArrayList<>();
      sources.forEach(part -> sharding.scatter(part, routing).forEachRemaining(pieces::add));
      return IntStream.range(0, buckets * splits)
          .mapToObj(
              i ->
                  sharding.gather(
                      pieces.stream().filter(piece -> piece.shard() == i / splits).toList(),
                      i % splits,
                      splits))
          .toList();
    }
  }

  private static List<Sample> aTenthIdentical() {
    List<Sample> rows = new ArrayList<>(Synthetic.rows(27_000, "reg:squarederror", 1));
    rows.addAll(Collections.nCopies(3_000, rows.get(0)));
    return Synthetic.shuffled(rows, 1);
  }

  private static long[] keys(List<Shard> shards) {
    return shards.stream()
        .flatMap(shard -> shard.training().stream())
        .flatMapToLong(block -> Arrays.stream(block.keys()))
        .sorted()
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 1", "7, 100, 1", "7, 20, 5"})
  void identicalRowsAreSharedOutAndKeepTheKeysOfOneShard(int parts, int buckets, int splits) {
    List<Sample> rows = aTenthIdentical();
    List<Shard> one = shards(rows, 1, 1, 1);
    List<Shard> many = shards(rows, parts, buckets, splits);
    assertThat(many)
        .map(shard -> shard.training().stream().mapToInt(Block::rows).sum())
        .allMatch(count -> count < 1.25 * 300);
    assertThat(keys(many)).isEqualTo(keys(one));
    assertThat(Arrays.stream(keys(many)).distinct().count()).isEqualTo(rows.size());
    assertThat(many.stream().mapToLong(Shard::fingerprint).sum())
        .isEqualTo(one.get(0).fingerprint());
  }

  @Test
  void aShardKnowsThatItsCopiesOfACommonRowHaveOtherKeys() {
    Sample common = Synthetic.rows(1, "reg:squarederror", 1).get(0);
    List<Shard> before = shards(Collections.nCopies(1000, common), 1, 2, 1);
    List<Shard> after = shards(Collections.nCopies(999, common), 1, 2, 1);
    int same = before.get(0).fingerprint() == after.get(0).fingerprint() ? 0 : 1;
    assertThat(after.get(same).fingerprint()).isEqualTo(before.get(same).fingerprint());
    assertThat(after.get(same).keySum()).isNotEqualTo(before.get(same).keySum());
  }

  @Test
  void aPartInAnotherOrderFillsTheSameShards() {
    List<Sample> rows = aTenthIdentical();
    assertThat(shards(Synthetic.shuffled(rows, 2), 1, 8, 1))
        .map(Shard::fingerprint)
        .isEqualTo(shards(rows, 1, 8, 1).stream().map(Shard::fingerprint).toList());
  }

  @Test
  void emptyTextIsNotTakenForAnAbsentEntry() {
    int width = Synthetic.HEADER.features().size();
    assertThat(RULES.hash(new Row(width).add(4, "").label(1)))
        .isNotEqualTo(RULES.hash(new Row(width).label(1)));
  }
}
