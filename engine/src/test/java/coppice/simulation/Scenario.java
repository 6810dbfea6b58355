package coppice.simulation;

import coppice.ModelKind;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.base.math.Hash;
import coppice.error.BadInputException;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.formula.Design;
import coppice.fit.linear.LogitLearner;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameters;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** A table and the settings of a fit, drawn from a seed. */
public record Scenario(Kind kind, List<Sample> rows, Writer writer, ModelKind model) {
  /** What is fitted. */
  public enum Kind {
    TREES,
    /** Trees with no sampling, groups or held-out rows, whose rows need no keys. */
    PLAIN_TREES,
    AUTOMATIC,
    LOGIT
  }

  /** Writes a sample; the heaviest are validation rows, if there are any. */
  public record Writer(boolean validates, int labels) implements Serializable {
    public void write(Sample sample, Row row) {
      ModelKind.write(sample, labels, row);
      row.validation(validates && sample.weight() > 2.4);
    }
  }

  public static Scenario of(long seed) {
    Random random = new Random(Hash.of(seed, 1));
    int draw = random.nextInt(40);
    Kind kind =
        draw == 0
            ? Kind.AUTOMATIC
            : draw < 6 ? Kind.LOGIT : draw < 14 ? Kind.PLAIN_TREES : Kind.TREES;
    String objective =
        List.of("binary:logistic", "multi:softprob", "reg:squarederror")
            .get(random.nextInt(kind == Kind.LOGIT ? 2 : 3));
    String settings =
        switch (kind) {
          case TREES -> Synthetic.randomParameters(seed) + " num_round=4";
          case PLAIN_TREES -> "num_round=4 max_depth=3 objective=" + objective;
          case AUTOMATIC ->
              "max_depth=1 seed="
                  + seed
                  + (seed % 2 == 0 ? " time_column=x" : "")
                  + (seed % 3 == 0 ? " trials=5" : "");
          case LOGIT -> "max_iter=5 reg_param=0.05 elastic_net_param=" + random.nextInt(3) / 2.0;
        };
    objective = Synthetic.parameters(settings).getOrDefault("objective", objective);
    List<Sample> rows = new ArrayList<>(Synthetic.rows(60 + random.nextInt(140), objective, seed));
    if (random.nextInt(4) == 0) { // A few rows make up much of the table.
      for (int copies = rows.size() / 2; copies > 0; copies--) {
        rows.add(rows.get(random.nextInt(3)));
      }
    }
    if (kind == Kind.AUTOMATIC) { // With nothing to learn, the search ends in a few hundred rounds.
      rows.replaceAll(row -> row.withLabel(random.nextInt(2)));
    } else if (kind == Kind.LOGIT) {
      rows.replaceAll(Scenario::withoutGaps);
    }
    boolean validates =
        kind == Kind.TREES && !settings.contains("train_test_ratio") && random.nextBoolean();
    return new Scenario(
        kind,
        List.copyOf(rows),
        new Writer(validates, 1),
        new ModelKind(settings, 1, ModelKind.Sequel.NONE));
  }

  static Scenario of(ModelKind model, int rows) {
    return new Scenario(Kind.TREES, model.rows(rows, 1), new Writer(false, model.labels()), model);
  }

  private static Sample withoutGaps(Sample sample) {
    double[] numbers = Arrays.stream(sample.numbers()).map(x -> Double.isNaN(x) ? 0 : x).toArray();
    numbers[5] %= 5;
    String colour = sample.colour() == null ? "none" : sample.colour();
    return new Sample(numbers, colour, sample.label(), sample.weight(), sample.group());
  }

  /**
   * The model's file, or the message of a refusal. {@code more} are further settings, which must
   * change neither.
   */
  public String fit(Input input, String more, RoundListener listener) {
    try {
      return file(input, more, listener);
    } catch (BadInputException refusal) {
      return refusal.getMessage();
    }
  }

  private String file(Input input, String more, RoundListener listener) {
    return Synthetic.file(
        kind == Kind.LOGIT
            ? new LogitLearner(
                    Synthetic.HEADER,
                    Design.PLAIN,
                    Parameters.of(Synthetic.parameters(model.settings()), LogitTable.all()),
                    listener)
                .fit(input)
                .model()
            : model.fit(input, more, listener));
  }

  /** What one thread makes of these rows, with nothing going wrong. */
  public String quietFit(List<Sample> version) {
    try (Input input = new LocalInput(List.of(RowSource.of(version, writer::write)), 1)) {
      return fit(input, "", new Synthetic.Notes());
    }
  }

  @Override
  public String toString() {
    return kind + " on " + rows.size() + " rows with " + model;
  }
}
