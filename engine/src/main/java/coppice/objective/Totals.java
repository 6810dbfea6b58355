package coppice.objective;

import coppice.data.ReadCounts;
import coppice.data.Shard;
import coppice.seam.Partitions;
import coppice.seam.Site;
import coppice.seam.Task;
import java.io.Serializable;

/** What all the shards of a fit hold. */
public record Totals(
    LabelTotals training, LabelTotals validation, long fingerprint, ReadCounts counts)
    implements Serializable {

  public static Totals of(Partitions<Shard> shards, Target target) {
    return shards.run(new Count(target.classes().size()));
  }

  private record Count(int classes) implements Task<Shard, Totals> {
    @Override
    public String name() {
      return "count labels";
    }

    @Override
    public Totals run(Shard shard, Site site) {
      return new Totals(
          new LabelTotals(shard.training(), classes),
          new LabelTotals(shard.validation(), classes),
          shard.fingerprint(),
          shard.counts());
    }

    @Override
    public Totals merge(Totals a, Totals b) {
      return new Totals(
          a.training.add(b.training),
          a.validation.add(b.validation),
          a.fingerprint + b.fingerprint,
          a.counts.plus(b.counts));
    }

    @Override
    public long resultBytes() {
      return 1200L * (classes + 3);
    }
  }
}
