package coppice.simulation;

import coppice.Synthetic.Sample;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.Piece;
import coppice.fit.dataset.Routing;
import coppice.fit.dataset.Scatter;
import coppice.fit.dataset.Shard;
import coppice.fit.dataset.Sharding;
import coppice.fit.execution.Partitions;
import coppice.simulation.Schedule.Event;
import coppice.simulation.SimulatedCluster.Address;
import coppice.simulation.SimulatedCluster.Executor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The shuffle from parts to shards on a simulated cluster. What is lost is made again from what is
 * left: a shard from the map outputs, in any order, and a map output from a new reading of its
 * part.
 */
final class SimulatedShards {
  private final SimulatedCluster cluster;
  private final Schedule schedule;
  private final SimulatedInput input;
  private final Sharding sharding;
  private final Sabotage sabotage;
  private final boolean inPlace;
  private final Routing routing;
  private final List<Layer> layers = new ArrayList<>();
  private int shuffle;
  private int splits = 1;
  private boolean justRebuilt;

  SimulatedShards(
      SimulatedCluster cluster,
      SimulatedInput input,
      Sharding sharding,
      Input.Workload workload,
      Sabotage sabotage) {
    this.cluster = cluster;
    this.schedule = cluster.schedule;
    this.input = input;
    this.sharding = sharding;
    this.sabotage = sabotage;
    this.inPlace = workload.mayStay() && schedule.below(2) == 0;
    this.routing =
        inPlace
            ? Routing.ONE_SHARD
            : Wire.copy(new Routing(1 + schedule.below(5), workload.commonRows()));
    this.shuffle = cluster.newDataSet();
  }

  Partitions<Shard> binnedRows() {
    return new Layer(null, shard -> shard);
  }

  private void emptyStores() {
    layers.forEach(layer -> layer.dataSet = cluster.newDataSet());
  }

  private Shard gather(int shuffleId, int bucket, int split, int splitCount) {
    List<Piece> pieces =
        inPlace
            ? scatter(input.read(bucket), routing)
            : IntStream.range(0, input.parts())
                .mapToObj(part -> mapOutput(new Address(shuffleId, part)))
                .flatMap(List::stream)
                .filter(piece -> piece.shard() == bucket)
                .toList();
    Shard shard = sharding.gather(schedule.shuffled(pieces), split, splitCount);
    return sabotage == Sabotage.STATE_MEETS_ANY_ROWS
        ? new Shard(
            shard.training(),
            shard.validation(),
            shard.fingerprint(),
            shard.keySum(),
            0,
            shard.counts())
        : shard;
  }

  private List<Piece> mapOutput(Address key) {
    return cluster.executors.stream()
        .map(executor -> executor.mapOutputs.get(key))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(
            () -> {
              List<Sample> rows = input.read(key.index());
              List<Piece> pieces =
                  sabotage == Sabotage.ROUTE_BY_POSITION
                      ? scatterByPosition(rows)
                      : scatter(rows, routing);
              schedule.any(cluster.executors).mapOutputs.put(key, pieces);
              return pieces;
            });
  }

  private List<Piece> scatter(List<Sample> rows, Routing by) {
    ArrayList<Piece> pieces = new ArrayList<>();
    try (Scatter scatter = sharding.scatter(input.open(rows), by)) {
      scatter.forEachRemaining(pieces::add);
    }
    return Wire.copy(pieces);
  }

  private List<Piece> scatterByPosition(List<Sample> rows) {
    List<Piece> pieces = new ArrayList<>();
    int shards = routing.shards();
    for (int shard = 0; shard < shards; shard++) {
      List<Sample> share =
          rows.subList(rows.size() * shard / shards, rows.size() * (shard + 1) / shards);
      for (Piece piece : scatter(share, Routing.ONE_SHARD)) {
        pieces.add(
            new Piece(shard, piece.block(), piece.validation(), piece.counts(), piece.copies()));
      }
    }
    return pieces;
  }

  /** The binned rows, or a changed copy of them. */
  private final class Layer extends SimulatedPartitions<Shard> {
    private final Layer parent;
    private final Mapper<Shard> mapper;
    private int dataSet;

    Layer(Layer parent, Mapper<Shard> mapper) {
      super(SimulatedShards.this.cluster);
      this.parent = parent;
      this.mapper = mapper;
      this.dataSet = cluster.newDataSet();
      layers.add(this);
    }

    @Override
    Job<Shard> startJob() {
      input.betweenJobs(!justRebuilt);
      justRebuilt = false;
      if (splits < 3 && schedule.strikes(Event.SHARDS_SPLIT)) {
        splits++;
        emptyStores();
      }
      return job();
    }

    /** A straggler keeps the data sets and the splits that its own job had. */
    private Job<Shard> job() {
      int id = dataSet;
      int shuffleId = shuffle;
      int splitCount = splits;
      Job<Shard> origin = parent == null ? null : parent.job();
      return new Job<>(
          id,
          (inPlace ? input.parts() : routing.shards()) * splitCount,
          (Integer index, Executor executor) -> {
            Shard shard = executor.shards.get(new Address(id, index));
            if (shard == null) {
              shard =
                  origin == null
                      ? gather(shuffleId, index / splitCount, index % splitCount, splitCount)
                      : mapper.apply(origin.partition().apply(index, executor));
              executor.shards.put(new Address(id, index), shard);
            }
            return shard;
          });
    }

    @Override
    public void rebuild() {
      input.checkRebuild();
      justRebuilt = true;
      shuffle = cluster.newDataSet();
      emptyStores();
    }

    @Override
    public Partitions<Shard> map(String name, Mapper<Shard> copier) {
      return new Layer(this, Wire.copy(copier));
    }
  }
}
