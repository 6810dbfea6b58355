package coppice.cli;

import static java.util.Objects.requireNonNull;

import coppice.Coppice;
import coppice.DumpFormat;
import coppice.base.message.Names;
import coppice.cli.console.Console;
import coppice.cli.table.Backend;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameters;
import coppice.model.Coverage;
import coppice.model.Feature;
import coppice.model.Importance;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.Schema;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import coppice.read.value.Numbers;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "describe",
    sortOptions = false,
    description = "Show what a model predicts, how it was trained, and its features by importance.")
final class DescribeCommand implements Runnable {
  private final Console console;

  @Mixin ModelOption modelOption;

  @Option(
      names = "--trees",
      arity = "0..1",
      fallbackValue = "text",
      paramLabel = "FORMAT",
      description = "Show the trees instead, as text (the default), json or dot.")
  @Nullable String trees;

  @Option(names = "--tree-limit", paramLabel = "N", description = "Take only the first N rounds.")
  int treeLimit;

  @Mixin GroupOption group;

  DescribeCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    try (Backend backend =
        Backends.of(
            null,
            Parameters.of(Map.of()),
            console::note,
            Backend.needOf(List.of(modelOption.file)))) {
      Model whole = group.of(backend.load(modelOption.file, console::note));
      Model model = treeLimit == 0 ? whole : whole.firstRounds(treeLimit);
      if (model.isLinear() && (trees != null || treeLimit != 0)) {
        throw new BadInputException(modelOption.file + " is a linear model, which has no trees");
      } else if (trees != null) {
        DumpFormat format = ParameterOptions.choice("--trees", trees, DumpFormat.class);
        console.stream(out -> Coppice.dump(model, format, out));
        return;
      }
      overview(model);
      if (model.isLinear()) {
        console.print(System.lineSeparator());
        coefficients(model, console);
      } else {
        features(model);
      }
    }
  }

  private void overview(Model model) {
    Schema schema = model.schema();
    TrainingSummary summary = model.summary();
    field("objective", model.objective());
    field(
        "origin",
        switch (schema.dialect()) {
          case COPPICE -> "";
          case XGBOOST -> "XGBoost";
          case XGBOOST_SPARK -> "XGBoost on Spark";
          case LIGHTGBM -> "LightGBM";
          case BOOSTED_TREES -> "boosted_trees";
          case CATBOOST -> "CatBoost";
        });
    field("label", schema.label());
    field(
        "groups",
        model.groups().isEmpty()
            ? ""
            : model.groups().size()
                + " with a model of their own ("
                + Names.list(model.groups())
                + "); the lines up to the features are of the model of all rows");
    field("held out", Objects.toString(summary.heldOut(), ""));
    field("classes", String.join(", ", schema.classes()));
    field(
        "thresholds",
        schema.thresholds().stream().map(DescribeCommand::brief).collect(Collectors.joining(", ")));
    field("changes", String.join("; ", summary.changes()));
    Coverage coverage = model.coverage();
    field(
        "coverage",
        coverage == null
            ? ""
            : Numbers.text(coverage.level())
                + ", sized on "
                + Numbers.count(coverage.rows(), "row"));
    field("missing", Double.isNaN(schema.missing()) ? "" : Numbers.text(schema.missing()));
    field("base margin", Objects.requireNonNullElse(schema.baseMarginColumn(), ""));
    field("exposure", Objects.requireNonNullElse(schema.exposureColumn(), ""));
    List<Feature> made = schema.features().stream().filter(Feature::isMade).toList();
    field("derived", made.isEmpty() ? "" : Names.list(made.stream().map(Feature::name).toList()));
    field(
        "trained on",
        summary.rows() == 0
            ? ""
            : Numbers.count(summary.rows(), "row")
                + (summary.groups() > 0 ? " in " + Numbers.count(summary.groups(), "group") : ""));
    long leaves =
        model.trees().stream().flatMap(tree -> tree.nodes().stream()).filter(Node::isLeaf).count();
    field(
        "trees",
        model.isLinear()
            ? ""
            : model.trees().size()
                + " from "
                + Numbers.count(model.rounds(), "round")
                + "; leaves "
                + leaves
                + "; greatest depth "
                + model.trees().stream().mapToInt(Tree::depth).max().orElse(0));
    field("parameters", pairs(summary.parameters(), value -> value));
    summary.history().stream()
        .filter(
            metrics ->
                metrics.round() == (model.isLinear() ? summary.history().size() : model.rounds()))
        .forEach(
            metrics -> {
              field("training", pairs(metrics.training(), DescribeCommand::brief));
              field("validation", pairs(metrics.validation(), DescribeCommand::brief));
            });
  }

  static String size(Model model) {
    return !model.groups().isEmpty()
        ? Numbers.count(model.groups().size(), "model") + " of groups, and one of all rows"
        : model.isLinear()
            ? Numbers.count(model.terms().size(), "term")
            : Numbers.count(model.trees().size(), "tree");
  }

  /** Prints a linear model's coefficients, with a column for each output. */
  static void coefficients(Model model, Console console) {
    Map<String, List<Double>> coefficients = model.coefficients();
    String format =
        "%-"
            + Math.min(40, coefficients.keySet().stream().mapToInt(String::length).max().orElse(0))
            + "s%s%n";
    List<String> classes = model.schema().classes();
    Stream<String> outputs =
        IntStream.range(0, model.outputs())
            .mapToObj(
                k ->
                    model.outputs() == 1
                        ? "estimate"
                        : classes.isEmpty() ? "output " + k : Console.printable(classes.get(k)));
    console.print(String.format(Locale.ROOT, format, "term", cells(outputs)));
    coefficients.forEach(
        (name, values) ->
            console.print(
                String.format(
                    Locale.ROOT,
                    format,
                    Console.printable(name),
                    cells(values.stream().map(DescribeCommand::brief)))));
  }

  private void features(Model model) {
    Map<Importance, List<Double>> importances = new EnumMap<>(Importance.class);
    for (Importance kind : Importance.values()) {
      importances.put(kind, List.copyOf(model.importances(kind).values()));
    }
    List<Feature> features = model.schema().credited();
    int width =
        Math.min(
            40,
            features.stream()
                .mapToInt(feature -> feature.name().length())
                .reduce("feature".length(), Math::max));
    String format = "%-" + width + "s  %-18s%s%n";
    console.print(
        String.format(
            Locale.ROOT,
            "%n" + format,
            "feature",
            "type",
            cells(
                importances.keySet().stream().map(kind -> kind.name().toLowerCase(Locale.ROOT)))));
    List<Double> gains = requireNonNull(importances.get(Importance.TOTAL_GAIN));
    IntStream.range(0, features.size())
        .boxed()
        .sorted(Comparator.comparingDouble(f -> -gains.get(f)))
        .forEach(
            f -> {
              Feature feature = features.get(f);
              String type =
                  feature.isCategorical()
                      ? (feature.isHashed()
                          ? "hashed text"
                          : "categorical (" + feature.categories().size() + ")")
                      : feature.type().name().toLowerCase(Locale.ROOT);
              console.print(
                  String.format(
                      Locale.ROOT,
                      format,
                      Console.printable(feature.name()),
                      type,
                      cells(importances.values().stream().map(values -> brief(values.get(f))))));
            });
  }

  private static String cells(Stream<String> texts) {
    return texts
        .map(text -> String.format(Locale.ROOT, " %12s", text))
        .collect(Collectors.joining());
  }

  private static String brief(double value) {
    return Numbers.isWhole(value) && Math.abs(value) < 1e9
        ? Numbers.text(value)
        : String.format(Locale.ROOT, "%.6g", value);
  }

  private static <T> String pairs(Map<String, T> values, Function<T, String> text) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + text.apply(entry.getValue()))
        .collect(Collectors.joining(" "));
  }

  private void field(String name, String value) {
    if (!value.isEmpty()) {
      console.print(String.format(Locale.ROOT, "%-12s %s%n", name, Console.printable(value)));
    }
  }
}
