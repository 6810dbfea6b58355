package coppice.spark.rdd;

import java.util.List;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.immutable.Seq;

/** Another RDD's partitions, which prefer the given executors in turn. */
final class PlacedRdd extends RDD<byte[]> {
  private static final long serialVersionUID = 1L;

  private final RDD<byte[]> parent;
  private final transient List<Executor> places;

  PlacedRdd(RDD<byte[]> parent, List<Executor> places) {
    super(parent, ScalaBridge.BYTES);
    this.parent = parent;
    this.places = places;
  }

  @Override
  public Partition[] getPartitions() {
    return parent.partitions();
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return ScalaBridge.list(
        places.isEmpty()
            ? List.of()
            : List.of(places.get(partition.index() % places.size()).location()));
  }

  @Override
  public scala.collection.Iterator<byte[]> compute(Partition partition, TaskContext task) {
    return parent.iterator(partition, task);
  }
}
