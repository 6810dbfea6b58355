package coppice.base.math;

/**
 * The 64-bit hashes behind row keys and random draws. Changing them changes every sampled model.
 */
public final class Hash {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Hash() {}

  /** A bijection that spreads every input bit over the result (the SplitMix64 finaliser). */
  public static long mix(long x) {
    x = (x ^ (x >>> 30)) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 31);
  }

  public static long of(long a, long b) {
    return mix(mix(a + GOLDEN) ^ b);
  }

  public static long of(long a, long b, long c) {
    return of(of(a, b), c);
  }

  public static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = absorb(hash, text.charAt(i));
    }
    return mix(hash);
  }

  /** One cheap step of a running hash, which {@link #mix} must finish. */
  public static long absorb(long hash, long value) {
    long x = (hash ^ value) * GOLDEN;
    return (x ^ (x >>> 32)) + GOLDEN;
  }

  /** The hash as a number in [0, 1). */
  public static double uniform(long hash) {
    return (hash >>> 11) * 0x1p-53;
  }

  /** The hash as a number in [0, bound). */
  public static int below(long hash, int bound) {
    return (int) (((hash >>> 32) * bound) >>> 32);
  }
}
