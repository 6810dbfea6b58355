package coppice.fit.linear;

import coppice.fit.dataset.Shard;
import coppice.fit.dataset.TermLayout;
import coppice.fit.execution.Partitions;
import coppice.fit.objective.Totals;
import java.io.Serializable;

/** The shards of a linear fit. */
public record TermShards(Partitions<Shard> shards, TermLayout layout, Totals totals) {
  <R extends Serializable> R run(Pass<R> pass) {
    return shards.run(pass);
  }
}
