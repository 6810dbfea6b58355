package coppice.cli;

import coppice.Coppice;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.score.Scorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;

/** A target for Jazzer: any bytes are a model that scores and saves, or are refused. */
public final class ModelFuzzer {
  private ModelFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    try {
      Model model = Coppice.load(new ByteArrayInputStream(bytes));
      Scorer scorer = Coppice.scorer(model);
      scorer.predict(new double[model.schema().inputs().size()], new double[model.outputs()]);
      Coppice.save(model, OutputStream.nullOutputStream());
    } catch (BadInputException refused) {
      // That is the one way to fail.
    }
  }
}
