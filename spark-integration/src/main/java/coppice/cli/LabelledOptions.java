package coppice.cli;

import coppice.cli.console.Console;
import coppice.cli.table.ColumnLists;
import coppice.cli.table.ModelColumns;
import coppice.cli.table.Source;
import coppice.local.TableRoles;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.model.Schema;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that hold a model against a table that has its label. */
final class LabelledOptions {
  @Mixin ScoringOptions scoring;

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      order = 1,
      description = "The label or the labels, if they have other names than in training.")
  @Nullable String label;

  @Option(
      names = "--weight",
      paramLabel = "COLUMN",
      order = 2,
      description = "The column of row weights.")
  @Nullable String weight;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      order = 3,
      description = "The column of query ids, if it has another name than in training.")
  @Nullable String group;

  @Option(
      names = "--upper-bound",
      paramLabel = "COLUMN",
      order = 3,
      description =
          "The column of a survival label's latest times, if it has another name than in training.")
  @Nullable String upperBound;

  private List<String> labels(Schema schema, Source source) {
    return label != null
        ? ColumnLists.resolve(label, source.names())
        : source.isLibsvm()
            ? List.of("label")
            : schema.dialect() == Dialect.BOOSTED_TREES && !source.hasHeader()
                ? List.of("c0")
                : schema.labelColumns();
  }

  /** The model with its features named as the table has them. */
  Model named(Model model, Source source, Console console) {
    return ModelColumns.named(
        model,
        source,
        Stream.concat(
                labels(model.schema(), source).stream(),
                Stream.of(weight, group, upperBound, scoring.baseMargin, scoring.exposure))
            .filter(Objects::nonNull)
            .toList(),
        console::note);
  }

  TableRoles roles(Model model, Source source, boolean needsGroups) {
    Schema schema = model.schema();
    return TableRoles.ofLabels(labels(schema, source))
        .withWeight(weight)
        .withUpperBound(upperBound != null ? upperBound : schema.upperBoundColumn())
        .withOffset(scoring.offset(model))
        .withGroup(
            group != null || !needsGroups || source.isLibsvm() ? group : schema.groupColumn());
  }
}
