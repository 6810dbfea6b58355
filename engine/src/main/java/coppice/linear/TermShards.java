package coppice.linear;

import coppice.dataset.Shard;
import coppice.dataset.TermLayout;
import coppice.execution.Partitions;
import coppice.objective.Totals;
import java.io.Serializable;

/** The shards of a linear fit. */
public record TermShards(Partitions<Shard> shards, TermLayout layout, Totals totals) {
  <R extends Serializable> R run(Pass<R> pass) {
    return shards.run(pass);
  }
}
