package coppice.score;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.Coppice;
import coppice.DumpFormat;
import coppice.ModelFormat;
import coppice.ModelKind;
import coppice.Synthetic;
import coppice.Synthetic.Sample;
import coppice.model.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of model through its files, every scorer, and its explanations. */
class EveryKindTest {
  @ParameterizedTest
  @MethodSource("coppice.ModelKind#all")
  void isStoredScoredAndExplained(ModelKind kind) throws IOException {
    Model model = kind.fit(kind.rows(5000, 1));
    assertThat(through(model, ModelFormat.COPPICE)).isEqualTo(model);
    assertThat(through(model, ModelFormat.COMPACT)).isEqualTo(model);
    assertThat(model.trees())
        .allMatch(tree -> tree.isVector() == kind.settings().contains("multi_output_tree"));
    List<Sample> samples = kind.rows(150, 2);
    ScorerTest.assertEqualsThePlainWalk(model, ScorerTest.withEdges(model, samples));
    Scorer scorer = Coppice.scorer(model);
    samples.forEach(sample -> ScorerTest.assertEveryFormScoresAlike(scorer, sample));
    for (Sample sample : samples.subList(0, 2)) {
      ContributionsTest.assertExact(model, ScorerTest.dense(model, sample));
    }
    for (DumpFormat format : DumpFormat.values()) {
      ByteArrayOutputStream dump = new ByteArrayOutputStream();
      Coppice.dump(model, format, dump);
      assertThat(dump.toString(StandardCharsets.UTF_8)).contains("gappy");
    }
    assertThat(Coppice.drift(model, Synthetic.table(kind.rows(2000, 3))).hasMoved()).isFalse();
  }

  private static Model through(Model model, ModelFormat format) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    Coppice.export(model, format, file);
    return Coppice.load(new ByteArrayInputStream(file.toByteArray()));
  }
}
