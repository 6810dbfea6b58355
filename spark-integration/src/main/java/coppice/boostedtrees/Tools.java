package coppice.boostedtrees;

import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.parameter.Domain;
import coppice.fit.parameter.Parameters;
import coppice.local.edit.Dictionaries;
import coppice.local.edit.RowEdit;
import coppice.local.file.TableScan;
import coppice.read.value.Numbers;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The programs that write a table again with changes. */
final class Tools {
  static final String SCORER_FLAGS =
      "header-file=/header.txt data-file=/split/test_data.txt output-file=/test_data_with_scores.txt binary-mode=0 threshold=0.5 num-reducers";

  private Tools() {}

  static void sample(Run run) {
    RowEdit edit =
        RowEdit.sample(
            run.flags().get("sample-fraction", Domain.probability()),
            run.flags().get("rng-seed", Domain.anyLong()),
            true);
    run.write(run.output("sample-data-file"), run.tableScan("data-file", List.of()), edit);
  }

  static void split(Run run) {
    double share = run.flags().get("train-fraction", Domain.probability());
    long seed = run.flags().get("rng-seed", Domain.anyLong());
    String train = run.output("train-data-file");
    String test = run.output("test-data-file");
    if (train.equals(test)) {
      throw new BadInputException("--train-data-file and --test-data-file name the same folder");
    }
    TableScan tableScan = run.tableScan("data-file", List.of());
    run.write(train, tableScan, RowEdit.sample(share, seed, true));
    run.write(test, tableScan, RowEdit.sample(share, seed, false));
  }

  static void binarize(Run run) {
    RowEdit edit = RowEdit.binarize(0, HeaderFile::label, run.flags().number("threshold"));
    run.write(run.output("binary-data-file"), run.tableScan("data-file", List.of()), edit);
  }

  static void weigh(Run run) {
    HeaderFile header = run.header();
    RowEdit edit =
        RowEdit.weigh(
            HeaderFile::label,
            run.lines("weight-steps-file"),
            run.flags().text("weight-steps-file"));
    String headerFile = run.output("weighted-data-header-file");
    run.write(run.output("weighted-data-file"), run.tableScan("data-file", header.names()), edit);
    run.write(
        headerFile, Stream.concat(header.names().stream(), Stream.of("sample_weight")).toList());
  }

  static void score(Run run, String kind) {
    HeaderFile header = run.header();
    StoredForest forest = new StoredForest(run, kind, header);
    boolean binary = run.flags().isOn("binary-mode");
    double threshold = run.flags().number("threshold");
    run.write(
        run.output("output-file"),
        run.tableScan("data-file", header.names()),
        (record, row) -> {
          double score = forest.score(record);
          return Stream.concat(
                  record.texts().stream(),
                  Stream.of(!binary ? Analyzer.fixed(score) : score >= threshold ? "1" : "0"))
              .toList();
        });
  }

  static void encode(Run run) {
    HeaderFile header = run.header();
    encode(
        run,
        header,
        run.tableScan("data-file", header.names()),
        run.flags().isOn("generate-dicts"),
        run.flags().isOn("encode-data"));
  }

  static void encode(
      Run run, HeaderFile header, TableScan tableScan, boolean generates, boolean encodes) {
    String output = encodes ? run.output("encoded-data-file") : "";
    Dictionaries dictionaries =
        generates ? generate(run, header, tableScan) : dictionaries(run, header);
    if (encodes) {
      run.write(
          output,
          tableScan,
          (record, row) ->
              IntStream.range(0, record.size())
                  .mapToObj(
                      column ->
                          header.isIgnored(column)
                              ? "-1"
                              : header.isCategorical(column)
                                  ? Integer.toString(
                                      Math.max(
                                          0,
                                          dictionaries.id(
                                              header.names().get(column), record.text(column))))
                                  : Numbers.javaText(
                                      column == 0
                                          ? HeaderFile.label(record)
                                          : header.continuous(record, column)))
                  .toList());
    }
  }

  static Dictionaries dictionaries(Run run, HeaderFile header) {
    return Dictionaries.read(
        run.backend()::lines,
        run.flags().text("dicts-dir"),
        IntStream.range(0, header.names().size())
            .filter(header::isCategorical)
            .mapToObj(header.names()::get)
            .toList());
  }

  private static Dictionaries generate(Run run, HeaderFile header, TableScan tableScan) {
    String folder = run.folder("dicts-dir");
    int[] columns = header.features(false);
    try (Input input =
        run.input(
            tableScan,
            (record, number, row) -> {
              header.fill(record, columns, null, row).label(0);
              return true;
            },
            Parameters.of(Map.of()))) {
      Dictionaries found =
          Dictionaries.of(
              input,
              header.header(columns),
              run.flags().get("max-num-quantiles", Domain.atLeast(1)),
              run.console()::note);
      found.write(folder, run::write);
      return found;
    }
  }
}
