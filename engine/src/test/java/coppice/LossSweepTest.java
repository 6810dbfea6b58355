package coppice;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.objective.Loss;
import coppice.fit.objective.Losses;
import coppice.model.Link;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every loss, on every kind of table that has made one fail, with default settings. On new rows a
 * fit must beat the best constant and be near the truth. -Dcoppice.sweepSeed draws other rows.
 */
@Tag("slow")
class LossSweepTest {
  private static final long SEED = Long.getLong("coppice.sweepSeed", 0);
  private static final int ROWS = 1000;
  private static final int QUERY = 10;

  /** How labels scatter around a signal, which is the true margin but for the labels' unit. */
  private enum Family {
    /** The label is the unit times the signal plus noise. */
    ADDED,
    /** Its mean is the unit times e^signal. */
    AMOUNTS,
    COUNTS,
    CLAIMS,
    TIMES,
    HAZARDS,
    SHARES,
    TWO_CLASSES,
    THREE_CLASSES,
    GRADES,
    RELEVANCE;

    boolean hasUnit() {
      return List.of(ADDED, AMOUNTS, COUNTS, CLAIMS, TIMES, HAZARDS).contains(this);
    }
  }

  private record Subject(String objective, Family family) {
    Loss loss() {
      return Losses.named(objective.split(" ", -1)[0]);
    }
  }

  private static final List<Subject> SUBJECTS =
      List.of(
          new Subject("reg:squarederror", Family.ADDED),
          new Subject("reg:absoluteerror", Family.ADDED),
          new Subject("reg:pseudohubererror", Family.ADDED),
          new Subject("reg:quantileerror quantile_alpha=0.8", Family.ADDED),
          new Subject("reg:squaredlogerror", Family.AMOUNTS),
          new Subject("reg:gamma", Family.AMOUNTS),
          new Subject("reg:tweedie", Family.CLAIMS),
          new Subject("count:poisson", Family.COUNTS),
          new Subject("survival:aft", Family.TIMES),
          new Subject("survival:aft aft_loss_distribution=logistic", Family.TIMES),
          new Subject("survival:aft aft_loss_distribution=extreme", Family.TIMES),
          new Subject("survival:cox", Family.HAZARDS),
          new Subject("reg:logistic", Family.SHARES),
          new Subject("binary:logistic", Family.TWO_CLASSES),
          new Subject("binary:logitraw", Family.TWO_CLASSES),
          new Subject("binary:hinge", Family.TWO_CLASSES),
          new Subject("multi:softmax", Family.THREE_CLASSES),
          new Subject("multi:softprob", Family.THREE_CLASSES),
          new Subject("rank:pairwise", Family.GRADES),
          new Subject("rank:ndcg", Family.GRADES),
          new Subject("rank:map", Family.RELEVANCE));

  private enum Twist {
    NONE,
    TINY_LABELS,
    HUGE_LABELS,
    /** The signal is three times as wide. */
    WIDE,
    /** Three groups, whose signals are 7 apart. */
    GROUPS,
    /** Two training labels are a hundred thousand times too large. */
    OUTLIERS,
    /** A part of the signal is each row's offset, which is also 6 too high. */
    OFFSETS,
    TINY_WEIGHTS,
    HUGE_WEIGHTS,
    /** Weights that span two powers of ten, and rows of weight 0 with wrong labels. */
    UNEVEN_WEIGHTS,
    SMALL_SAMPLE,
    /** The labels are in the millions, and base_score is XGBoost's old default. */
    FAR_START;

    double unit() {
      return this == TINY_LABELS ? 1e-6 : this == HUGE_LABELS ? 1e9 : this == FAR_START ? 1e6 : 1;
    }

    boolean suits(Family family) {
      return family.hasUnit() || (unit() == 1 && this != OUTLIERS);
    }

    String settings() {
      return this == SMALL_SAMPLE ? " sample_rows=150" : this == FAR_START ? " base_score=0.5" : "";
    }
  }

  private record Case(Subject subject, Twist twist, String mode) {
    @Override
    public String toString() {
      return subject.objective + " " + twist + " " + mode;
    }
  }

  /** {@code signal} includes the true part of the offset. */
  private record Drawn(
      double[] x, double signal, double label, double weight, double[] offset, long query) {
    void write(Row row) {
      row.addAll(x).label(label).weight(weight).baseMargin(offset);
      if (query >= 0) {
        row.group(query);
      }
    }
  }

  @Test
  void everyLossIsSwept() {
    assertThat(SUBJECTS.stream().map(Subject::loss).distinct())
        .containsExactlyInAnyOrderElementsOf(
            // The mean of reg:normal is boosted as the squared error.
            Losses.names().stream()
                .filter(name -> !name.equals("reg:normal"))
                .map(Losses::named)
                .distinct()
                .toList());
  }

  static Stream<Subject> subjects() {
    return SUBJECTS.stream();
  }

  @ParameterizedTest
  @MethodSource("subjects")
  void aFitBeatsTheConstantAndIsNearTheTruth(Subject subject) {
    List<Case> cases = new ArrayList<>();
    for (Twist twist : Twist.values()) {
      if (twist.suits(subject.family)) {
        cases.add(new Case(subject, twist, "num_round=100"));
        cases.add(new Case(subject, twist, "effort=quick"));
      }
    }
    assertThat(cases.parallelStream().flatMap(LossSweepTest::faults).toList()).isEmpty();
  }

  private static Stream<String> faults(Case own) {
    Random random = new Random(SEED * 1_000_003 + own.toString().hashCode());
    Table training = table(draw(own, true, random));
    List<Drawn> fresh = draw(own, false, random);
    String objective = "threads=1 objective=" + own.subject.objective + " ";
    Model model =
        Coppice.train(training, Synthetic.options(objective + own.mode + own.twist.settings()));
    Model constant = Coppice.train(training, Synthetic.options(objective + "num_round=0"));
    double loss = loss(own, model, fresh);
    double constantLoss = loss(own, constant, fresh);
    double error = error(own, model, fresh);
    // An explicit fit of a mean is asked to fit its outliers, and spoils the rows next to them.
    boolean fitsOutliers =
        own.twist == Twist.OUTLIERS
            && own.subject.loss().followsOutliers()
            && own.mode.startsWith("num");

    return Stream.of(
            loss < constantLoss || fitsOutliers
                ? ""
                : "has the loss " + loss + ", and a constant " + constantLoss,
            error < 0.5 ? "" : "has " + error + " of a constant's error")
        .filter(fault -> !fault.isEmpty())
        .map(fault -> own + " " + fault);
  }

  private static Table table(List<Drawn> rows) {
    return Table.of(Header.ofNumbers(3), List.of(RowSource.of(rows, Drawn::write)));
  }

  private static List<Drawn> draw(Case own, boolean training, Random random) {
    Family family = own.subject.family;
    Twist twist = own.twist;
    List<Drawn> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double[] x = {random.nextInt(3), random.nextInt(9) / 2.0 - 2, random.nextInt(2)};
      double signal =
          twist == Twist.GROUPS
              ? 7 * (x[0] - 1) + x[1]
              : (twist == Twist.WIDE ? 3 : 1) * (1.5 * x[1] + (x[0] == 1 ? 1 : -0.5));
      signal *= family == Family.THREE_CLASSES ? 2 : 1;
      double[] offset = twist == Twist.OFFSETS ? offset(family, random) : new double[0];
      signal += offset.length == 0 ? 0 : offset[offset.length - 1] - 6;
      double label = label(own, signal, random);
      double weight = training ? weight(twist, random) : 1;
      if (weight == 0) {
        label = label(own, -signal, random);
      } else if (twist == Twist.OUTLIERS && training && i < 2) {
        label = 1e5 * (1 + Math.abs(label));
      }
      boolean ranks = own.subject.loss().kind() == Loss.Kind.RANKING;
      rows.add(new Drawn(x, signal, label, weight, offset, ranks ? i / QUERY : -1));
    }
    return rows;
  }

  /** Three classes have the margins 0, half the signal and the signal. */
  private static double[] offset(Family family, Random random) {
    double offset = 6 + random.nextDouble() - 0.5;
    return family == Family.THREE_CLASSES
        ? new double[] {0, offset / 2, offset}
        : new double[] {offset};
  }

  private static double weight(Twist twist, Random random) {
    return switch (twist) {
      case TINY_WEIGHTS -> 1e-6 * (0.5 + random.nextDouble());
      case HUGE_WEIGHTS -> 1e6 * (0.5 + random.nextDouble());
      case UNEVEN_WEIGHTS -> random.nextInt(5) == 0 ? 0 : Math.pow(10, 2 * random.nextDouble() - 1);
      default -> 1;
    };
  }

  private static double label(Case own, double signal, Random random) {
    double unit = own.twist.unit();
    return switch (own.subject.family) {
      case ADDED -> unit * (signal + 0.3 * random.nextGaussian());
      case AMOUNTS -> unit * Math.exp(signal) * gamma(8, random) / 8;
      case COUNTS -> unit * poisson(3 * Math.exp(signal), random) / 3;
      case CLAIMS ->
          unit
              * Math.exp(signal / 2)
              * gamma(poisson(6 * Math.exp(signal / 2), random), random)
              / 6;
      case TIMES -> censored(unit * Math.exp(signal + noise(own, random)), unit, random);
      case HAZARDS -> censored(unit * Math.exp(-signal) * gamma(1, random), unit, random);
      case SHARES -> sigmoid(signal + 0.3 * random.nextGaussian());
      case TWO_CLASSES, RELEVANCE -> random.nextDouble() < sigmoid(signal) ? 1 : 0;
      case THREE_CLASSES -> {
        double lot = random.nextDouble() * (1 + Math.exp(signal / 2) + Math.exp(signal));
        yield lot < 1 ? 0 : lot < 1 + Math.exp(signal / 2) ? 1 : 2;
      }
      case GRADES -> Math.floor(4.99 * sigmoid(signal + 0.5 * random.nextGaussian()));
    };
  }

  private static double noise(Case own, Random random) {
    double lot = random.nextDouble();
    return own.subject.objective.endsWith("logistic")
        ? Math.log(lot / (1 - lot))
        : own.subject.objective.endsWith("extreme")
            ? Math.log(-Math.log(lot))
            : random.nextGaussian();
  }

  /** A third of the rows are watched only for a while, whatever their times. */
  private static double censored(double time, double unit, Random random) {
    double end = random.nextInt(3) == 0 ? unit * Math.exp(3 * random.nextGaussian()) : time;
    return end < time ? -end : time;
  }

  private static double gamma(double shape, Random random) {
    return shape > 50
        ? shape + Math.sqrt(shape) * random.nextGaussian()
        : random.doubles((long) shape).map(lot -> -Math.log(1 - lot)).sum();
  }

  private static double poisson(double mean, Random random) {
    if (mean > 50) {
      return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
    }
    int count = 0;
    for (double time = gamma(1, random); time < mean; time += gamma(1, random)) {
      count++;
    }
    return count;
  }

  private static double sigmoid(double margin) {
    return 1 / (1 + Math.exp(-margin));
  }

  /** The default metric, negated if higher is better. */
  private static double loss(Case own, Model model, List<Drawn> rows) {
    Loss loss = own.subject.loss();
    Map<String, String> metric = Map.of("eval_metric", loss.defaultMetric(), "threads", "1");
    double value =
        Coppice.evaluate(model, table(rows), metric).metrics().values().iterator().next();
    return loss.kind() == Loss.Kind.RANKING ? -value : value;
  }

  /** The median distance from the truth, over that of the truth from its own median. */
  private static double error(Case own, Model model, List<Drawn> rows) {
    Scorer scorer = Coppice.scorer(model);
    double[] truth = rows.stream().mapToDouble(row -> truth(own, row.signal)).toArray();
    double[] found = new double[rows.size()];
    for (int i = 0; i < found.length; i++) {
      Row row = new Row(3);
      rows.get(i).write(row);
      found[i] = found(own, model, scorer.margins(row, new double[model.outputs()]));
    }
    if (own.subject.loss().onlyOrders()) {
      return distance(ranks(found), ranks(truth));
    }
    return distance(found, truth);
  }

  /** On the scale on which the loss is precise: a probability, a logarithm or the label's own. */
  private static double truth(Case own, double signal) {
    return switch (own.subject.family) {
      case TWO_CLASSES, SHARES ->
          own.subject.loss().link() == Link.STEP ? Math.signum(signal) : sigmoid(signal);
      case THREE_CLASSES -> Math.exp(signal) / (1 + Math.exp(signal / 2) + Math.exp(signal));
      case ADDED -> signal + (own.subject.objective.endsWith("0.8") ? 0.3 * 0.8416 : 0);
      default ->
          own.subject.objective.endsWith("logerror")
              ? Math.log1p(own.twist.unit() * Math.exp(signal))
              : signal;
    };
  }

  private static double found(Case own, Model model, double[] margins) {
    double margin = margins[0];
    return switch (own.subject.family) {
      case TWO_CLASSES, SHARES -> model.link() == Link.STEP ? Math.signum(margin) : sigmoid(margin);
      case THREE_CLASSES ->
          1 / Arrays.stream(margins).map(other -> Math.exp(other - margins[2])).sum();
      case ADDED -> margin / own.twist.unit();
      default ->
          own.subject.objective.endsWith("logerror")
              ? Math.log1p(Math.max(-0.99, model.link().apply(margin)))
              : margin - Math.log(own.twist.unit());
    };
  }

  private static double[] ranks(double[] values) {
    return Arrays.stream(values)
        .map(own -> Arrays.stream(values).map(other -> Math.signum(own - other)).sum())
        .toArray();
  }

  private static double distance(double[] found, double[] truth) {
    double middle = median(truth);
    double error =
        median(
            IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.abs(found[i] - truth[i]))
                .toArray());
    return error / Arrays.stream(truth).map(own -> Math.abs(own - middle)).average().orElseThrow();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
