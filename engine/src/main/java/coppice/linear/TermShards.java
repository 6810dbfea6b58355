package coppice.linear;

import coppice.data.Fingerprints;
import coppice.data.Shard;
import coppice.data.TermLayout;
import coppice.objective.Totals;
import coppice.seam.Partitions;
import coppice.seam.Site;
import coppice.seam.Task;
import java.io.Serializable;
import java.util.concurrent.CancellationException;

/** The shards of a linear fit. Every answer is checked to come from the same rows. */
public record TermShards(Partitions<Shard> shards, TermLayout layout, Totals totals) {
  <R extends Serializable> R run(Pass<R> pass) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the fit was interrupted");
    }
    Signed<R> answer = shards.run(new Signing<>(pass));
    Fingerprints.check(totals.fingerprint(), answer.fingerprint());
    return answer.value();
  }

  private record Signed<R>(R value, long fingerprint) implements Serializable {}

  private record Signing<R extends Serializable>(Pass<R> pass) implements Task<Shard, Signed<R>> {
    @Override
    public String name() {
      return pass.name();
    }

    @Override
    public Signed<R> run(Shard shard, Site site) {
      return new Signed<>(pass.run(shard, shard.guard(site)), shard.fingerprint());
    }

    @Override
    public Signed<R> merge(Signed<R> a, Signed<R> b) {
      return new Signed<>(pass.merge(a.value(), b.value()), a.fingerprint() + b.fingerprint());
    }

    @Override
    public long resultBytes() {
      return pass.resultBytes();
    }
  }
}
