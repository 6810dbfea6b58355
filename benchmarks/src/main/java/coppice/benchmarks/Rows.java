package coppice.benchmarks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A workload's rows in memory, as Coppice and the peers both get them.
 *
 * @param indices by row, the features of its values; empty if the rows are dense
 * @param groups by row, ascending; empty unless the task is ranking
 * @param weights empty if all are 1
 * @param categorical the features whose values are codes
 */
record Rows(
    int width,
    float[][] values,
    int[][] indices,
    double[] labels,
    long[] groups,
    double[] weights,
    Set<Integer> categorical) {
  static Rows dense(float[][] values, double[] labels) {
    return new Rows(
        values[0].length, values, new int[0][], labels, new long[0], new double[0], Set.of());
  }

  Rows withWeights(double[] newWeights) {
    return new Rows(width, values, indices, labels, groups, newWeights, categorical);
  }

  int size() {
    return labels.length;
  }

  double entriesPerRow() {
    return Arrays.stream(values).mapToInt(row -> row.length).average().orElse(0);
  }

  Row write(int index, Row row) {
    if (indices.length == 0) {
      row.addAll(values[index]);
    }
    for (int entry = 0; indices.length > 0 && entry < indices[index].length; entry++) {
      row.add(indices[index][entry], values[index][entry]);
    }
    row.weight(weights.length == 0 ? 1 : weights[index]);
    return (groups.length == 0 ? row : row.group(groups[index])).label(labels[index]);
  }

  Table table() {
    List<Column> columns =
        IntStream.range(0, width)
            .mapToObj(f -> categorical.contains(f) ? Column.code("f" + f) : Column.number("f" + f))
            .toList();
    return inParts(new Header(columns, "label"), size(), this::write);
  }

  Table tableWith(Rows validation) {
    return Table.of(
        table().header(),
        Stream.concat(
                table().parts().stream(),
                validation.table().parts().stream().map(RowSource::asValidation))
            .toList());
  }

  /** A table with a part for each core, whose rows are written when they are read. */
  static Table inParts(Header header, int rows, BiConsumer<Integer, Row> writer) {
    long parts = Runtime.getRuntime().availableProcessors();
    return Table.of(
        header,
        LongStream.range(0, parts)
            .mapToObj(
                p ->
                    RowSource.<Integer>of(
                        () ->
                            IntStream.range(
                                    (int) (rows * p / parts), (int) (rows * (p + 1) / parts))
                                .iterator(),
                        writer))
            .toList());
  }

  /**
   * Writes files of little-endian ints and floats for training.py. An array that is not needed is
   * empty.
   */
  void save(Path folder, String name) throws IOException {
    save(
        folder.resolve(name + ".values"),
        Arrays.stream(values)
            .flatMapToInt(
                row -> IntStream.range(0, row.length).map(f -> Float.floatToRawIntBits(row[f]))));
    save(
        folder.resolve(name + ".labels"),
        Arrays.stream(labels).mapToInt(label -> Float.floatToRawIntBits((float) label)));
    save(
        folder.resolve(name + ".weights"),
        Arrays.stream(weights).mapToInt(weight -> Float.floatToRawIntBits((float) weight)));
    save(folder.resolve(name + ".indices"), Arrays.stream(indices).flatMapToInt(Arrays::stream));
    save(folder.resolve(name + ".lengths"), Arrays.stream(indices).mapToInt(row -> row.length));
    save(folder.resolve(name + ".groups"), Arrays.stream(groups).mapToInt(Math::toIntExact));
    save(
        folder.resolve(name + ".kinds"),
        IntStream.range(0, width).map(f -> categorical.contains(f) ? 1 : 0));
  }

  private static void save(Path file, IntStream words) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
      ByteBuffer bytes = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
      for (PrimitiveIterator.OfInt all = words.iterator(); all.hasNext(); ) {
        bytes.putInt(all.nextInt());
        if (!bytes.hasRemaining() || !all.hasNext()) {
          bytes.flip();
          while (bytes.hasRemaining()) {
            channel.write(bytes);
          }
          bytes.clear();
        }
      }
    }
  }
}
