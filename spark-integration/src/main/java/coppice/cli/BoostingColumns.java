package coppice.cli;

import coppice.local.TableRoles;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the columns that only boosting has a role for. */
final class BoostingColumns {
  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      order = 6,
      description =
          "The column of query ids, for ranking. Else qid fields or FILE.query give them.")
  @Nullable String group;

  @Option(
      names = "--base-margin",
      paramLabel = "COLUMN",
      order = 7,
      description = "The column of offsets, which are added to the margins.")
  @Nullable String baseMargin;

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      order = 7,
      description =
          "The column whose logarithm is the offset, such as the years insured. The objective is then count:poisson by default.")
  @Nullable String exposure;

  @Option(
      names = "--upper-bound",
      paramLabel = "COLUMN",
      order = 7,
      description =
          "For survival:aft, the latest time of each event, and empty if it had not come; the label is then the earliest.")
  @Nullable String upperBound;

  Stream<String> names() {
    return Stream.of(group, baseMargin, exposure, upperBound).filter(Objects::nonNull);
  }

  TableRoles addTo(TableRoles roles) {
    return roles
        .withGroup(group)
        .withBaseMargin(baseMargin)
        .withExposure(exposure)
        .withUpperBound(upperBound);
  }
}
