package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * What a task gives: a value, or a user's mistake. A mistake travels as a value because Spark would
 * retry an exception, and log it as a stack trace.
 *
 * @param partition where the mistake was found
 */
record Outcome<T>(@Nullable T value, @Nullable String mistake, int partition)
    implements Serializable {
  static <T> Outcome<T> of(T value) {
    return new Outcome<>(value, null, 0);
  }

  static <T> Outcome<T> ofMistake(BadInputException mistake) {
    return new Outcome<>(null, String.valueOf(mistake.getMessage()), TaskContext.getPartitionId());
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
    return (Outcome<T>) Codec.decode(bytes, 0);
  }

  /** Decodes and merges one or more outcomes, with only two of them decoded at a time. */
  static <T> Outcome<T> mergeAll(Iterator<byte[]> encoded, BinaryOperator<T> merge) {
    Outcome<T> merged = decode(encoded.next());
    while (encoded.hasNext()) {
      merged = merged.merge(decode(encoded.next()), merge);
    }
    return merged;
  }

  byte[] encode() {
    return Codec.encode(this, true);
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
    return other.mistake != null ? other : of(merge.apply(open(), other.open()));
  }
}
