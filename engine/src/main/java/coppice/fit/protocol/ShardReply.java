package coppice.fit.protocol;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The answer of some shards.
 *
 * @param value null if one of them was stale
 */
record ShardReply<R>(@Nullable R value) implements Serializable {
  static <R> ShardReply<R> of(Optional<R> answer) {
    return new ShardReply<>(answer.orElse(null));
  }

  ShardReply<R> merge(ShardReply<R> other, BinaryOperator<R> merge) {
    return new ShardReply<>(
        value == null || other.value == null ? null : merge.apply(value, other.value));
  }
}
