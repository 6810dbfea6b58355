package coppice.state;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The answer of some shards.
 *
 * @param value null if one of them was stale
 */
record Reply<R>(@Nullable R value) implements Serializable {
  static <R> Reply<R> of(Optional<R> answer) {
    return new Reply<>(answer.orElse(null));
  }

  Reply<R> merge(Reply<R> other, BinaryOperator<R> merge) {
    return new Reply<>(
        value == null || other.value == null ? null : merge.apply(value, other.value));
  }
}
