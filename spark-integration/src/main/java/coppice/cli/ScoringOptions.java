package coppice.cli;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.model.Model;
import coppice.parameter.ParameterTable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a model needs for scoring that its file may not hold. */
final class ScoringOptions {
  @Option(
      names = "--base-margin",
      paramLabel = "COLUMN",
      order = 20,
      description =
          "The column of margins to start from, if the model does not name it or it has another name here. In a model from XGBoost it replaces the base score.")
  @Nullable String baseMargin;

  @Option(
      names = "--missing",
      paramLabel = "X",
      order = 21,
      description = "The number that counts as missing, which XGBoost's files do not hold.")
  @Nullable String missing;

  /** A model with a missing marker, if one is given. */
  static Model withMissing(Model model, @Nullable String marker) {
    return marker == null ? model : model.withMissing(ParameterTable.MISSING.parse(marker));
  }

  Model apply(Model model) {
    if (baseMargin != null
        && model.schema().named()
        && model.schema().inputNames().contains(baseMargin)) {
      throw new BadInputException(
          "--base-margin names " + Names.quote(baseMargin) + ", which is a feature of the model");
    }
    return withMissing(model, missing);
  }

  Optional<String> baseMargin(Model model) {
    return Optional.ofNullable(baseMargin != null ? baseMargin : model.schema().baseMarginColumn());
  }
}
