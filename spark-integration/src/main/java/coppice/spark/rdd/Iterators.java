package coppice.spark.rdd;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lazy iterators, so that a task holds one element of its partition at a time. */
final class Iterators {
  private Iterators() {}

  /** Gives the next element, or null at the end. */
  interface Producer<T> {
    @Nullable T next();
  }

  static <T> Iterator<T> untilNull(Producer<T> producer) {
    return new Iterator<>() {
      private @Nullable T ahead;
      private boolean ended;

      @Override
      public boolean hasNext() {
        if (ahead == null && !ended) {
          ahead = producer.next();
          ended = ahead == null;
        }
        return !ended;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        T next = requireNonNull(ahead);
        ahead = null;
        return next;
      }
    };
  }

  static <T, U> Iterator<U> map(Iterator<T> elements, Function<T, U> function) {
    return untilNull(() -> elements.hasNext() ? function.apply(elements.next()) : null);
  }

  static <T, U> Iterator<U> flatMap(Iterator<T> elements, Function<T, Iterator<U>> function) {
    return untilNull(
        new Producer<U>() {
          private Iterator<U> current = Collections.emptyIterator();

          @Override
          public @Nullable U next() {
            while (!current.hasNext() && elements.hasNext()) {
              current = Collections.emptyIterator(); // Frees the last before the next is made.
              current = function.apply(elements.next());
            }
            return current.hasNext() ? current.next() : null;
          }
        });
  }
}
