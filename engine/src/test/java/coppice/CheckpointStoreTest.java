package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.storage.Storage;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.learner.Learner;
import coppice.model.RoundMetrics;
import coppice.table.Table;
import coppice.training.RoundListener;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A checkpoint store that answers 503 at times. */
class CheckpointStoreTest {
  private static final Table TABLE = Synthetic.table(Synthetic.rows(200, "binary:logistic", 1));
  private static final String SETTINGS = "num_round=7 max_depth=2";

  @TempDir Path folder;

  /** The notes of a fit in which some calls of one operation fail, counted from 1. */
  private List<String> fit(String operation, boolean checked, IntPredicate fails) {
    AtomicInteger calls = new AtomicInteger();
    CompletableFuture<Boolean> writing = new CompletableFuture<>();

    Storage flaky =
        (Storage)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Storage.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("replace")) {
                    writing.complete(true);
                  }
                  if (method.getName().equals(operation) && fails.test(calls.incrementAndGet())) {

                    throw checked ? new IOException("503") : new IllegalStateException("503");
                  }
                  return method.invoke(Storage.LOCAL, arguments);
                });
    List<String> lines = new ArrayList<>();
    RoundListener notes =
        new RoundListener() {
          /** Waits for the first write, which the later two could otherwise crowd out. */
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            return metrics.round() != 2 || writing.orTimeout(1, TimeUnit.MINUTES).join();
          }

          @Override
          public void note(String line) {
            lines.add(line);
          }
        };
    Learner learner =
        new Learner(
            TABLE.header(),
            options(SETTINGS + " checkpoint_interval=2 checkpoint_path=" + folder)
                .withListener(notes));
    try (Input input = new LocalInput(TABLE.parts(), 1)) {
      assertThat(file(learner.fit(input, flaky).model()))
          .isEqualTo(file(Coppice.train(TABLE, options(SETTINGS))));
    }
    assertThat(calls).hasPositiveValue();
    return lines;
  }

  @ParameterizedTest
  @CsvSource({"makeFolder, true", "list, false", "replace, false", "delete, true"})
  void aPassingErrorIsTriedAgain(String operation, boolean checked) {
    assertThat(fit(operation, checked, call -> call % 2 == 1))
        .noneMatch(line -> line.contains("503"));
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"makeFolder, cannot write checkpoints to", "replace, cannot write a checkpoint"})
  void aLastingErrorIsAWarning(String operation, String warning) {
    assertThat(fit(operation, false, call -> call <= 4))
        .anyMatch(line -> line.startsWith(warning) && line.endsWith("503; the fit goes on"));
  }

  @Test
  void aStoreThatNeverAnswersIsLeftBehind() {
    IntPredicate hangs =
        call -> {
          while (!Thread.currentThread().isInterrupted()) {
            LockSupport.park();
          }
          return false;
        };
    assertThat(fit("replace", false, hangs))
        .anyMatch(line -> line.endsWith("no answer in 5 seconds; the fit goes on"));
  }
}
