package coppice.cli;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.ParameterTable;
import coppice.model.Model;
import coppice.model.Offset;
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
          "The column of offsets, if the model does not name it or it has another name here. In a model from XGBoost it replaces the base score.")
  @Nullable String baseMargin;

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      order = 20,
      description = "The same, for a column whose logarithm is the offset.")
  @Nullable String exposure;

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
    Optional<Offset> given = Offset.of(baseMargin, exposure);
    if (given.isPresent()
        && model.schema().named()
        && model.schema().inputNames().contains(given.get().column())) {
      throw new BadInputException(
          (exposure == null ? "--base-margin" : "--exposure")
              + " names "
              + Names.quote(given.get().column())
              + ", which is a feature of the model");
    }
    return withMissing(model, missing);
  }

  Optional<Offset> offset(Model model) {
    return Offset.of(baseMargin, exposure).or(model.schema()::offset);
  }
}
