package coppice.spark.rdd;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.rdd.RDD;
import scala.collection.AbstractIterator;
import scala.collection.immutable.$colon$colon;
import scala.collection.immutable.Nil$;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction1;

/**
 * Scala's collections, in ways that link on both Scala 2.12 and 2.13, since one jar serves Spark 3
 * and 4. What Spark calls a {@code Seq} is a different class on each. So a method of Spark's that
 * has one in its signature is called by reflection, and is overridden with the return type {@code
 * immutable.Seq}: the compiler's bridge method then supplies the other signature.
 */
public final class ScalaBridge {
  static final ClassTag<byte[]> BYTES = tag(byte[].class);

  /** Makes a partition's elements from those of its parent. */
  interface PartitionFunction<T, U> extends Serializable {
    Iterator<U> apply(Iterator<T> elements);
  }

  private ScalaBridge() {}

  static <T> ClassTag<T> tag(Class<?> type) {
    return scala.reflect.ClassTag$.MODULE$.apply(type);
  }

  @SuppressWarnings("unchecked")
  public static <T> scala.collection.immutable.List<T> list(List<? extends T> items) {
    scala.collection.immutable.List<T> list =
        (scala.collection.immutable.List<T>) (Object) Nil$.MODULE$;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new $colon$colon<>(items.get(i), list);
    }
    return list;
  }

  public static <T> Iterator<T> toJava(scala.collection.Iterator<T> iterator) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return iterator.hasNext();
      }

      @Override
      public T next() {
        return iterator.next();
      }
    };
  }

  static <T> scala.collection.Iterator<T> toScala(Iterator<T> iterator) {
    return new AbstractIterator<>() {
      @Override
      public boolean hasNext() {
        return iterator.hasNext();
      }

      @Override
      public T next() {
        return iterator.next();
      }
    };
  }

  /** {@code RDD.mapPartitions}, at the low fixed cost that {@link Jobs} explains. */
  static <T, U> RDD<U> mapPartitions(
      RDD<T> rdd, PartitionFunction<T, U> function, ClassTag<U> tag) {
    return rdd.mapPartitions(new Named<>(function), false, tag);
  }

  static List<Dependency<?>> dependencies(RDD<?> rdd) {
    try {
      Object seq = RDD.class.getMethod("dependencies").invoke(rdd);
      List<Dependency<?>> dependencies = new ArrayList<>();
      toJava(((scala.collection.Iterable<?>) seq).iterator())
          .forEachRemaining(dependency -> dependencies.add((Dependency<?>) dependency));
      return dependencies;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot list the dependencies of an RDD", e);
    }
  }

  private static final class Named<T, U>
      extends AbstractFunction1<scala.collection.Iterator<T>, scala.collection.Iterator<U>>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    private final PartitionFunction<T, U> function;

    Named(PartitionFunction<T, U> function) {
      this.function = function;
    }

    @Override
    public scala.collection.Iterator<U> apply(scala.collection.Iterator<T> elements) {
      return toScala(function.apply(toJava(elements)));
    }
  }
}
