package coppice.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The workloads that come from public data sets. */
final class PublicRows {
  /** The folder with the data sets; docs/benchmarks.md names them. */
  static final Path FOLDER = Path.of(System.getProperty("coppice.data", "data"));

  private PublicRows() {}

  private static List<String> lines(String name) {
    try (InputStream file = Files.newInputStream(FOLDER.resolve(name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The training rows or the test rows of the airline delays. */
  static Rows airline(boolean test) {
    List<String[]> training = cells(lines("airline_delay_100k/flight_delays_train.csv"));
    return coded(
        training,
        test ? cells(lines("airline_delay_100k/flight_delays_valid.csv")) : training,
        IntStream.range(0, training.get(0).length - 1)
            .filter(f -> !training.get(0)[f].matches("\\d+"))
            .boxed()
            .collect(Collectors.toSet()));
  }

  /**
   * Whether a flight from Houston arrived over 15 minutes late, by its date, times and distance and
   * by its carrier, number, aircraft, origin and destination. Every fifth is a test row.
   */
  static Rows houston(boolean test) {
    int[] columns = {1, 2, 3, 4, 15, 6, 7, 8, 13, 14};
    List<String[]> all =
        cells(lines("hflights/hflights.csv.gz")).stream()
            .filter(row -> !row[11].equals("NA"))
            .map(
                row ->
                    Stream.concat(
                            Arrays.stream(columns).mapToObj(c -> row[c]),
                            Stream.of(Double.parseDouble(row[11]) > 15 ? "1" : "0"))
                        .toArray(String[]::new))
            .toList();
    Map<Boolean, List<String[]>> byIsTest =
        IntStream.range(0, all.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> i % 5 == 4, Collectors.mapping(all::get, Collectors.toList())));
    return coded(
        requireNonNull(byIsTest.get(false)),
        requireNonNull(byIsTest.get(test)),
        Set.of(5, 6, 7, 8, 9));
  }

  private static List<String[]> cells(List<String> lines) {
    return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  /**
   * The label is the last cell. Text becomes codes, and a category that training lacks is missing.
   */
  private static Rows coded(
      List<String[]> training, List<String[]> rows, Set<Integer> categorical) {
    int width = training.get(0).length - 1;
    float[][] values = new float[rows.size()][width];
    for (int f = 0; f < width; f++) {
      Map<String, Float> codes = new HashMap<>();
      for (String[] row : training) {
        codes.putIfAbsent(row[f], (float) codes.size());
      }
      for (int i = 0; i < values.length; i++) {
        values[i][f] =
            categorical.contains(f)
                ? codes.getOrDefault(rows.get(i)[f], Float.NaN)
                : Float.parseFloat(rows.get(i)[f]);
      }
    }
    return new Rows(
        width,
        values,
        new int[0][],
        rows.stream().mapToDouble(row -> Double.parseDouble(row[width])).toArray(),
        new long[0],
        new double[0],
        categorical);
  }

  /** The queries of "train" or "test", repeated until there are at least this many rows. */
  static Rows ranking(String part, int least) {
    List<String[]> lines =
        lines("lambdarank/rank." + part).stream()
            .map(line -> line.strip().split("[ :]", -1))
            .toList();
    int[] sizes =
        lines("lambdarank/rank." + part + ".query").stream().mapToInt(Integer::parseInt).toArray();
    int copies = (least - 1) / lines.size() + 1;
    List<String[]> all = Collections.nCopies(copies, lines).stream().flatMap(List::stream).toList();
    int[][] indices =
        all.stream()
            .map(
                words ->
                    IntStream.range(0, words.length / 2)
                        .map(e -> Integer.parseInt(words[2 * e + 1]))
                        .toArray())
            .toArray(int[][]::new);
    float[][] values = new float[all.size()][];
    for (int i = 0; i < values.length; i++) {
      values[i] = new float[indices[i].length];
      for (int e = 0; e < values[i].length; e++) {
        values[i][e] = Float.parseFloat(all.get(i)[2 * e + 2]);
      }
    }
    long[] groups =
        IntStream.range(0, copies * sizes.length)
            .boxed()
            .flatMapToLong(q -> LongStream.generate(() -> q).limit(sizes[q % sizes.length]))
            .toArray();
    return new Rows(
        301,
        values,
        indices,
        all.stream().mapToDouble(words -> Double.parseDouble(words[0])).toArray(),
        groups,
        new double[0],
        Set.of());
  }
}
