package coppice.fit.learner;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.GroupColumn;
import coppice.fit.dataset.Input;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.request.Request;
import coppice.fit.request.Survey;
import coppice.model.Feature;
import coppice.model.Members;
import coppice.model.Model;
import coppice.model.TrainingSummary;
import coppice.read.value.Numbers;
import coppice.table.Column;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The fits of model_per. Each is the fit that its group's rows would get alone, so where it runs
 * has no effect on it: a small group whole in one task, and a large one as any table does.
 */
final class GroupFits {
  /** The model of all rows can tell no more categories apart. */
  private static final int MOST_GROUPS = ParameterTable.MOST_BINS - 1;

  /**
   * A large group costs several readings of the whole table, so only so many are made large for
   * speed.
   */
  private static final int MOST_SPREAD = 8;

  private static final int LEAST_SPREAD_ROWS = 100_000;

  /** The groups of the first job, before the size of their models is known. */
  private static final int FIRST_GROUPS = 500;

  private static final int SLICES_PER_SLOT = 8;

  private final Input input;
  private final RoundListener listener;
  private final MemberFit fit;
  private final GroupColumn column;
  private final Census census;
  private final int leastRows;

  /** Counts the groups. */
  GroupFits(Survey survey, MemberFit fit) {
    this.fit = fit;
    input = survey.input();
    listener = survey.request().listener();
    Parameters given = survey.request().given();
    List<Column> columns = fit.table().features();
    int feature =
        columns.stream().map(Column::name).toList().indexOf(given.get(ParameterTable.MODEL_PER));
    column = new GroupColumn(columns.get(feature), feature, survey.rules().missing());
    census = Census.of(input.sources(), column, columns.size());
    leastRows = given.get(ParameterTable.MIN_ROWS_PER_MODEL);
    long count = census.groups().stream().filter(group -> group.rows >= leastRows).count();
    if (count > MOST_GROUPS) {
      throw new BadInputException(
          "model_per fits up to "
              + Numbers.count(MOST_GROUPS, "model")
              + ", and "
              + name()
              + " has "
              + Numbers.count(count, "value")
              + " with enough rows; raise min_rows_per_model");
    } else if (count == 0) {
      throw new BadInputException(
          "no value of "
              + name()
              + " has the "
              + Numbers.count(leastRows, "training row")
              + " that min_rows_per_model asks for a model of its own");
    }
  }

  /** Checks all that needs no row. */
  static void check(Request request) {
    Parameters given = request.given();
    String name = given.get(ParameterTable.MODEL_PER);
    List<String> names = request.inputs().features().stream().map(Column::name).toList();
    if (name.isEmpty() && given.isChanged(ParameterTable.MIN_ROWS_PER_MODEL)) {
      throw new BadInputException("min_rows_per_model needs model_per");
    } else if (!name.isEmpty() && !names.contains(name)) {
      throw new BadInputException(
          "model_per is "
              + Names.quote(name)
              + ", which is not among the features"
              + Names.hint(name, names));
    } else if (!name.isEmpty() && request.options().initialModel().isPresent()) {
      throw new BadInputException("model_per fits new models, and takes no initial one");
    }
  }

  /** A set of classes is read off the predictions, which do not tell their group. */
  static void check(Survey survey) {
    if (survey.parameters().isGiven(ParameterTable.COVERAGE)
        && !survey.target().classes().isEmpty()) {
      throw new BadInputException(
          "model_per gives intervals, but no sets of classes; leave coverage out");
    }
  }

  private String name() {
    return Names.quote(column.column().name());
  }

  /**
   * The model of all rows, with those of the groups. Its scores in training were not theirs, so
   * drift has none to go by.
   */
  Model addTo(Model whole) {
    int feature = whole.schema().inputNames().indexOf(column.column().name());
    Feature own = whole.schema().features().get(feature);
    Set<String> listed = new HashSet<>(own.categories());
    List<Census.Group> all = census.groups();
    List<Census.Group> groups =
        all.stream()
            .filter(
                group ->
                    group.rows >= leastRows
                        && (!own.isCategorical() || listed.contains(group.name)))
            .toList();
    Map<String, Members.Packed> models = new TreeMap<>();
    Map<String, String> refusals = new TreeMap<>();
    BitSet inputs = new BitSet();
    for (MemberFit.Outcome outcome : fit(groups)) {
      inputs.or(outcome.inputs());
      if (outcome.model() == null) {
        refusals.put(outcome.group(), outcome.refusal());
      } else {
        models.put(outcome.group(), outcome.model());
      }
    }
    refusals.entrySet().stream()
        .findFirst()
        .ifPresent(
            first ->
                listener.warn(
                    "the model of all rows scores "
                        + Numbers.count(refusals.size(), "value")
                        + " of "
                        + name()
                        + " whose own rows could not be fitted; for "
                        + Names.quote(first.getKey())
                        + ", "
                        + first.getValue()));
    listener.note(
        "fitted a model for each of "
            + Numbers.count(models.size(), "value")
            + " of "
            + name()
            + (all.size() == groups.size()
                ? ""
                : "; the model of all rows scores "
                    + Numbers.count(all.size() - groups.size(), "rarer one")));
    TrainingSummary summary = whole.summary();
    return models.isEmpty()
        ? whole
        : whole
            .withSummary(summary.withBaseline(summary.baseline().withScores(List.of(), false)))
            .withMembers(new Members(feature, inputs.stream().boxed().toList(), models));
  }

  private List<MemberFit.Outcome> fit(List<Census.Group> groups) {
    Partitions<RowSource> sources = input.sources();
    long room = sources.memory().task();
    long rows = groups.stream().mapToLong(group -> group.rows).sum();
    List<MemberFit.Outcome> outcomes = new ArrayList<>();
    Deque<Census.Group> small = new ArrayDeque<>();
    for (Census.Group group : groups) {
      if (group.bytes > room / 2 || group.rows > Math.max(LEAST_SPREAD_ROWS, rows / MOST_SPREAD)) {
        listener.note(
            "fitting " + Names.quote(group.name) + ", of " + Numbers.count(group.rows, "row"));
        outcomes.add(
            fit.run(
                group.name, input, new GroupColumn.Only(column, group.key), input::checkCancelled));
      } else {
        small.add(group);
      }
    }
    // A job takes such a share of the groups that a task can hold that share of the largest part.
    double bytes = census.groups().stream().mapToDouble(group -> group.bytes).sum();
    long mostBytes =
        Math.min(
            sources.roomForSlices(), (long) (bytes * (double) room / (double) census.largestPart));
    long mostGroups = Math.max(FIRST_GROUPS, sources.slots());
    while (!small.isEmpty()) {
      List<Census.Group> next = new ArrayList<>();
      for (long taken = 0;
          !small.isEmpty()
              && next.size() < mostGroups
              && (next.isEmpty() || taken + small.getFirst().bytes <= mostBytes); ) {
        taken += small.getFirst().bytes;
        next.add(small.removeFirst());
      }
      listener.note(
          "fitting groups "
              + (outcomes.size() + 1)
              + " to "
              + (outcomes.size() + next.size())
              + " of "
              + groups.size());
      outcomes.addAll(inTasks(next, room));
      double modelBytes =
          outcomes.stream()
              .mapToInt(own -> own.model() == null ? 0 : own.model().bytes().length)
              .average()
              .orElse(0);
      mostGroups =
          Math.max(
              1,
              (long) (Math.min(input.resultLimit() / 2, sources.memory().driver()) / modelBytes));
    }
    return outcomes;
  }

  /** Dealt out from the largest, no slice has more than its share and one group. */
  private List<MemberFit.Outcome> inTasks(List<Census.Group> groups, long room) {
    Partitions<RowSource> sources = input.sources();
    long bytes = groups.stream().mapToLong(group -> group.bytes).sum();
    int slices =
        (int)
            Math.min(
                groups.size(),
                Math.max((long) SLICES_PER_SLOT * sources.slots(), 1 + 2 * bytes / room));
    List<Census.Group> sorted =
        groups.stream().sorted(Comparator.comparingLong(group -> -group.bytes)).toList();
    try (Shared<SmallGroups.Plan> plan = sources.share(new SmallGroups.Plan(fit, column, sorted))) {
      List<SmallGroups.Fits> fits =
          sources.runBySlices(new SmallGroups(plan, slices, Math.min(bytes, room)));
      if (!fits.stream().allMatch(SmallGroups.Fits::agree)) {
        throw new Fingerprints.PassesDisagree();
      }
      return fits.stream().flatMap(own -> own.outcomes().stream()).toList();
    }
  }
}
