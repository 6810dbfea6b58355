package coppice.cli.table;

import coppice.error.BadInputException;
import coppice.local.bridge.ModelFacts;
import coppice.model.Coverage;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.score.Reason;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that {@code predict} writes for a model, in groups that each know their names and
 * their values.
 */
public final class PredictionColumns {
  /** What is asked for beside the predictions. */
  public record Extras(boolean contributions, int reasons, boolean interactions, boolean leaves)
      implements Serializable {}

  /** Adds a row's values. The predictions are already made. */
  private interface Filler {
    void addTo(List<Object> line, Row row);
  }

  /** The names are made only if they are asked for. */
  private record Group(Supplier<Stream<String>> names, IntPredicate isText, Filler filler) {}

  private final Scorer scorer;
  private final Model model;
  private final double[] values;
  private final List<Group> groups = new ArrayList<>();

  public PredictionColumns(Scorer scorer, Extras extras) {
    this.scorer = scorer;
    model = scorer.model();
    values = new double[model.outputs()];
    addPredictions();
    addCoverage();
    if (extras.reasons != 0) {
      addReasons(extras.reasons);
    }
    if (extras.contributions) {
      double[] room = new double[scorer.contributionCount()];
      groups.add(
          new Group(
              () ->
                  outputSuffixes()
                      .flatMap(
                          suffix ->
                              Stream.concat(
                                  features().map(name -> "contribution" + suffix + "_" + name),
                                  Stream.of("bias" + suffix))),
              column -> false,
              (line, row) -> addAll(line, scorer.contributions(row, room))));
    }
    if (extras.interactions) {
      addInteractions();
    }
    if (extras.leaves) {
      int[] room = new int[model.trees().size()];
      groups.add(
          new Group(
              () -> IntStream.range(0, room.length).mapToObj(t -> "leaf_" + t),
              column -> false,
              (line, row) ->
                  addAll(
                      line, Arrays.stream(scorer.leaves(row, room)).asDoubleStream().toArray())));
    }
  }

  /** binary:logitraw has classes, but its user has asked for margins. */
  private void addPredictions() {
    List<String> classes = model.schema().classes();
    boolean decides = model.link() != Link.IDENTITY;
    boolean hasProbabilities = model.link() != Link.STEP;
    if (!classes.isEmpty() && decides) {
      groups.add(
          new Group(
              () -> Stream.of("prediction"),
              column -> true,
              (line, row) -> line.add(scorer.classOf(values))));
      if (hasProbabilities) {
        groups.add(
            new Group(
                () -> classes.stream().map(name -> "probability_" + name),
                column -> false,
                (line, row) -> addAll(line, scorer.probabilities(values))));
      }
    } else if (model.isMultiLabel() && decides && hasProbabilities) {
      groups.add(
          new Group(
              () -> labelSuffixes().map(suffix -> "prediction" + suffix),
              column -> false,
              (line, row) ->
                  Arrays.stream(values)
                      .forEach(own -> line.add(scorer.isPositive(own) ? 1.0 : 0.0))));
      groups.add(
          new Group(
              () -> labelSuffixes().map(suffix -> "probability" + suffix),
              column -> false,
              (line, row) -> addAll(line, values)));
    } else {
      groups.add(
          new Group(
              () ->
                  model.link() == Link.NORMAL
                      ? Stream.of("prediction", "deviation")
                      : outputSuffixes().map(suffix -> "prediction" + suffix),
              column -> false,
              (line, row) -> addAll(line, values)));
    }
  }

  private void addCoverage() {
    Coverage coverage = model.coverage();
    if (coverage != null && coverage.hasIntervals()) {
      double[] room = new double[2 * coverage.bounds().size()];
      groups.add(
          new Group(
              () ->
                  labelSuffixes().flatMap(suffix -> Stream.of("lower" + suffix, "upper" + suffix)),
              column -> false,
              (line, row) -> addAll(line, scorer.interval(row, room))));
    } else if (coverage != null) {
      groups.add(
          new Group(
              () -> Stream.of("classes"),
              column -> true,
              (line, row) -> line.add(String.join("|", scorer.classSet(values)))));
    }
  }

  /** A row with fewer reasons has empty names, and contributions of 0. */
  private void addReasons(int wanted) {
    if (wanted < 0) {
      throw new BadInputException("--reasons is " + wanted + " but must be at least 1");
    }
    int count = Math.min(wanted, model.schema().credited().size());
    int labels = model.schema().labelColumns().size();
    groups.add(
        new Group(
            () ->
                (labels > 1 ? labelSuffixes() : Stream.of(""))
                    .flatMap(
                        suffix ->
                            IntStream.rangeClosed(1, count)
                                .mapToObj(rank -> "reason" + suffix + "_" + rank))
                    .flatMap(name -> Stream.of(name, name + "_contribution")),
            column -> column % 2 == 0,
            (line, row) -> {
              List<Reason> all = scorer.reasons(row, count);
              for (int k = 0; k < labels; k++) {
                int label = k;
                List<Reason> own =
                    all.stream()
                        .filter(reason -> labels == 1 || reason.output() == label)
                        .limit(count)
                        .toList();
                for (int rank = 0; rank < count; rank++) {
                  line.add(rank < own.size() ? own.get(rank).feature() : "");
                  line.add(rank < own.size() ? own.get(rank).contribution() : 0.0);
                }
              }
            }));
  }

  /** The squares without the bias, which has no interactions. */
  private void addInteractions() {
    double[] room = new double[scorer.interactionCount()];
    int width = model.schema().credited().size() + 1;
    groups.add(
        new Group(
            () ->
                outputSuffixes()
                    .flatMap(
                        suffix ->
                            features()
                                .flatMap(
                                    first ->
                                        features()
                                            .map(
                                                second ->
                                                    "interaction"
                                                        + suffix
                                                        + "_"
                                                        + first
                                                        + ":"
                                                        + second))),
            column -> false,
            (line, row) -> {
              double[] all = scorer.interactions(row, room);
              IntStream.range(0, all.length)
                  .filter(at -> at % width < width - 1 && at / width % width < width - 1)
                  .forEach(at -> line.add(all[at]));
            }));
  }

  private static void addAll(List<Object> line, double[] numbers) {
    for (double number : numbers) {
      line.add(number);
    }
  }

  private Stream<String> features() {
    return model.schema().credited().stream().map(Feature::name);
  }

  private Stream<String> labelSuffixes() {
    return model.schema().labels().isEmpty()
        ? Stream.of("")
        : model.schema().labels().stream().map(name -> "_" + name);
  }

  private Stream<String> outputSuffixes() {
    return values.length == 1
        ? Stream.of("")
        : ModelFacts.outputNames(model).stream().map(name -> "_" + name);
  }

  public List<String> names() {
    return groups.stream().flatMap(group -> group.names.get()).toList();
  }

  /** By column, whether it is text and not a number. */
  public List<Boolean> texts() {
    return groups.stream()
        .flatMap(
            group ->
                IntStream.range(0, (int) group.names.get().count()).mapToObj(group.isText::test))
        .toList();
  }

  public void addTo(List<Object> line, Row row) {
    double[] unused = scorer.predict(row, values);
    for (Group group : groups) {
      group.filler.addTo(line, row);
    }
  }
}
