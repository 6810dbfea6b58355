package coppice.serve.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coppice.Coppice;
import coppice.Synthetic;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.Model;
import coppice.read.value.Numbers;
import coppice.score.Scorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model of another library with that library's scores, as import_cases.py writes them. */
public record PeerCase(Path file) {
  /** Those in a folder and below it. */
  public static List<PeerCase> in(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(path -> path.toString().endsWith(".model"))
          .sorted()
          .map(PeerCase::new)
          .toList();
    }
  }

  public Model model() {
    return Coppice.load(file);
  }

  private List<String[]> lines() throws IOException {
    return Files.readAllLines(Path.of(file.toString().replaceFirst("model$", "tsv"))).stream()
        .map(line -> line.split("\t", -1))
        .toList();
  }

  /** The inputs, as raw values by the model's names. */
  public List<Map<String, Object>> rows(Model model) throws IOException {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (String[] line : lines().stream().skip(1).toList()) {
      Map<String, Object> row = new LinkedHashMap<>();
      for (Feature feature : model.schema().features()) {
        String cell = line[row.size()];
        row.put(
            feature.name(),
            cell.isEmpty()
                ? null
                : feature.type() == FeatureType.TEXT ? cell : (Object) Numbers.parse(cell));
      }
      rows.add(row);
    }
    return rows;
  }

  /** Holds the model, and its copy through Coppice's own format, to every score of the library. */
  public void check() throws IOException {
    Model model = model();
    assertThat(
            Coppice.load(
                new ByteArrayInputStream(Synthetic.file(model).getBytes(StandardCharsets.UTF_8))))
        .isEqualTo(model);
    Scorer scorer = Coppice.scorer(model);
    List<String[]> lines = lines();
    List<Map<String, Object>> rows = rows(model);
    assertThat(rows).hasSizeGreaterThan(10);
    for (int r = 0; r < rows.size(); r++) {
      Map<String, Object> row = rows.get(r);
      Map<String, Supplier<double[]>> ours =
          Map.of(
              "prediction",
              () -> scorer.predict(row),
              "margin",
              () -> scorer.margins(row),
              "contribution",
              () -> scorer.contributions(row),
              "interaction",
              () -> scorer.interactions(row),
              "leaf",
              () -> Arrays.stream(scorer.leaves(row)).asDoubleStream().toArray());
      String[] header = lines.get(0);
      String[] line = lines.get(r + 1);
      for (String kind : Arrays.stream(header).filter(ours::containsKey).distinct().toList()) {
        double[] theirs =
            IntStream.range(0, header.length)
                .filter(c -> header[c].equals(kind))
                .mapToDouble(c -> Double.parseDouble(line[c]))
                .toArray();
        assertClose(ours.get(kind).get(), theirs, 1e-5, () -> this + ": " + kind + " of " + row);
      }
    }
  }

  /** The tolerance is relative for numbers over 1. */
  public static void assertClose(
      double[] actual, double[] expected, double tolerance, Supplier<String> what) {
    assertThat(actual).as(what).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i])
          .as(what)
          .isCloseTo(expected[i], within(tolerance * Math.max(1, Math.abs(expected[i]))));
    }
  }

  @Override
  public String toString() {
    return file.getParent().getFileName() + "/" + file.getFileName();
  }
}
