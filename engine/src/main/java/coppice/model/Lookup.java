package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A number that goes by a combination of hashed categories and tests, as CatBoost's counters do. A
 * row's key starts at 0, and takes in one value for each factor.
 */
@Internal
public final class Lookup implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long MULTIPLIER = 0x4906ba494954cb65L;
  public static final int ENTRY_BYTES = Long.BYTES + Float.BYTES;

  /** What a factor gives to the key. The names stand in model files. */
  @Internal
  public enum Test {
    /** The hash of its category. */
    HASH,
    /** 1 if that hash is the operand, else 0. */
    EQUALS,
    /** 1 if the number is at least the operand, else 0. */
    AT_LEAST,
    /** The same, and 1 if it is missing. */
    NOT_BELOW;

    boolean readsHash() {
      return this == HASH || this == EQUALS;
    }
  }

  /** One factor's part. */
  @Internal
  public record Part(Test test, double operand) implements Serializable {
    /** What it makes of a decoded value. */
    public long of(double value) {
      return switch (test) {
        case HASH -> (long) value;
        case EQUALS -> value == operand ? 1 : 0;
        case AT_LEAST -> value >= operand ? 1 : 0;
        case NOT_BELOW -> value < operand ? 0 : 1;
      };
    }
  }

  private final List<Part> parts;
  private final float otherwise;

  /** The bits of each key's float. */
  private final Long2IntOpenHashMap table;

  /**
   * {@code entries} has each key and then its float, the highest byte first. Any other key gets
   * {@code otherwise}.
   */
  public Lookup(List<Part> parts, byte[] entries, float otherwise) {
    this.parts = List.copyOf(parts);
    this.otherwise = otherwise;
    if (entries.length % ENTRY_BYTES != 0) {
      throw new BadInputException("a lookup's table is not whole");
    }
    table = new Long2IntOpenHashMap(entries.length / ENTRY_BYTES);
    for (ByteBuffer in = ByteBuffer.wrap(entries); in.hasRemaining(); ) {
      table.put(in.getLong(), in.getInt());
    }
  }

  /** A key, once it has taken in a further value. */
  public static long absorb(long key, long value) {
    return MULTIPLIER * (key + MULTIPLIER * value);
  }

  public List<Part> parts() {
    return parts;
  }

  public float otherwise() {
    return otherwise;
  }

  /** As the constructor takes them, by ascending key. */
  public byte[] entries() {
    ByteBuffer out = ByteBuffer.allocate(table.size() * ENTRY_BYTES);
    Arrays.stream(table.keySet().toLongArray())
        .sorted()
        .forEach(key -> out.putLong(key).putInt(table.get(key)));
    return out.array();
  }

  /** The number of a row, whose factors have these slots. */
  public double of(double[] decoded, int[] slots) {
    long key = 0;
    for (int i = 0; i < slots.length; i++) {
      key = absorb(key, parts.get(i).of(decoded[slots[i]]));
    }
    return Float.intBitsToFloat(table.getOrDefault(key, Float.floatToIntBits(otherwise)));
  }

  boolean fits(List<FeatureType> factors) {
    return factors.equals(
        parts.stream()
            .map(own -> own.test.readsHash() ? FeatureType.TEXT : FeatureType.NUMBER)
            .toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Lookup own
        && parts.equals(own.parts)
        && Float.compare(otherwise, own.otherwise) == 0
        && table.equals(own.table);
  }

  @Override
  public int hashCode() {
    return Objects.hash(parts, table.size());
  }
}
