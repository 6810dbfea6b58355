package coppice.fit.execution;

import java.io.Serializable;
import java.util.List;

/** Partitions that are others, but for what a subclass changes. */
public abstract class Forwarding<P> implements Partitions<P> {
  private final Partitions<P> others;

  protected Forwarding(Partitions<P> others) {
    this.others = others;
  }

  @Override
  public <R extends Serializable> R run(Task<P, R> task) {
    return others.run(task);
  }

  @Override
  public <R extends Serializable, A extends Serializable> List<A> runBySlices(
      SlicedTask<P, R, A> task) {
    return others.runBySlices(task);
  }

  @Override
  public TreeRoute route(TreeLoad load) {
    return others.route(load);
  }

  @Override
  public boolean isSingleAndLocal() {
    return others.isSingleAndLocal();
  }

  @Override
  public Memory memory() {
    return others.memory();
  }

  @Override
  public long roomForSample(TreeLoad load) {
    return others.roomForSample(load);
  }

  @Override
  public long roomForState() {
    return others.roomForState();
  }

  @Override
  public void rebuild() {
    others.rebuild();
  }

  @Override
  public Partitions<P> map(String name, Mapper<P> mapper) {
    return others.map(name, mapper);
  }

  @Override
  public Partitions<P> view(Mapper<P> mapper) {
    return others.view(mapper);
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    return others.share(value);
  }

  @Override
  public Workers workers() {
    return others.workers();
  }

  @Override
  public void close() {
    others.close();
  }

  @Override
  public long roomForSlices() {
    return others.roomForSlices();
  }

  @Override
  public int slots() {
    return others.slots();
  }
}
