package coppice.linear;

import coppice.data.Shard;
import coppice.data.TermLayout;
import coppice.objective.Totals;
import coppice.seam.Partitions;
import java.io.Serializable;

/** The shards of a linear fit. */
public record TermShards(Partitions<Shard> shards, TermLayout layout, Totals totals) {
  <R extends Serializable> R run(Pass<R> pass) {
    return shards.run(pass);
  }
}
