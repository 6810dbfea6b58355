package coppice.fit.learner;

import static java.util.Objects.requireNonNull;

import coppice.fit.binning.GroupColumn;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.dataset.RowBytes;
import coppice.fit.execution.Shared;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.TaskEnvironment;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One job that brings the rows of each of some groups to one task, and fits them there. Slice s has
 * every group whose position is s modulo the slices.
 */
record SmallGroups(Shared<Plan> plan, int slices, long resultBytes)
    implements SlicedTask<RowSource, SmallGroups.Rows, SmallGroups.Fits> {
  private static final String PLACE = "a row of the group";

  record Plan(MemberFit fit, GroupColumn column, List<Census.Group> groups)
      implements Serializable {}

  /** Chunks of {@link RowBytes} by the position of their group. */
  record Rows(Map<Integer, List<byte[]>> chunks) implements Serializable {}

  /** {@code agree} is false if some group had other rows than in the census. */
  record Fits(List<MemberFit.Outcome> outcomes, boolean agree) implements Serializable {}

  @Override
  public String name() {
    return "fit groups";
  }

  @Override
  public Result result() {
    return Result.OWN_ROWS;
  }

  private int width() {
    return plan.get().fit.table().features().size();
  }

  @Override
  public Rows run(RowSource source, TaskEnvironment environment) {
    List<Census.Group> groups = plan.get().groups;
    Map<Long, RowBytes> buffers = new HashMap<>();
    groups.forEach(group -> buffers.put(group.key, new RowBytes().start(PLACE)));
    int empty = new RowBytes().start(PLACE).size();
    Census.forEach(
        source,
        plan.get().column,
        width(),
        environment,
        (row, key) -> {
          RowBytes buffer = buffers.get(key);
          if (buffer != null) {
            buffer.add(row);
          }
        });
    Rows rows = new Rows(new HashMap<>());
    for (int g = 0; g < groups.size(); g++) {
      RowBytes buffer = requireNonNull(buffers.remove(groups.get(g).key));
      if (buffer.size() > empty) {
        rows.chunks.put(g, new ArrayList<>(List.of(buffer.toChunk())));
      }
    }
    return rows;
  }

  @Override
  public Rows merge(Rows a, Rows b) {
    b.chunks.forEach(
        (g, chunks) -> a.chunks.computeIfAbsent(g, none -> new ArrayList<>()).addAll(chunks));
    return a;
  }

  @Override
  public List<Rows> cut(Rows whole) {
    List<Rows> cut = Stream.generate(() -> new Rows(new HashMap<>())).limit(slices).toList();
    whole.chunks.forEach((g, chunks) -> cut.get(g % slices).chunks.put(g, chunks));
    return cut;
  }

  @Override
  public Fits finish(int slice, Rows merged, TaskEnvironment environment) {
    List<MemberFit.Outcome> outcomes = new ArrayList<>();
    for (int g = slice; g < plan.get().groups.size(); g += slices) {
      Census.Group group = plan.get().groups.get(g);
      List<byte[]> chunks = Objects.requireNonNullElse(merged.chunks.remove(g), List.of());
      RowSource rows = () -> RowBytes.read(chunks.iterator());
      long[] fingerprint = {0};
      RowBytes scratch = new RowBytes();
      Census.forEach(
          rows,
          plan.get().column,
          width(),
          environment,
          (row, key) -> fingerprint[0] += Census.hash(row, scratch));
      if (fingerprint[0] != group.fingerprint) {
        return new Fits(List.of(), false);
      }
      try (Input input = new LocalInput(List.of(rows), environment.workers().count())) {
        outcomes.add(plan.get().fit.run(group.name, input, null, environment::checkCancelled));
      }
    }
    return new Fits(outcomes, true);
  }
}
