package coppice.base.math;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * The 64-bit CityHash of Pike and Alakuijala in its first version, by whose low half CatBoost knows
 * a category. Later versions give other values. Words are read with the lowest byte first.
 */
public final class CityHash {
  private static final long K0 = 0xc3a5c85c97cb3127L;
  private static final long K1 = 0xb492b66fbe98f273L;
  private static final long K2 = 0x9ae16a3b2f90404fL;
  private static final long K3 = 0xc949d7c7509e6557L;
  private static final long PAIRING = 0x9ddfea08eb382d69L;

  private final ByteBuffer bytes;
  private final int length;

  /** What 32 bytes and two seeds come to. */
  private record Halves(long low, long high) {}

  private CityHash(byte[] text) {
    bytes = ByteBuffer.wrap(text).order(ByteOrder.LITTLE_ENDIAN);
    length = text.length;
  }

  /** The low half of that of the text's UTF-8. */
  public static int of(String text) {
    CityHash own = new CityHash(text.getBytes(StandardCharsets.UTF_8));
    return (int)
        (own.length <= 16
            ? own.upTo16()
            : own.length <= 32 ? own.upTo32() : own.length <= 64 ? own.upTo64() : own.longer());
  }

  /** A negative place counts from the end. */
  private long word(int at) {
    return bytes.getLong(at < 0 ? length + at : at);
  }

  private static long fold(long x) {
    return x ^ x >>> 47;
  }

  private static long pair(long low, long high) {
    return fold((high ^ fold((low ^ high) * PAIRING)) * PAIRING) * PAIRING;
  }

  private long upTo16() {
    if (length > 8) {
      return pair(word(0), Long.rotateRight(word(-8) + length, length)) ^ word(-8);
    } else if (length >= 4) {
      return pair(
          length + 8 * Integer.toUnsignedLong(bytes.getInt(0)),
          Integer.toUnsignedLong(bytes.getInt(length - 4)));
    } else if (length == 0) {
      return K2;
    }
    long front =
        Byte.toUnsignedLong(bytes.get(0)) + 256 * Byte.toUnsignedLong(bytes.get(length / 2));
    long back = length + 4 * Byte.toUnsignedLong(bytes.get(length - 1));
    return fold(front * K2 ^ back * K3) * K2;
  }

  private long upTo32() {
    long first = word(0) * K1;
    long last = word(-8) * K2;
    return pair(
        Long.rotateRight(first - word(8), 43) + Long.rotateRight(last, 30) + word(-16) * K0,
        first + Long.rotateRight(word(8) ^ K3, 20) - last + length);
  }

  private long upTo64() {
    Halves front = ofEnd(0, word(0) + (length + word(-16)) * K0);
    Halves back = ofEnd(length - 32, word(16) + word(-32));
    return fold(fold((front.low + back.high) * K2 + (back.low + front.high) * K0) * K0 + front.high)
        * K2;
  }

  /** The 32 bytes at either end of up to 64, whose first word is in the seed. */
  private Halves ofEnd(int at, long seed) {
    long second = seed + word(at + 8);
    long third = second + word(at + 16);
    long last = word(at + 24);
    return new Halves(
        third + last,
        Long.rotateRight(seed + last, 52)
            + Long.rotateRight(seed, 37)
            + Long.rotateRight(second, 7)
            + Long.rotateRight(third, 31));
  }

  private Halves ofRun(int at, long seed, long other) {
    long first = seed + word(at);
    long third = first + word(at + 8) + word(at + 16);
    long last = word(at + 24);
    return new Halves(
        third + last,
        Long.rotateRight(other + first + last, 21) + Long.rotateRight(third, 44) + first);
  }

  /** The last 64 bytes start the state, and then each whole 64 before the last byte stir it. */
  private long longer() {
    Halves front = ofRun(length - 64, length, word(-16) ^ K1);
    Halves back = ofRun(length - 32, length * K1, K0);
    long z = (word(-56) ^ K0) + fold(front.high) * K1;
    long y = Long.rotateRight(word(-16) ^ K1, 33) * K1;
    long x = Long.rotateRight(z + word(0), 39) * K1;
    for (int at = 0; at + 64 < length; at += 64) {
      long stirred = Long.rotateRight(x + y + front.low + word(at + 16), 37) * K1 ^ back.high;
      y = Long.rotateRight(y + front.high + word(at + 48), 42) * K1 ^ front.low;
      x = Long.rotateRight(z ^ back.low, 33);
      z = stirred;
      front = ofRun(at, front.high * K1, z + back.low);
      back = ofRun(at + 32, x + back.high, y);
    }
    return pair(pair(front.low, back.low) + fold(y) * K1 + z, pair(front.high, back.high) + x);
  }
}
