package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import coppice.base.math.Hash;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * What a task gives: a value, or a user's mistake. A mistake travels as a value because Spark would
 * retry an exception, and log it as a stack trace.
 *
 * @param partition where the mistake was found
 * @param cover the sum of a hash of each task whose value is in this one; 0 unless it was set
 */
record Outcome<T>(@Nullable T value, @Nullable String mistake, int partition, long cover)
    implements Serializable {
  static <T> Outcome<T> of(T value) {
    return new Outcome<>(value, null, 0, 0);
  }

  static <T> Outcome<T> ofMistake(BadInputException mistake) {
    int partition = TaskContext.getPartitionId();
    return new Outcome<>(null, String.valueOf(mistake.getMessage()), partition, 0);
  }

  /** What {@code work} makes, or its mistake. */
  static <T> Outcome<T> attempt(Supplier<T> work) {
    try {
      return of(work.get());
    } catch (BadInputException mistake) {
      return ofMistake(mistake);
    }
  }

  @SuppressWarnings("unchecked")
  static <T> Outcome<T> decode(byte[] bytes) {
    return (Outcome<T>) Codec.decode(bytes);
  }

  /** Decodes and merges any outcomes, with only two of them decoded at a time. */
  static <T> Optional<Outcome<T>> mergeAll(Iterator<byte[]> encoded, BinaryOperator<T> merge) {
    if (!encoded.hasNext()) {
      return Optional.empty();
    }
    Outcome<T> merged = decode(encoded.next());
    while (encoded.hasNext()) {
      merged = merged.merge(decode(encoded.next()), merge);
    }
    return Optional.of(merged);
  }

  /** The same, as all that the task with this number gives. */
  Outcome<T> covering(int task) {
    return new Outcome<>(value, mistake, partition, hash(task));
  }

  /** Whether this is a mistake, or has the value of each of so many tasks exactly once. */
  boolean covers(int tasks) {
    return mistake != null || cover == IntStream.range(0, tasks).mapToLong(Outcome::hash).sum();
  }

  private static long hash(int task) {
    return Hash.of(task, 1);
  }

  /** Another value from the same tasks. */
  <U> Outcome<U> with(U other) {
    return new Outcome<>(other, null, 0, cover);
  }

  byte[] encode() {
    return Codec.encode(this);
  }

  /** The value; a mistake is thrown. */
  T open() {
    if (mistake != null) {
      throw new BadInputException(mistake);
    }
    return requireNonNull(value);
  }

  /** The values merged, or the mistake of the earliest partition. */
  Outcome<T> merge(Outcome<T> other, BinaryOperator<T> merge) {
    if (mistake != null) {
      return other.mistake != null && other.partition < partition ? other : this;
    }
    return other.mistake != null
        ? other
        : new Outcome<>(merge.apply(open(), other.open()), null, 0, cover + other.cover);
  }
}
