package coppice;

import coppice.base.math.Hash;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Model;
import coppice.model.RoundMetrics;
import coppice.score.Scorer;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded tables with skew, gaps, categories, sparse columns, weights and groups. */
public final class Synthetic {
  private static final int RARE = 18;

  /**
   * x, gappy, count, price, colour, shop, and then rare amounts, which blocks hold as sparse
   * entries.
   */
  public static final Header HEADER =
      new Header(
          Stream.concat(
                  Stream.of(
                      Column.number("x"),
                      Column.number("gappy"),
                      Column.number("count"),
                      Column.number("price"),
                      Column.text("colour"),
                      Column.code("shop")),
                  IntStream.range(0, RARE).mapToObj(i -> Column.number("rare" + i)))
              .toList(),
          "y");

  private static final List<String> COLOURS =
      List.of("red", "green", "blue", "cyan", "grey", "pink");

  /** {@code numbers} has every feature, with NaN in the place of the colour. */
  public record Sample(double[] numbers, String colour, double label, double weight, long group)
      implements Serializable {
    public Sample withLabel(double newLabel) {
      return new Sample(numbers, colour, newLabel, weight, group);
    }

    public void write(Row row) {
      for (int f = 0; f < numbers.length; f++) {
        if (f == 4) {
          row.add(f, colour);
        } else if (numbers[f] != 0) {
          row.add(f, numbers[f]);
        }
      }
      row.label(label).weight(weight);
      if (group >= 0) {
        row.group(group);
      }
    }
  }

  private Synthetic() {}

  /** Rows whose labels suit the objective; one in twenty repeats the row before it. */
  public static List<Sample> rows(int count, String objective, long seed) {
    Random random = new Random(seed);
    List<Sample> rows = new ArrayList<>();
    while (rows.size() < count) {
      rows.add(rows.size() % 20 == 19 ? rows.get(rows.size() - 1) : row(random, objective, count));
    }
    return rows;
  }

  private static Sample row(Random random, String objective, int count) {
    double[] x = new double[6 + RARE];
    x[0] = random.nextGaussian();
    x[1] = random.nextInt(4) == 0 ? Double.NaN : random.nextDouble();
    x[2] = Math.floor(-3 * Math.log(1 - random.nextDouble()));
    x[3] = random.nextBoolean() ? 0 : Math.exp(2 * random.nextGaussian());
    x[4] = Double.NaN;
    x[5] = Math.floor(400 * Math.pow(random.nextDouble(), 2));
    x[6 + random.nextInt(RARE)] = 1 + x[5] % 64 / 256;
    int colour = random.nextInt(COLOURS.size() + 1);
    double signal =
        x[0]
            + (Double.isNaN(x[1]) ? 1 : -x[1])
            + (x[2] > 3 ? 0.7 * x[0] : 0)
            + colour % 3 * 0.6
            + x[5] % 2 * 0.5
            + x[6]
            - 0.8;
    double noisy = signal + 0.6 * random.nextGaussian();
    double label;
    if (objective.startsWith("binary")
        || objective.equals("reg:logistic")
        || objective.equals("rank:map")) {
      label = noisy > 0 ? 1 : 0;
    } else if (objective.startsWith("multi") || objective.startsWith("rank")) {
      label = Math.max(0, Math.min(2, Math.floor(noisy + 1)));
    } else if (objective.matches(".*(poisson|tweedie)")) {
      label = Math.floor(Math.exp(noisy / 2));
    } else {
      label = objective.matches(".*(gamma|logerror)") ? Math.exp(noisy / 2) : noisy;
    }
    long group = objective.startsWith("rank") ? random.nextInt(count / 15 + 1) : -1;
    return new Sample(
        x,
        colour == COLOURS.size() ? null : COLOURS.get(colour),
        label,
        0.5 + random.nextInt(8) / 3.0,
        group);
  }

  public static Table table(List<Sample> rows) {
    return table(rows, 1);
  }

  public static Table table(List<Sample> rows, int parts) {
    return Table.of(
        HEADER,
        IntStream.range(0, parts)
            .mapToObj(
                p ->
                    RowSource.of(
                        rows.subList(rows.size() * p / parts, rows.size() * (p + 1) / parts),
                        Sample::write))
            .toList());
  }

  public static <T> List<T> shuffled(List<T> rows, long seed) {
    List<T> copy = new ArrayList<>(rows);
    Collections.shuffle(copy, new Random(seed));
    return copy;
  }

  public static double[] predict(Scorer scorer, Sample sample) {
    Row row = new Row(HEADER.features().size());
    sample.write(row);
    return scorer.predict(row, new double[scorer.model().outputs()]);
  }

  /** Parameters from text such as "eta=0.1 max_depth=3"; a later value replaces an earlier one. */
  public static Map<String, String> parameters(String text) {
    Map<String, String> parameters = new HashMap<>();
    Pattern.compile(" +")
        .splitAsStream(text.strip())
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> parameters.put(pair[0], pair[1]));
    return parameters;
  }

  public static TrainingOptions options(String text) {
    return TrainingOptions.of(parameters(text));
  }

  /** The model's file. */
  public static String file(Model model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      Coppice.save(model, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  /** A random mix of the learner's features, with its objective first. */
  public static String randomParameters(long seed) {
    Random random = new Random(Hash.mix(seed));
    List<String> objectives = ParameterTable.OBJECTIVE.domain().choices();
    String objective = objectives.get(random.nextInt(objectives.size()));
    StringBuilder text =
        new StringBuilder(
            "objective=" + objective + " num_round=6 eta=0.4 max_depth=4 seed=" + seed);
    for (String option :
        List.of(
            "booster=dart rate_drop=0.4 one_drop=true",
            "sample_type=weighted normalize_type=forest skip_drop=0.2",
            "subsample=0.6",
            "sampling_method=gradient_based",
            "colsample_bytree=0.8 colsample_bylevel=0.8 colsample_bynode=0.8",
            "grow_policy=lossguide max_leaves=11 max_depth=0",
            "num_parallel_tree=2",
            "train_test_ratio=0.7 early_stopping_rounds=2",
            "max_bin=600",
            "tree_method=exact",
            "alpha=1 gamma=0.1 max_delta_step=0.9",
            "monotone_constraints=x:1,price:-1",
            "interaction_constraints=[[x,count,colour],[gappy,shop,x]]",
            "lambdarank_pair_method=mean",
            "quantile_alpha=0.2,0.9",
            "missing=0",
            "extra_trees=true",
            "derive=pairs,arithmetic,linear",
            "sample_rows=50",
            "trees_per_pass=3",
            "multi_strategy=multi_output_tree")) {
      text.append(random.nextInt(5) < 2 ? " " + option : "");
    }
    boolean averages = random.nextInt(5) == 0 && text.indexOf("dart") < 0;
    return text + (averages ? " average_with=[[max_depth:2,extra_trees:true,subsample:0.7]]" : "");
  }

  /** Collects a fit's notes. */
  public static final class Notes implements RoundListener {
    public final List<String> lines = new CopyOnWriteArrayList<>();

    @Override
    public boolean afterRound(RoundMetrics metrics, int lastRound) {
      return true;
    }

    @Override
    public void note(String line) {
      lines.add(line);
    }
  }
}
