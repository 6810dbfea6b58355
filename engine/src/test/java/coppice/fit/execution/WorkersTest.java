package coppice.fit.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void aLoopInsideAnotherRunsWholeOnTheThreadThatStartsIt() {
    AtomicInteger done = new AtomicInteger();
    try (Workers workers = new Workers(3)) {
      workers.forEach(
          20,
          (outer, unused) -> {
            Thread own = Thread.currentThread();
            workers.forEach(
                50,
                (inner, worker) -> {
                  assertThat(Thread.currentThread()).isSameAs(own);
                  assertThat(worker).isLessThan(workers.available());
                  done.incrementAndGet();
                });
          });
      assertThat(workers.available()).isEqualTo(3);
    }
    assertThat(done).hasValue(1000);
  }
}
