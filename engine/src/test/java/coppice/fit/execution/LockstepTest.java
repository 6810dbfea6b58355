package coppice.fit.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LockstepTest {
  private final List<String> jobs = new ArrayList<>();

  /** Two partitions, so that tasks wait for each other. */
  private final Partitions<Integer> rows =
      Views.of(
          new Forwarding<>(new ThreadPartitions<>(List.of(1, 2), Workers.SERIAL)) {
            @Override
            public <R extends Serializable> R run(Task<Integer, R> task) {
              jobs.add(task.name());
              return super.run(task);
            }
          });

  private record Total(int value) implements WorkingState {
    @Override
    public long bytes() {
      return 4;
    }
  }

  /** Adds a partition to its state, and sums the states. */
  private record Add() implements Task<Integer, Integer> {
    @Override
    public String name() {
      return "add";
    }

    @Override
    public Integer run(Integer partition, TaskEnvironment environment) {
      int total = partition + environment.takeState().map(own -> ((Total) own).value).orElse(0);
      environment.keepState(new Total(total));
      return total;
    }

    @Override
    public Integer merge(Integer a, Integer b) {
      return a + b;
    }

    @Override
    public long resultBytes() {
      return 4;
    }
  }

  private Supplier<Integer> fit(int factor, int tasks, double share) {
    return () -> {
      Lockstep.admit(share);
      try (Partitions<Integer> view = rows.view(own -> factor * own)) {
        return IntStream.range(0, tasks).map(any -> view.run(new Add())).max().orElseThrow();
      }
    };
  }

  @Test
  void fitsAndTheirOwnFitsShareJobsButNoState() {
    Supplier<Integer> nested = () -> Lockstep.run(List.of(fit(10, 1, 0), fit(100, 2, 0))).get(1);
    assertThat(Lockstep.run(List.of(fit(1, 3, 0), nested))).containsExactly(9, 600);
    assertThat(jobs).containsExactly("add, and 2 more", "add, and 1 more", "add");
  }

  @Test
  void aFitWaitsForRoom() {
    assertThat(Lockstep.run(List.of(fit(1, 1, 0.4), fit(2, 1, 0.4), fit(3, 1, 0.4), fit(4, 1, 7))))
        .containsExactly(3, 6, 9, 12);
    assertThat(jobs).containsExactly("add, and 1 more", "add", "add");
  }

  @Test
  void aFailureOrAnInterruptEndsAllTheFits() {
    Supplier<Integer> failing = () -> 1 / (fit(1, 1, 0).get() - 3);
    assertThatThrownBy(() -> Lockstep.run(List.of(fit(1, Integer.MAX_VALUE, 0), failing)))
        .isInstanceOf(ArithmeticException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(
            () -> Lockstep.run(List.of(fit(1, Integer.MAX_VALUE, 0), fit(1, Integer.MAX_VALUE, 0))))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
