package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.Profile;
import coppice.fit.execution.Forwarding;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.execution.SlicedTask;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.fit.execution.TreeLoad;
import coppice.fit.execution.Views;
import coppice.fit.execution.Wrapper;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The shards of a fit, behind the two checks that keep a failure from reaching the model. Every
 * task on binned rows passes through here, so no task has to remember them.
 *
 * <ol>
 *   <li>A result is used only if the fingerprints of the shards that gave it add up to the table's,
 *       and their keys to what they were when the rows were first binned.
 *   <li>A task sees only working state that was built on its very rows; see {@link
 *       ShardEnvironment}.
 * </ol>
 */
public final class CheckedShards extends Forwarding<Shard> {
  /** A further failure may strike while the shards are being made again. */
  private static final int MOST_REBUILDS = 2;

  private final Partitions<Shard> shards;
  private final Sums sums;
  private final Runnable afterClose;

  private CheckedShards(Partitions<Shard> shards, Sums sums, Runnable afterClose) {
    super(shards);
    this.shards = shards;
    this.sums = sums;
    this.afterClose = afterClose;
  }

  /** Bins the rows that {@code profile} describes. Must be called within {@link OneVersion#run}. */
  public static Partitions<Shard> of(
      Input input, Encoding encoding, Profile profile, TreeLoad round, Consumer<String> notes) {
    return input.binned(encoding, notes, own -> checked(input, encoding, profile, round, own));
  }

  private static Partitions<Shard> checked(
      Input input, Encoding encoding, Profile profile, TreeLoad round, Consumer<String> notes) {
    CheckedShards shards;
    try {
      shards = bin(input, encoding, Input.Workload.of(profile, encoding, round), notes);
    } catch (BadInputException mistake) {
      // A row that the profile has never seen may look wrong, as one of a new class does.
      if (input.canPin()) {
        Fingerprints.checkAgain(input.sources(), encoding.rules(), profile.fingerprint());
      }
      throw mistake;
    }
    if (shards.sums.fingerprint() != profile.fingerprint()) {
      shards.close();
    }
    Fingerprints.check(profile.fingerprint(), shards.sums.fingerprint());
    return Views.of(shards);
  }

  /** Bins rows that no earlier pass has read. */
  public static Partitions<Shard> of(Input input, Encoding encoding, Consumer<String> notes) {
    return bin(input, encoding, Input.Workload.UNKNOWN, notes);
  }

  private static CheckedShards bin(
      Input input, Encoding encoding, Input.Workload workload, Consumer<String> notes) {
    Shared<Encoding> shared = input.sources().share(encoding);
    Partitions<Shard> shards = null;
    try {
      shards = input.toShards(new Sharding(shared), workload, notes);
      return new CheckedShards(shards, shards.run(new SumFingerprints()), shared::close);
    } catch (Throwable failure) {
      if (shards != null) {
        shards.close();
      }
      shared.close();
      throw failure;
    }
  }

  @Override
  public <R extends Serializable> R run(Task<Shard, R> task) {
    return checked(() -> List.of(shards.run(new SigningTask<>(task)))).get(0);
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<Shard, R, A> task) {
    return checked(() -> shards.runBySlices(new SigningSlices<>(task)));
  }

  /**
   * A shard that was made again may not fit the others though the input has the same rows, if they
   * now lie in other parts. Making all the shards from one reading mends that.
   */
  private <R> List<R> checked(Supplier<List<Signed<R>>> job) {
    for (int rebuilds = 0; ; rebuilds++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the fit was interrupted");
      }
      List<Signed<R>> results = job.get();
      if (results.stream().allMatch(result -> result.sums().equals(sums))) {
        return results.stream().map(Signed::value).toList();
      }
      if (rebuilds == MOST_REBUILDS) {
        throw new BadInputException(
            "the input changed during the fit: the fit's pinned copy of some rows was lost, and reading them again gave other rows; save an input that is random or being overwritten, and train on the saved table",
            new Fingerprints.PassesDisagree());
      }
      shards.rebuild();
    }
  }

  /** The mapper must keep each shard's fingerprint and key sum. */
  @Override
  public Partitions<Shard> map(String name, Mapper<Shard> mapper) {
    return new CheckedShards(shards.map(name, mapper), sums, () -> {});
  }

  @Override
  public Partitions<Shard> view(Mapper<Shard> mapper) {
    return map("view", mapper);
  }

  @Override
  public void close() {
    try {
      shards.close();
    } finally {
      afterClose.run();
    }
  }

  /** What identifies the rows of some shards. */
  private record Sums(long fingerprint, long keys) implements Serializable {
    static Sums of(Shard shard) {
      return new Sums(shard.fingerprint(), shard.keySum());
    }

    Sums plus(Sums other) {
      return new Sums(fingerprint + other.fingerprint, keys + other.keys);
    }
  }

  /** A result, with the sums of the shards that it comes from. */
  private record Signed<R>(R value, Sums sums) implements Serializable {
    Signed<R> merge(Signed<R> other, BinaryOperator<R> merge) {
      return new Signed<>(merge.apply(value, other.value), sums.plus(other.sums));
    }
  }

  /** The first job on the shards, which makes a lazy back end bin the rows. */
  private record SumFingerprints() implements Task<Shard, Sums> {
    @Override
    public String name() {
      return "bin";
    }

    @Override
    public Sums run(Shard shard, TaskEnvironment environment) {
      return Sums.of(shard);
    }

    @Override
    public Sums merge(Sums a, Sums b) {
      return a.plus(b);
    }

    @Override
    public long resultBytes() {
      return 2L * Long.BYTES;
    }
  }

  private record SigningTask<R extends Serializable>(Task<Shard, R> task)
      implements Wrapper<Shard, Signed<R>> {

    @Override
    public Signed<R> run(Shard shard, TaskEnvironment environment) {
      return new Signed<>(
          task.run(shard, new ShardEnvironment(environment, shard.layout())), Sums.of(shard));
    }

    @Override
    public Signed<R> merge(Signed<R> a, Signed<R> b) {
      return a.merge(b, task::merge);
    }
  }

  /** Every slice hears from every shard, so each has the whole fingerprint. */
  private record SigningSlices<R extends Serializable, A extends Serializable>(
      SlicedTask<Shard, R, A> task)
      implements SlicedTask<Shard, Signed<R>, Signed<A>>, Wrapper<Shard, Signed<R>> {

    @Override
    public int slices() {
      return task.slices();
    }

    @Override
    public Signed<R> run(Shard shard, TaskEnvironment environment) {
      return new SigningTask<>(task).run(shard, environment);
    }

    @Override
    public List<Signed<R>> cut(Signed<R> whole) {
      return task.cut(whole.value()).stream().map(own -> new Signed<>(own, whole.sums())).toList();
    }

    @Override
    public Signed<R> merge(Signed<R> a, Signed<R> b) {
      return a.merge(b, task::merge);
    }

    @Override
    public Signed<A> finish(int slice, Signed<R> merged, TaskEnvironment environment) {
      return new Signed<>(task.finish(slice, merged.value(), environment), merged.sums());
    }
  }
}
