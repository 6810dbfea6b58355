package coppice.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.ModelKind;
import coppice.Synthetic;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.KeptBins;
import coppice.fit.execution.Lockstep;
import coppice.fit.learner.CrossValidator;
import coppice.fit.problem.FrontEnd;
import coppice.simulation.Schedule.Event;
import coppice.simulation.SimulatedInput.Source;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fits on a simulated cluster, where a seed decides the table, the settings and all that goes
 * wrong. The model must be the one that a quiet thread makes, byte for byte.
 *
 * <p>{@code -Dcoppice.firstSeed=N -Dcoppice.schedules=1} runs a failed schedule again.
 */
class SimulationTest {
  private static final long FIRST_SEED = Long.getLong("coppice.firstSeed", 0);
  private static final int SCHEDULES = Integer.getInteger("coppice.schedules", 300);
  private static final int MOST_RESTARTS = 3;

  @TempDir Path folder;

  /** How often each event, kind of fit and ending came about. */
  private final Map<String, Long> tally = new ConcurrentSkipListMap<>();

  @Test
  void everyScheduleGivesTheQuietModel() {
    List<String> failures =
        LongStream.range(FIRST_SEED, FIRST_SEED + SCHEDULES)
            .parallel()
            .mapToObj(seed -> failure(seed, Sabotage.NONE))
            .flatMap(Optional::stream)
            .toList();
    System.out.println(SCHEDULES + " schedules, " + failures.size() + " failed: " + tally);
    assertThat(failures).isEmpty();
    if (SCHEDULES >= 300) {
      assertThat(Event.values()).allMatch(event -> tally.get(event.name()) > 0);
      assertThat(Scenario.Kind.values()).allMatch(kind -> tally.containsKey(kind.name()));
      assertThat(tally.get("models")).isGreaterThan(SCHEDULES * 9L / 10);
      assertThat(tally).containsKeys("resumed", "pinned and trained", "stopped for a lost pin");
    }
  }

  /** The rows are enough for the kernels' main loops and the packed sums. */
  @Test
  void soDoesEveryKindOfModelOnALargeTable() {
    List<ModelKind> kinds = ModelKind.all();
    assertThat(
            IntStream.range(0, kinds.size())
                .parallel()
                .mapToObj(
                    k -> failure(Scenario.of(kinds.get(k), 9000), FIRST_SEED + k, Sabotage.NONE))
                .flatMap(Optional::stream))
        .isEmpty();
    assertThat(tally).doesNotContainKey("refusals");
  }

  @Test
  void soDoTheModelsOfGroups() {
    assertThat(
            LongStream.range(FIRST_SEED, FIRST_SEED + SCHEDULES / 6)
                .parallel()
                .mapToObj(
                    seed ->
                        failure(
                            Scenario.of(
                                new ModelKind(
                                    Synthetic.randomParameters(seed)
                                        + " num_round=3 min_rows_per_model=30 model_per="
                                        + (seed % 2 == 0 ? "colour" : "count"),
                                    1,
                                    ModelKind.Sequel.NONE),
                                500),
                            seed,
                            Sabotage.NONE))
                .flatMap(Optional::stream))
        .isEmpty();
    assertThat(tally.get("models")).isGreaterThan(SCHEDULES / 10);
  }

  @Test
  void fitsThatShareTheirBinsAndJobsGiveTheirOwnModels() {
    LongStream.range(FIRST_SEED, FIRST_SEED + SCHEDULES / 10)
        .parallel()
        .forEach(
            seed -> {
              Scenario rows =
                  Scenario.of(
                      new ModelKind("objective=binary:logistic", 1, ModelKind.Sequel.NONE), 300);
              List<Scenario> grid =
                  LongStream.range(0, 4)
                      .mapToObj(
                          k ->
                              new Scenario(
                                  rows.kind(),
                                  rows.rows(),
                                  rows.writer(),
                                  new ModelKind(
                                      Synthetic.randomParameters(4 * seed + k)
                                          + " objective=binary:logistic num_round=3",
                                      1,
                                      ModelKind.Sequel.NONE)))
                      .toList();
              TrainingOptions options =
                  Synthetic.options(grid.get(0).model().settings() + " derive=none");
              Supplier<CrossValidator> validator =
                  () ->
                      new CrossValidator(
                          Synthetic.HEADER, options, FrontEnd.PLAIN, Folding.stratified(3));
              SimulatedCluster cluster = new SimulatedCluster(new Schedule(seed), false);
              Supplier<Input> input =
                  () -> new SimulatedInput(rows, cluster, Source.UNORDERED, Sabotage.NONE);
              try (KeptBins bins = new KeptBins();
                  Input whole = input.get()) {
                assertThat(
                        Lockstep.run(
                            grid.stream()
                                .<Supplier<String>>map(
                                    own ->
                                        () -> {
                                          try (Input lent =
                                              bins.lend(input.get(), "the same rows")) {
                                            return own.fit(lent, "", new Synthetic.Notes());
                                          }
                                        })
                                .toList()))
                    .as("seed " + seed)
                    .isEqualTo(grid.stream().map(own -> own.quietFit(rows.rows())).toList());
                assertThat(validator.get().run(whole))
                    .as("seed " + seed)
                    .isEqualTo(
                        Coppice.crossValidate(
                            Synthetic.table(rows.rows()), options, Folding.stratified(3)));
              }
            });
  }

  @Test
  void stateThatMeetsOtherRowsIsCaught() {
    assertThat(
            LongStream.range(0, 100)
                .mapToObj(seed -> failure(seed, Sabotage.STATE_MEETS_ANY_ROWS))
                .flatMap(Optional::stream))
        .anyMatch(failure -> failure.matches("(?s)seed \\d+: another model.*"));
  }

  @Test
  void routingByPositionIsCaught() {
    assertThat(
            LongStream.range(0, 100)
                .filter(seed -> Scenario.of(seed).kind() == Scenario.Kind.PLAIN_TREES)
                .mapToObj(seed -> failure(seed, Sabotage.ROUTE_BY_POSITION))
                .flatMap(Optional::stream))
        .anyMatch(failure -> failure.contains("though no part had other rows"));
  }

  /** What went wrong, if anything did. */
  private Optional<String> failure(long seed, Sabotage sabotage) {
    return failure(Scenario.of(seed), seed, sabotage);
  }

  private Optional<String> failure(Scenario scenario, long seed, Sabotage sabotage) {
    Schedule schedule = new Schedule(seed);
    Source source = schedule.any(List.of(Source.values()));
    String problem;
    try {
      problem = compare(scenario, schedule, source, sabotage, seed);
    } catch (RuntimeException | AssertionError e) {
      problem = e + " at " + Arrays.stream(e.getStackTrace()).limit(3).toList();
    }
    count(scenario.kind().name(), 1);
    for (Event event : Event.values()) {
      count(event.name(), schedule.count(event));
    }
    return problem.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "seed %d: %s; %s from a %s source, through %s%n"
                .formatted(seed, problem, scenario, source, schedule));
  }

  /** How the fit differs from the quiet one; empty if it does not. */
  private String compare(
      Scenario scenario, Schedule schedule, Source source, Sabotage sabotage, long seed) {
    boolean saves = scenario.kind() != Scenario.Kind.LOGIT && schedule.below(2) == 0;
    int interval = scenario.kind() == Scenario.Kind.AUTOMATIC ? 20 : 1 + schedule.below(2);
    String checkpoints =
        saves
            ? "checkpoint_interval=" + interval + " checkpoint_path=" + folder.resolve("" + seed)
            : "";
    for (int restarts = 0; ; restarts++) {
      SimulatedCluster cluster = new SimulatedCluster(schedule, saves && restarts < MOST_RESTARTS);
      Synthetic.Notes notes = new Synthetic.Notes();
      try (SimulatedInput input = new SimulatedInput(scenario, cluster, source, sabotage)) {
        String file = scenario.fit(input, checkpoints, notes);
        if (schedule.count(Event.PINNED_PART_LOST) > 0
            && file.startsWith("the input changed during the fit")) {
          count("stopped for a lost pin", 1);
          return "";
        }
        if (notes.lines.stream().anyMatch(line -> line.startsWith("resuming"))) {
          count("resumed", 1);
        }
        if (source == Source.NOISY) {
          count("pinned and trained", 1);
        }
        boolean isModel = file.startsWith("{");
        count(isModel ? "models" : "refusals", 1);
        return file.equals(scenario.quietFit(input.binned()))
            ? ""
            : isModel ? "another model" : file;
      } catch (SimulatedCluster.DriverDied died) {
        // The next driver has only the checkpoints.
      }
    }
  }

  private void count(String what, long times) {
    tally.merge(what, times, Long::sum);
  }

  @Test
  void soDoesALossThatIsWrittenOut() {
    String kind =
        "objective=reg:squarederror loss=weight*abs(margin-label)^1.5 num_round=3 subsample=0.7";
    assertThat(
            LongStream.range(FIRST_SEED, FIRST_SEED + SCHEDULES / 15)
                .parallel()
                .mapToObj(
                    seed ->
                        failure(
                            Scenario.of(new ModelKind(kind, 1, ModelKind.Sequel.NONE), 500),
                            seed,
                            Sabotage.NONE))
                .flatMap(Optional::stream))
        .isEmpty();
  }
}
