package coppice.simulation;

import coppice.Synthetic.Sample;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.simulation.Schedule.Event;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A table whose parts come back as those of a real query do: seldom twice alike. */
final class SimulatedInput implements Input {
  /** How two readings of a part differ. */
  enum Source {
    /** Not at all, as with a file. */
    STABLE,
    /** In their order, as after a shuffle. */
    UNORDERED,
    /** In their rows too at times, though the table has the same, as after a repartition. */
    DEALT,
    /** In a value's last bits, as with an average. */
    NOISY
  }

  private final Scenario scenario;
  private final SimulatedCluster cluster;
  private final Schedule schedule;
  private final Source source;
  private final Sabotage sabotage;
  private final int parts;
  private final Partitions<RowSource> sources;
  private final Map<Integer, List<Sample>> pinnedParts = new HashMap<>();
  private List<Sample> deal;
  private boolean pinned;
  private int readings;

  /** Whether the parts were dealt again since the shards were last all made from one reading. */
  private boolean dealtAgain;

  private List<Sample> binned;

  SimulatedInput(Scenario scenario, SimulatedCluster cluster, Source source, Sabotage sabotage) {
    this.scenario = scenario;
    this.cluster = cluster;
    this.schedule = cluster.schedule;
    this.source = source;
    this.sabotage = sabotage;
    this.parts = 1 + schedule.below(5);
    this.deal = schedule.shuffled(scenario.rows());
    this.binned = scenario.rows();
    this.sources =
        new SimulatedPartitions<>(cluster) {
          @Override
          Job<RowSource> startJob() {
            betweenJobs(true);
            return new Job<>(cluster.newDataSet(), parts, (part, executor) -> open(read(part)));
          }

          @Override
          public void rebuild() {
            throw new UnsupportedOperationException();
          }

          @Override
          public Partitions<RowSource> map(String name, Mapper<RowSource> mapper) {
            throw new UnsupportedOperationException();
          }
        };
  }

  int parts() {
    return parts;
  }

  /** Spark keeps a deal whole within a job, so a new one comes only between two. */
  void betweenJobs(boolean mayDeal) {
    if (source == Source.DEALT && mayDeal && schedule.strikes(Event.PARTS_DEALT_AGAIN)) {
      deal = schedule.shuffled(deal);
      dealtAgain = true;
    }
    if (pinned && schedule.strikes(Event.PINNED_PART_LOST)) {
      pinnedParts.remove(schedule.below(parts));
    }
  }

  /** Making all the shards again is costly, and only parts with other rows justify it. */
  void checkRebuild() {
    if (!dealtAgain && schedule.count(Event.PINNED_PART_LOST) == 0) {
      throw new AssertionError("the shards were all rebuilt, though no part had other rows");
    }
    dealtAgain = false;
  }

  RowSource open(List<Sample> rows) {
    return RowSource.of(rows, scenario.writer()::write);
  }

  List<Sample> read(int part) {
    return pinned ? pinnedParts.computeIfAbsent(part, this::compute) : compute(part);
  }

  private List<Sample> compute(int part) {
    List<Sample> rows = deal.subList(deal.size() * part / parts, deal.size() * (part + 1) / parts);
    if (source == Source.STABLE) {
      return rows;
    }
    List<Sample> reordered = schedule.shuffled(rows);
    if (source == Source.NOISY) {
      Sample row = reordered.get(0);
      double[] numbers = row.numbers().clone();
      numbers[0] += ++readings * Math.ulp(numbers[0]);
      reordered.set(0, new Sample(numbers, row.colour(), row.label(), row.weight(), row.group()));
    }
    return reordered;
  }

  /** The version of the rows that the model must be the model of. */
  List<Sample> binned() {
    return binned;
  }

  @Override
  public Partitions<RowSource> sources() {
    return sources;
  }

  @Override
  public boolean canPin() {
    return true;
  }

  @Override
  public void pin(int width) {
    if (source != Source.NOISY) {
      throw new AssertionError("the same rows in another order were taken for another input");
    }
    pinned = true;
    pinnedParts.clear();
  }

  @Override
  public Partitions<Shard> toShards(Sharding sharding, Workload workload, Consumer<String> notes) {
    if (pinned) {
      binned = new ArrayList<>();
      pinnedParts.values().forEach(binned::addAll);
    }
    return new SimulatedShards(cluster, this, Wire.copy(sharding), workload, sabotage).binnedRows();
  }

  @Override
  public void close() {
    sources.close();
  }
}
