package coppice.base;

import java.util.Arrays;

/** A growing list of ints. */
public final class IntList {
  private int[] values;
  private int size;

  public IntList() {
    this(16);
  }

  public IntList(int capacity) {
    values = new int[capacity];
  }

  public void add(int value) {
    makeRoom(1);
    values[size++] = value;
  }

  public void add(int[] source, int from, int count) {
    makeRoom(count);
    System.arraycopy(source, from, values, size, count);
    size += count;
  }

  private void makeRoom(int count) {
    if (count > values.length - size) {
      values =
          Arrays.copyOf(
              values,
              (int) Math.min(Integer.MAX_VALUE - 8, Math.max(2L * size, (long) size + count)));
    }
  }

  public int get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** The list's own array, whose first {@link #size} elements count. */
  public int[] elements() {
    return values;
  }

  public int[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
