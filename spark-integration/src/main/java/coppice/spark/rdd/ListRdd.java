package coppice.spark.rdd;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.immutable.Seq;

/**
 * An RDD with each item of a list as a partition. Unlike those of {@code parallelize}, the items
 * travel by Java serialisation whatever {@code spark.serializer} is.
 */
final class ListRdd<T> extends RDD<T> {
  private static final long serialVersionUID = 1L;

  private final transient List<? extends T> items;

  private record Item(int index, Object value) implements Partition {}

  ListRdd(SparkContext spark, List<? extends T> items) {
    // The constructor without a parent takes a Seq; see ScalaBridge.
    super(spark.emptyRDD(ScalaBridge.BYTES), ScalaBridge.tag(Object.class));
    this.items = items;
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, items.size())
        .mapToObj(i -> new Item(i, items.get(i)))
        .toArray(Partition[]::new);
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    return ScalaBridge.list(List.of());
  }

  @Override
  @SuppressWarnings("unchecked")
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext task) {
    return ScalaBridge.toScala(List.of((T) ((Item) partition).value()).iterator());
  }
}
