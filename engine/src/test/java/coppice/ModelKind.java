package coppice;

import coppice.Synthetic.Sample;
import coppice.base.storage.Storage;
import coppice.fit.calibration.Calibrator;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.learner.Learner;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Link;
import coppice.model.Model;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every kind of model, for the tests that each must pass: EveryKindTest for files, scorers and
 * explanations, SimulationTest for faults, and ExportOracleTest for other runtimes.
 *
 * @param settings as {@link Synthetic#parameters} reads them
 * @param labels how many a row has
 */
public record ModelKind(String settings, int labels, Sequel sequel) {
  /** What becomes of the fitted model. */
  public enum Sequel {
    NONE,
    CALIBRATED,
    REFITTED
  }

  private static final String VECTOR = " multi_strategy=multi_output_tree";

  public static List<ModelKind> all() {
    List<ModelKind> all = new ArrayList<>();
    ParameterTable.OBJECTIVE
        .domain()
        .choices()
        .forEach(objective -> all.add(of(objective, 1, Sequel.NONE)));
    Stream.of(
            "multi:softprob" + VECTOR,
            "multi:softprob cat_penalty=1e9 subsample=0.7" + VECTOR,
            "multi:softprob booster=dart rate_drop=0.5 sample_rows=2000" + VECTOR,
            "reg:quantileerror quantile_alpha=0.1,0.3,0.5,0.7,0.9" + VECTOR,
            "reg:normal coverage=0.9",
            "multi:softprob sample_rows=1500 trees_per_pass=3",
            "count:poisson subsample=0.5 trees_per_pass=2",
            "count:poisson coverage=0.8 time_column=x",
            "binary:logistic coverage=0.9")
        .forEach(settings -> all.add(of(settings, 1, Sequel.NONE)));
    all.add(of("reg:squarederror coverage=0.9", 2, Sequel.NONE));
    all.add(of("reg:absoluteerror cat_penalty=1e9" + VECTOR, 5, Sequel.NONE));
    all.add(of("binary:logistic", 2, Sequel.NONE));
    all.add(of("binary:logistic" + VECTOR, 4, Sequel.CALIBRATED));
    all.add(of("binary:logistic scale_pos_weight=5", 1, Sequel.CALIBRATED));
    all.add(of("multi:softprob coverage=0.9", 1, Sequel.CALIBRATED));
    all.add(of("multi:softprob" + VECTOR, 1, Sequel.REFITTED));
    all.add(of("reg:absoluteerror coverage=0.9", 1, Sequel.REFITTED));
    all.add(of("reg:normal", 1, Sequel.REFITTED));
    return all;
  }

  private static ModelKind of(String settings, int labels, Sequel sequel) {
    return new ModelKind(
        "num_round=4 max_depth=4 cat_penalty=0.1 objective=" + settings, labels, sequel);
  }

  public List<Sample> rows(int count, long seed) {
    return Synthetic.rows(count, Synthetic.parameters(settings).get("objective"), seed);
  }

  public Header header() {
    return labels == 1
        ? Synthetic.HEADER
        : Synthetic.HEADER.withLabels(IntStream.range(0, labels).mapToObj(k -> "y" + k).toList());
  }

  /** Further labels follow the first in some rows, and some rows lack them. */
  public static void write(Sample sample, int labels, Row row) {
    sample.write(row);
    if (labels > 1) {
      row.labels(
          IntStream.range(0, labels)
              .mapToDouble(
                  k ->
                      k > 0 && (sample.numbers()[5] + k) % 7 == 0
                          ? Double.NaN
                          : sample.numbers()[2] >= k ? sample.label() : k % 2)
              .toArray());
    }
  }

  public Model fit(List<Sample> rows) {
    try (Input input =
        new LocalInput(
            List.of(RowSource.of(rows, (sample, row) -> write(sample, labels, row))), 2)) {
      return fit(input, "", new Synthetic.Notes());
    }
  }

  /** {@code more} are further settings of the first fit. */
  public Model fit(Input input, String more, RoundListener listener) {
    Model model = fit(input, Synthetic.options(settings + " " + more).withListener(listener));
    return switch (sequel) {
      case NONE -> model;
      case CALIBRATED -> {
        Model calibrated =
            new Calibrator(model, Map.of())
                .calibrate(input, header(), listener::note, listener::note);
        yield model.link() == Link.LOGISTIC ? calibrated.withCosts(3, 1) : calibrated;
      }
      case REFITTED ->
          fit(
              input,
              Synthetic.options("refit_decay=0.5 lambda=50")
                  .withInitialModel(model)
                  .withListener(listener));
    };
  }

  private Model fit(Input input, TrainingOptions options) {
    return new Learner(header(), options).fit(input, Storage.LOCAL).model();
  }
}
