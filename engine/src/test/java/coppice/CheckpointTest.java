package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coppice.error.BadInputException;
import coppice.table.Table;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fit that resumes from a checkpoint gives the model of one that was never stopped. */
class CheckpointTest {
  private static final Table TABLE = Synthetic.table(Synthetic.rows(500, "binary:logistic", 1));

  @TempDir Path folder;

  private TrainingOptions saving(String parameters) {
    Map<String, String> all = Synthetic.parameters(parameters + " checkpoint_interval=4");
    all.put("checkpoint_path", folder.toString());
    return TrainingOptions.of(all);
  }

  private void crashAt(int round, String parameters) {
    RoundListener crashes =
        (metrics, last) -> {
          if (metrics.round() == round) {
            throw new IllegalStateException("crash");
          }
          return true;
        };
    assertThatThrownBy(() -> Coppice.train(TABLE, saving(parameters).withListener(crashes)))
        .hasMessage("crash");
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "num_round=20 subsample=0.7",
        "num_round=60 eta=0.9 booster=dart rate_drop=0.1 train_test_ratio=0.7 early_stopping_rounds=15",
        "max_depth=2"
      })
  void aResumedFitEqualsAnUndisturbedOne(String parameters) throws IOException {
    crashAt(14, parameters);
    assertThat(files()).hasSize(2);
    assertThat(Coppice.load(files().get(1)).rounds()).isEqualTo(12);
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(file(Coppice.train(TABLE, saving(parameters + " threads=1").withListener(notes))))
        .isEqualTo(file(Coppice.train(TABLE, options(parameters))));
    assertThat(notes.lines).anyMatch(line -> line.startsWith("resuming after round 12"));
  }

  @Test
  void aHalfWrittenCheckpointIsSkipped() throws IOException {
    crashAt(14, "num_round=20");
    Files.write(files().get(1), Arrays.copyOf(Files.readAllBytes(files().get(1)), 5000));
    Synthetic.Notes notes = new Synthetic.Notes();
    assertThat(file(Coppice.train(TABLE, saving("num_round=20").withListener(notes))))
        .isEqualTo(file(Coppice.train(TABLE, options("num_round=20"))));
    assertThat(notes.lines)
        .anyMatch(line -> line.contains("not whole"))
        .anyMatch(line -> line.startsWith("resuming after round 8"));
  }

  @Test
  void otherParametersOrRowsStartCleanAndLeaveTheCheckpointsAlone() throws IOException {
    crashAt(14, "num_round=20");
    List<Path> first = files();
    Table other = Synthetic.table(Synthetic.rows(500, "binary:logistic", 2));
    assertThat(file(Coppice.train(TABLE, saving("num_round=20 lambda=2"))))
        .isEqualTo(file(Coppice.train(TABLE, options("num_round=20 lambda=2"))));
    assertThat(file(Coppice.train(other, saving("num_round=20"))))
        .isEqualTo(file(Coppice.train(other, options("num_round=20"))));
    assertThat(files()).containsAll(first);
  }

  @Test
  void anUnwritableFolderFailsBeforeARowIsRead() throws IOException {
    Table unreadable =
        Table.of(
            Synthetic.HEADER,
            List.of(
                () -> {
                  throw new AssertionError("read");
                }));
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> Coppice.train(unreadable, Map.of("checkpoint_path", file.toString())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot write checkpoints to " + file);
  }
}
